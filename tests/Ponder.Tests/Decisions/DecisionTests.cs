using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Decisions;

public class DecisionTests
{
    private static readonly Dictionary<string, string> Pieces = new()
    {
        ["permit"] = "inst auth+ permit { subject /; target /; action go; }",
        ["any"] = "inst auth+ any { subject /; target /; action *; }",
        ["maybePermit"] = "inst auth+ maybePermit { subject /; target /; action go; when context.absent; }",
        ["mask"] = "inst auth+ mask { subject /; target /; action go { result = null; }; }",
        ["maybeMask"] = "inst auth+ maybeMask { subject /; target /; action go { result = null; }; when context.absent; }",
        ["noMask"] = "inst auth+ noMask { subject /; target /; action go { result = null; }; when subject.id = \"x\"; }",
        ["badClamp"] = "inst auth+ badClamp { subject /; target /; action go(n) { in n = 1; }; }",
        ["deny"] = "inst auth- deny { subject /; target /; action go; }",
        ["denyAny"] = "inst auth- denyAny { subject /; target /; action *; }",
        ["maybeDeny"] = "inst auth- maybeDeny { subject /; target /; action go; when context.absent; }",
        ["noDeny"] = "inst auth- noDeny { subject /; target /; action go; when subject.id = \"x\"; }",
        ["maybeRefrain"] = "inst refrain maybeRefrain { subject /; target /; action go; when context.absent; }",
    };

    [Theory]
    [InlineData("", Outcome.Deny, "", false)]
    [InlineData("permit", Outcome.Permit, "/permit", false)]
    [InlineData("permit any", Outcome.Permit, "/any /permit", false)]
    [InlineData("maybePermit", Outcome.Deny, "", false)]
    [InlineData("permit maybePermit noDeny noMask", Outcome.Permit, "/permit", false)]
    [InlineData("any mask", Outcome.Permit, "/any /mask", true)]
    [InlineData("any maybeMask", Outcome.Deny, "/maybeMask", false)]
    [InlineData("any badClamp", Outcome.Deny, "/any /badClamp", false)]
    [InlineData("mask deny maybeMask", Outcome.Deny, "/deny", false)]
    [InlineData("permit denyAny", Outcome.Deny, "/denyAny", false)]
    [InlineData("any maybeDeny deny", Outcome.Deny, "/deny /maybeDeny", false)]
    [InlineData("permit deny maybeRefrain", Outcome.Refrain, "/maybeRefrain", false)]
    public void The_strongest_step_decides_in_any_order(string pieces, Outcome outcome, string deciding, bool hasFilters)
    {
        var names = pieces.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        foreach (var order in new[] { names, [.. Enumerable.Reverse(names)] })
        {
            using var engine = Of(string.Join('\n', order.Select(name => Pieces[name])));
            var (authorizer, subject, target) = (engine.Authorizer, new PonderObject("U", "a"), new PonderObject("D", "1"));
            var explanation = authorizer.Explain(subject, "go", target);
            Decision[] decisions =
            [
                authorizer.Check(subject.Ref, "go", target.Ref), authorizer.Check(subject, "go", target.Ref), authorizer.Check(subject.Ref, "go", target),
                authorizer.Check(subject, "go", target), authorizer.Check(subject, new PonderAction("go"), target), explanation.Decision,
            ];

            Assert.Equal(deciding, string.Join(' ', explanation.Deciding.Select(finding => finding.Policy)));
            Assert.All(decisions, decision =>
                Assert.Equal((outcome, deciding.Split(' ')[0], hasFilters), (decision.Outcome, decision.Policy?.Name ?? "", decision.HasFilters)));
        }
    }

    [Theory]
    [InlineData("performance_test", "PerformanceTestAsync", true)]
    [InlineData("readAsync", "READ", true)]
    [InlineData("dataSync", "DataSyncAsync", true)]
    [InlineData("ÖFFNEN", "öffnen", true)]
    [InlineData("LIST", "list", true)]
    [InlineData("read", "reads", false)]
    [InlineData("read", "*", false)]
    public void Action_names_ignore_case_underscores_and_async(string inPolicy, string asked, bool permitted)
    {
        using var engine = Of($"inst auth+ p {{ subject /; target /; action {inPolicy}; }}");

        Assert.Equal(permitted, engine.Permits($"U:a {asked} D:1"));
    }

    [Fact]
    public void A_request_with_a_missing_part_is_denied_even_if_all_is_permitted()
    {
        using var engine = Of(Pieces["any"]);
        var (authorizer, someone) = (engine.Authorizer, new PonderObject("U", "a"));
        Assert.True(authorizer.Check(someone, "go", someone).IsPermitted);

        Assert.All(
            [
                default, authorizer.Check(null, "go", someone), authorizer.Check(someone, "go", null), authorizer.Check(default(ObjectRef), "go", someone.Ref),
                authorizer.Check(someone, "", someone), authorizer.Check(someone.Ref, null, someone.Ref), authorizer.Check(someone, (PonderAction)null, someone),
                authorizer.Check("U:a", "go", someone), authorizer.Check(someone, "go", 17),
            ],
            decision => Assert.Equal(Outcome.Deny, decision.Outcome));
        Assert.Empty(authorizer.ListActions(null, someone));
    }

    [Fact]
    public void An_id_is_never_a_domain_and_types_keep_ids_apart()
    {
        using var engine = Of("inst auth+ p { subject /users/admins; target /; action go; }", Objects("User:admins /users", "User:42 /users/admins", "Order:42"));

        Assert.Equal([Ref("User:42")], engine.Authorizer.ListSubjects("go", Ref("D:1")));
        Assert.False(engine.Permits("User:admins go D:1") || engine.Permits("Order:42 go D:1") || engine.Permits("user:42 go D:1"));
    }

    [Theory]
    [InlineData("/backup", true)]
    [InlineData("/backup/", true)]
    [InlineData("/other", false)]
    [InlineData(null, false)]
    public void A_policy_among_the_parameters_must_be_among_the_arguments(string? argument, bool permitted)
    {
        using var engine = Of("inst auth+ backup { subject /x; target /x; action copy; } inst auth+ p { subject /; target /; action retract(/backup); }");

        Assert.Equal(permitted, engine.Permits("U:a retract D:1", argument is null ? null : new { argument }));
    }

    [Fact]
    public void Demand_throws_with_the_decision_and_never_skips_a_filter()
    {
        using var engine = Of(Pieces["mask"] + "inst auth+ p { subject /; target /; action stop; }");

        engine.Authorizer.Demand(Ref("U:a"), "stop", Ref("D:1"));
        var masked = Assert.Throws<AccessDeniedException>(() => engine.Authorizer.Demand(Ref("U:a"), "go", Ref("D:1")));
        var denied = Assert.Throws<AccessDeniedException>(() => engine.Authorizer.Demand(Ref("U:a\nforged"), "fly", Ref("D:1")));

        Assert.Equal((false, "/mask"), (masked.Decision.IsPermitted, masked.Decision.Policy.Name));
        Assert.Equal(("fly", Ref("D:1")), (denied.Action, denied.Target));
        Assert.DoesNotContain('\n', denied.Message);
    }

    [Fact]
    public void Listings_give_the_actions_and_the_policies_of_an_object()
    {
        using var engine = Of(
            """
            inst auth+ use { subject /staff; target /tools; action borrow, Inspect, scrap; }
            inst auth- keep { subject /; target /tools->select(t | t.owner <> subject.id); action scrap; }
            inst auth+ boss { subject /bosses; target /; action *; }
            inst deleg+ (use) lend { grantee /guests; }
            """,
            Objects("U:a /staff", "U:b /bosses", "U:g /guests", "T:1 /tools"));
        string Policies(string item) => string.Join(' ', engine.Authorizer.ListPolicies(Ref(item)).Select(p => $"{p.Policy}:{(p.AsSubject ? "s" : "")}{(p.AsTarget ? "t" : "")}"));

        Assert.Equal(["Inspect", "borrow"], engine.Authorizer.ListActions(Ref("U:a"), Ref("T:1")));
        Assert.Equal(["*", "Inspect", "borrow"], engine.Authorizer.ListActions(Ref("U:b"), Ref("T:1")));
        Assert.Equal("/boss:t /keep:st /lend:t /use:t", Policies("T:1"));
        Assert.Equal("/boss:t /keep:s /lend:s", Policies("U:g"));
    }

    [Fact]
    public async Task A_delegate_that_outlives_a_load_sees_the_new_constants_and_domains()
    {
        using var engine = Of("inst auth+ p { subject s = /; target /; action pay(amount); when amount <= 5 and s in /b; }");
        var first = engine.Keeper.Snapshot.Compiler;
        await engine.Administrator.ReplacePoliciesAsync("next.pdr", "inst auth+ p { subject s = /; target /; action pay(amount); when amount <= 9 and s in /c; } inst auth+ q { subject /a + /b; target /; action x; }");

        Assert.NotSame(first, engine.Keeper.Snapshot.Compiler);
        Assert.True(Pays("/c", 9));
        Assert.False(Pays("/c", 10));
        Assert.False(Pays("/b", 5));

        bool Pays(string domain, int amount) => engine.Authorizer.Check(new PonderObject("U", "a").In(domain), "pay", new ObjectRef("Card", "1"), new { amount }).IsPermitted;
    }

    [Fact]
    public void Policies_of_one_shape_share_a_delegate()
    {
        using var engine = Of("""
            type auth+ Limit(subject s, int most) { target <Card> /cards; action pay(amount); when amount <= most; }
            """ + string.Concat(Enumerable.Range(1, 200).Select(i => $"inst auth+ p{i} = Limit(/level{i}, {i});")));

        Assert.Equal(1, engine.Keeper.Snapshot.Compiler.DelegateCount);
        var card = new PonderObject("Card", "1").In("/cards");
        Assert.True(engine.Authorizer.Check(new PonderObject("U", "a").In("/level7"), "pay", card, new { amount = 7 }).IsPermitted);
        Assert.False(engine.Authorizer.Check(new PonderObject("U", "a").In("/level7"), "pay", card, new { amount = 8 }).IsPermitted);
    }
}
