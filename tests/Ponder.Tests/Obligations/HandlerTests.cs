using Microsoft.Extensions.DependencyInjection;

namespace Ponder.Tests.Obligations;

public sealed class HandlerTests
{
    private const string MayAll = "inst auth+ may { subject /agents; target /; action *; }";

    private interface IGreeter
    {
        Task GreetAsync(string greeting);
    }

    [Fact]
    public async Task Each_action_has_a_fresh_scope_and_sees_its_parties()
    {
        await using var rig = new Rig(Rig.Obligation("a", "t.look() -> t.look()", "target t = /users/new;") + MayAll, builder =>
        {
            builder.Services.AddScoped<Session>();
            builder.AddHandler<Looker>("User");
        });

        using (CurrentSubject.Use(TestEngine.Ref("User:raiser")))
        {
            rig.Events.Raise("a");
        }

        const string Once = "/duty Agent:sec Agent:sec User:bob /users/new/01T12:00,handler disposed,session disposed";
        Assert.Equal($"{Once},{Once}", await rig.TakeAsync());
    }

    [Fact]
    public async Task A_registered_service_keeps_its_lifetime_and_its_interface_names_the_arguments()
    {
        await using var rig = new Rig(
            Rig.Obligation("a", "t.greet(\"hi\")", "target t = /users;") + "inst auth+ may { subject /agents; target /users; action greet(greeting) { in greeting = greeting + \"!\"; }; }",
            builder => builder.AddHandler<IGreeter>("/users").Services.AddSingleton<IGreeter, Greeter>());

        Assert.Equal("hi!/1,hi!/2", await rig.PlayAsync("a"));
    }

    [Fact]
    public async Task A_type_comes_first_and_then_the_longest_path()
    {
        const string Domains = """
            { "domains": { "/linked": { "in": ["/things/deep"] } },
              "objects": { "Agent:sec": { "in": ["/agents"] }, "A:1": { "in": ["/things/deep"] }, "B:1": { "in": ["/things/deep"] }, "C:1": { "in": ["/things"] }, "D:1": { "in": ["/linked"] } } }
            """;
        await using var rig = new Rig(
            Rig.Obligation("a", "t.name(answer) -> note(t, answer)", "target t = /things;") + MayAll,
            builder => builder.AddHandler("/things", new Named("wide")).AddHandler("/things/deep", new Named("deep")).AddHandler("A", new Named("type")),
            domains: Domains);

        Assert.Equal("A:1/type,B:1/deep,C:1/wide,D:1/deep", await rig.PlayAsync("a"));
    }

    [Fact]
    public async Task It_works_with_no_container()
    {
        var notes = new Notes();
        await using var engine = TestEngine.Of(Rig.Obligation("a(x)", "echo(x, back) -> note(back)"), Rig.Domains, builder => builder.AddHandler<Plain>("Agent").AddHandler("Agent", notes));

        await engine.Events.RaiseAndWaitAsync("a", ["p"]);

        Assert.Equal("p", notes.Take());
    }

    [Theory]
    [InlineData("ecko(x)", "", "PDR0480", "no handler has a method for the action 'ecko'")]
    [InlineData("dispose()", "", "PDR0480", "'dispose'")]
    [InlineData("toString()", "", "PDR0480", "'toString'")]
    [InlineData("echo(x)", "catch missing();", "PDR0480", "'missing'")]
    [InlineData("/scripts/declared()", "", "PDR0480", "'inner'")]
    [InlineData("echo()", "", "PDR0481", "Plain.Echo(String text): nothing is given for 'text'")]
    [InlineData("echo(x, x)", "", "PDR0481", "too many arguments")]
    [InlineData("echo(3)", "", "PDR0481", "'3' does not fit 'text'")]
    [InlineData("echo(s)", "", "PDR0481", "'s' does not fit 'text'")]
    [InlineData("echo(/users)", "", "PDR0481", "does not fit 'text'")]
    [InlineData("echo(y) -> echo(y)", "", "PDR0481", "'text' is not an out parameter")]
    [InlineData("give(x)", "", "PDR0481", "is an out parameter")]
    [InlineData("forget()", "", "PDR0481", "async void")]
    [InlineData("trickle()", "", "PDR0481", "return a Task or a ValueTask")]
    [InlineData("linger()", "", "PDR0481", "return a Task or a ValueTask")]
    [InlineData("swap(x)", "", "PDR0481", "ref or a span")]
    [InlineData("any(x)", "", "PDR0481", "generic")]
    [InlineData("resolve()", "", "PDR0481", "there is no container")]
    [InlineData("/scripts/code(x, x)", "", "PDR0481", "/scripts/code(Int32 number): it is given too many arguments")]
    [InlineData("t.echo(x)", "target t = <Robot> /;", "PDR0482", "an object of type 'Robot'")]
    [InlineData("t.echo(x)", "target t = /users ^ {x};", "PDR0482", "User:ann")]
    public void What_can_never_run_stops_the_start(string body, string more, string code, string message)
    {
        var error = Assert.Throws<PolicyException>(() => TestEngine.Of(
            Rig.Obligation("a(x)", body, more) + "script /scripts/declared() { inner(); }",
            Rig.Domains,
            builder => builder.AddHandler<Plain>("Agent").AddScript("/scripts/code", (int number) => { })));

        var diagnostic = Assert.Single(error.Diagnostics, diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        Assert.Equal(code, diagnostic.Code);
        Assert.Contains(message, diagnostic.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_object_without_a_handler_draws_a_warning_and_fails_its_action()
    {
        await using var rig = new Rig(Rig.Obligation("a", "t.note(t)", "target t = /docs + /agents;") + MayAll);

        Assert.Equal("PDR0483", Assert.Single(rig.Engine.Administrator.Warnings).Code);
        Assert.Equal("Agent:sec", await rig.PlayAsync("a"));
        Assert.Contains("No handler of Doc:1", Assert.Single(rig.Logged(300)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_later_load_is_checked_in_the_same_way()
    {
        await using var rig = new Rig(MayAll);

        var error = await Assert.ThrowsAsync<PolicyException>(() => rig.Engine.Administrator.LoadPoliciesAsync("more", Rig.Obligation("a", "nothing()")));

        Assert.Equal("PDR0480", Assert.Single(error.Diagnostics).Code);
        Assert.Null(rig.Engine.Administrator.Policies.Find("/duty"));
    }

    [Fact]
    public void A_handler_that_cannot_be_made_stops_the_start()
    {
        var policy = Rig.Obligation("a", "look()");

        Assert.Contains("needs a Session", Assert.Throws<InvalidOperationException>(() => new Rig(policy, builder => builder.AddHandler<Looker>("Agent"))).Message, StringComparison.Ordinal);
        Assert.Contains("not registered", Assert.Throws<InvalidOperationException>(() => new Rig(policy, builder => builder.AddHandler<IGreeter>("Agent"))).Message, StringComparison.Ordinal);
        Assert.Contains("Without a container", Assert.Throws<InvalidOperationException>(() => TestEngine.Of(policy, null, builder => builder.AddHandler<Looker>("Agent"))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Bad_registrations_and_limits_are_refused_at_once()
    {
        var builder = new PonderBuilder().AddScript("/scripts/a", () => { });
        var limits = new PonderOptions().Obligations;
        Action[] mistakes =
        [
            () => builder.AddHandler<Plain>(""),
            () => builder.AddHandler<Plain>("User:ann"),
            () => builder.AddHandler<Plain>("staff/tellers"),
            () => builder.AddHandler("User", () => { }),
            () => builder.AddScript("/scripts/a", () => { }),
            () => builder.AddScript("/", () => { }),
            () => builder.AddScript("restart", () => { }),
            () => limits.QueueCapacity = 0,
            () => limits.HandlerTimeout = TimeSpan.Zero,
            () => limits.DrainTimeout = TimeSpan.MaxValue,
        ];

        Assert.All(mistakes, mistake => Assert.ThrowsAny<ArgumentException>(mistake));
    }

    private sealed class Session(Notes notes) : IDisposable
    {
        public void Dispose() => notes.Note("session disposed");
    }

    private sealed class Looker(Notes notes, Session session) : IDisposable
    {
        public async Task LookAsync(ObligationContext context, IServiceProvider services)
        {
            await Task.Yield();
            Assert.Same(session, services.GetRequiredService<Session>());
            notes.Note($"{context.Obligation} {CurrentSubject.Value} {context.Subject} {context.Target} {context.Target.Domains.Single()}", context.Time);
        }

        public void Dispose() => notes.Note("handler disposed");
    }

    private sealed class Greeter(Notes notes) : IGreeter
    {
        private int _calls;

        public Task GreetAsync(string greeting)
        {
            notes.Note(greeting, ++_calls);
            return Task.CompletedTask;
        }
    }

    private sealed class Named(string name)
    {
        public string Name() => name;
    }

    private sealed class Plain : IDisposable
    {
        private readonly string _prefix = "";

        public static void Give(out int number) => number = 1;

        public static async void Forget() => await Task.Yield();

        public static IAsyncEnumerable<int> Trickle() => AsyncEnumerable.Range(0, 1);

        public static System.Runtime.CompilerServices.ConfiguredTaskAwaitable Linger() => Task.CompletedTask.ConfigureAwait(false);

        public static void Swap(ref int number) => number++;

        public static T Any<T>(T item) => item;

        public static object Resolve(IServiceProvider services) => services;

        public string Echo(string text) => _prefix + text;

        public void Dispose()
        {
        }
    }
}
