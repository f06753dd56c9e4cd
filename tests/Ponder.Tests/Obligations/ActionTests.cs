using Ponder.Decisions;

namespace Ponder.Tests.Obligations;

public sealed class ActionTests
{
    private const string OnAnn = "target t = /users ^ {\"ann\"};";

    [Theory]
    [InlineData("note(1) -> note(2)", "", "1,2")]
    [InlineData("note(1) -> fail() -> note(2)", "", "1,caught")]
    [InlineData("failLater() -> note(2)", "", "caught")]
    [InlineData("fail() || note(1) -> note(2)", "", "1,caught")]
    [InlineData("note(s.nothing)", "", "caught")]
    [InlineData("note(1 / (x - 7))", "", "caught")]
    [InlineData("note(/users)", "", "[User:ann User:bob]")]
    [InlineData("note(\"p\")", "inst refrain r { subject /agents; target /agents; action note(what); when what = \"p\"; }", "caught")]
    [InlineData("note(1)", "inst auth- no { subject /agents; target /agents; action note; }", "1")]
    [InlineData("t.pay(x)", "", "caught")]
    [InlineData("t.pay(x)", "action pay;", "7/EUR")]
    [InlineData("t.pay(x, \"GBP\")", "action pay(currency, amount); when amount = 7 and currency = \"GBP\";", "7/GBP")]
    [InlineData("t.pay(x)", "action pay(currency); when currency = \"EUR\";", "7/EUR")]
    [InlineData("t.pay(x)", "action pay(sum); when sum = 7;", "caught")]
    [InlineData("t.pay(x)", "action pay(amount) { in amount = amount - 2; };", "5/EUR")]
    [InlineData("t.pay(x)", "action pay(currency) { in currency = \"USD\"; };", "7/USD")]
    [InlineData("t.pay(x)", "action pay(amont) { in amont = 0; };", "caught")]
    [InlineData("t.pay(x / 2)", "action pay;", "caught")]
    [InlineData("t.find(x, code) -> note(code)", "action find;", "code7")]
    [InlineData("t.find(x, code) -> note(code)", "action find(number, secret) { out secret = \"***\"; };", "***")]
    [InlineData("t.find(x, code) -> note(code)", "action find(number, secrt) { out secrt = \"***\"; };", "caught")]
    [InlineData("t.find(x, code) -> note(code)", "action find(number, secret) if (result) { out secret = null; };", "null")]
    [InlineData("t.find(x, one) || t.find(8, two) -> note(one, two)", "action find;", "code7/code8")]
    [InlineData("t.load(x, card) -> note(card.holder, card.pin)", "action load;", "ann/7")]
    [InlineData("t.load(x, card) -> note(card.holder, card.pin)", "action load { result.pin = 0; };", "ann/0")]
    [InlineData("t.load(x, card) -> note(card)", "action load(pin, found) { out found = 1; };", "1")]
    [InlineData("t.load(x, card) -> note(card.holder, card.pin)", "action load { result.pni = 0; };", "caught")]
    [InlineData("t.pick(x) -> t.pick(\"p\") -> t.pick(t)", "action pick;", "number,text,/users")]
    public async Task Steps_run_under_the_policies(string body, string policy, string expected)
    {
        var other = policy.StartsWith("action", StringComparison.Ordinal) ? $"inst auth+ may {{ subject /agents; target /users; {policy} }}" : policy;
        await using var rig = new Rig(Rig.Obligation("a(x)", body, OnAnn + "catch note(\"caught\");") + other, builder => builder.AddHandler<Failing>("Agent").AddHandler<Users>("User"));

        await rig.Events.RaiseAndWaitAsync("a", [7]);

        Assert.Equal(expected, rig.Notes.Take());
        Assert.Equal(expected.EndsWith("caught", StringComparison.Ordinal) ? 1 : 0, rig.Logged(301).Count);
    }

    [Fact]
    public async Task Each_subject_acts_on_each_target_for_which_when_is_true()
    {
        var domains = TestEngine.Objects("Agent:b /agents", "Agent:Z /agents", "User:9 /users", "User:10 /users", "User:skip /users");
        await using var rig = new Rig(Rig.Obligation("a", "note(s, t)", "target t = /users; when t.id <> \"skip\";"), domains: domains);

        Assert.Equal("Agent:Z/User:10,Agent:Z/User:9,Agent:b/User:10,Agent:b/User:9", await rig.PlayAsync("a"));

        await rig.Engine.Administrator.ApplyAsync(new ChangeSet().RemoveObject(TestEngine.Ref("Agent:Z")).RemoveObject(TestEngine.Ref("User:9")));
        Assert.Equal("Agent:b/User:10", await rig.PlayAsync("a"));
    }

    [Theory]
    [InlineData("target /users ^ {x};", "its target scope holds no stored object")]
    [InlineData("target /users->select(u | u.age > 1);", "it is unknown whether an object is in its target scope")]
    [InlineData("when x > 1;", "its 'when' is unknown")]
    public async Task Running_nothing_is_logged_without_flooding(string element, string reason)
    {
        await using var rig = new Rig(Rig.Obligation("a(x)", "note(x)", element));

        Assert.Equal("- - - - -", await rig.PlayAsync("a(p) a(q) a(r) +1 a(s)"));

        Assert.Equal(["1", "4"], rig.Logged(302).Select(record => record.GetStructuredStateValue("Total")));
        Assert.Contains(reason, rig.Logged(302)[0].Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_failure_without_a_catch_is_logged_and_fails_nobody()
    {
        await using var rig = new Rig(Rig.Obligation("a", "fail()", name: "first") + Rig.Obligation("a", "note(2)", name: "second"), builder => builder.AddHandler<Failing>("Agent"));

        Assert.True(await rig.Events.RaiseAndWaitAsync("a"));

        Assert.Equal("2", rig.Notes.Take());
        var record = Assert.Single(rig.Logged(300));
        Assert.Equal("Obligation /first failed: Agent:sec could not 'fail' on Agent:sec. It threw IOException.", record.Message);
        Assert.IsType<IOException>(record.Exception);
    }

    [Fact]
    public async Task Both_sides_of_a_parallel_step_run_at_once()
    {
        Gate left = new(), right = new();
        await using var rig = new Rig(
            Rig.Obligation("a", "block() || t.wait() -> note(\"after\")", OnAnn) + "inst auth+ may { subject /agents; target /users; action wait; }",
            builder => builder.AddHandler("Agent", left).AddHandler("User", right));

        rig.Events.Raise("a");
        await Task.WhenAll(left.Entered, right.Entered);
        right.Open();
        Assert.Equal("", rig.Notes.Take());
        left.Open();

        Assert.Equal("after", await rig.TakeAsync());
    }

    [Fact]
    public async Task A_right_that_is_taken_away_stops_the_very_next_step()
    {
        var gate = new Gate();
        await using var rig = new Rig(
            Rig.Obligation("a", "wait() -> t.pay(1)", OnAnn + "catch note(t in /users);") + "inst auth+ may { subject /agents; target /users; action pay; }",
            builder => builder.AddHandler("Agent", gate).AddHandler<Users>("User"));
        rig.Events.Raise("a");
        await gate.Entered;

        await rig.Engine.Administrator.LoadPoliciesAsync("more", "inst auth- aaa { subject /docs + /agents; target /users/new + /users; action pay; }");
        gate.Open();

        Assert.Equal("True", await rig.TakeAsync());
    }

    [Fact]
    public async Task Its_own_decisions_are_audited_but_raise_no_event()
    {
        await using var rig = new Rig(
            Rig.Obligation("a", "t.pay(1)", OnAnn) + Rig.Obligation("accessDenied(who)", "note(who)", name: "watch"), builder => builder.AddHandler<Users>("User"));
        var audit = new Audit();
        rig.Engine.Keeper.Authorizer.Observers.Set(audit, listens: true);

        Assert.Equal("-", await rig.PlayAsync("a"));
        Assert.Equal(["Agent:sec pay User:ann Deny"], audit.Lines);
    }

    [Theory]
    [InlineData("/scripts/declared(x)", "<Script> /scripts", "big/7,end")]
    [InlineData("/scripts/declared(1)", "<Script> /scripts", "small,end")]
    [InlineData("/scripts/declared(x)", "/scripts", "caught")]
    [InlineData("/scripts/unsure(\"text\")", "<Script> /scripts", "caught")]
    [InlineData("/scripts/double(x, twice) -> note(twice)", "<Script> /scripts", "14")]
    [InlineData("/scripts/double(x, twice) -> note(twice)", "<Script> /other", "caught")]
    [InlineData("/scripts/who(name) -> note(name)", "<Script> /scripts", "Agent:sec")]
    public async Task A_script_runs_if_run_is_permitted(string body, string scripts, string expected)
    {
        await using var rig = new Rig(
            Rig.Obligation("a(x)", body, "catch note(\"caught\");") + $$"""
                script /scripts/declared(n) { if (n > 5) { note("big", n); } else { note("small"); } note("end"); }
                script /scripts/unsure(n) { if (n > 5) { note("big"); } else { note("small"); } }
                inst auth+ may { subject /agents; target {{scripts}}; action run; }
                """,
            builder => builder
                .AddScript("/scripts/double", (int number, out int doubled) => { doubled = number * 2; })
                .AddScript("/scripts/who", async (IServiceProvider services) =>
                {
                    await Task.Yield();
                    return services is null ? null : CurrentSubject.Value;
                }));

        await rig.Events.RaiseAndWaitAsync("a", [7]);

        Assert.Equal(expected, rig.Notes.Take());
    }

    private sealed record Card(string Holder, int Pin);

    private sealed class Failing
    {
        public static void Fail() => throw new IOException("The disk is full.");

        public static async ValueTask FailLaterAsync()
        {
            await Task.Yield();
            throw new OperationCanceledException();
        }
    }

    private sealed class Users(Notes notes)
    {
        public static bool Find(int number, out string secret) => (secret = $"code{number}") is not null;

        public static async ValueTask<Card> LoadAsync(ObligationContext context, int pin)
        {
            await Task.Yield();
            return new(context.Target.Id, pin);
        }

        public void Pay(int amount, string currency = "EUR") => notes.Note(amount, currency);

        public void Pick(string text) => notes.Note(nameof(text));

        public void Pick(decimal number) => notes.Note(nameof(number));

        public void Pick(PonderObject user) => notes.Note(user.Domains.Single());
    }

    private sealed class Audit : IDecisionObserver
    {
        public List<string> Lines { get; } = [];

        public void Observe(in DecisionRecord record) => Lines.Add($"{record.Subject} {record.Action} {record.Target} {record.Decision.Outcome}");
    }
}
