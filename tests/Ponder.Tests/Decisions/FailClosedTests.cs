using Ponder.Decisions;
using Ponder.Values;
using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Decisions;

/// <summary>A request has several routes through the engine, and a refusal must hold on each.</summary>
public sealed class FailClosedTests
{
    private const string All = "inst auth+ all { subject /; target /; action go; } ";

    private static readonly string Domains = Objects("U:1 /a /b", "D:1 /docs");
    private static readonly PonderObject User = new("U", "1");
    private static readonly PonderObject Doc = new("D", "1");

    [Theory]
    [InlineData("inst auth+ p { subject /; target /; action other; }")]
    [InlineData(All + "inst auth- no { subject /; target /; action go; }")]
    [InlineData(All + "inst refrain no { subject /; target /; action go; }")]
    [InlineData(All + "inst auth- alas { subject /; target /; action go; } inst auth+ more { subject /; target /; action go; }")]
    [InlineData("inst auth- no { subject /a; target /; action go; } inst auth+ p { subject /b; target /; action go; }")]
    [InlineData("inst auth- no { subject /b; target /; action go; } inst auth+ p { subject /a; target /; action go; }")]
    [InlineData(All + "inst auth- no { subject /; target /; action *; when context.blocked; }")]
    [InlineData(All + "inst auth- no { subject <U> {\"1\"}; target /; action *; }")]
    [InlineData(All + "inst auth+ masked { subject /; target /; action go { result = null; }; when context.absent; }")]
    [InlineData(All + "inst auth+ masked { subject /; target /; action go if (context.absent) { result = null; }; }")]
    [InlineData(All + "inst auth+ masked { subject /; target /; action go(n) { in n = context.absent; }; }")]
    [InlineData(All + "inst auth+ masked { subject /; target /; action go(absent) { in absent = 1; }; }")]
    [InlineData("inst auth+ p { subject /; target /; action go; when context.blocked = null; }")]
    [InlineData("inst auth+ p { subject /; target /; action go(/all, /p); } inst auth+ all { subject /; target /; action other; }")]
    [InlineData("inst auth+ p { subject /; target /; action go; when not context.absent.oclIsKindOf(U); }")]
    [InlineData("inst auth+ p { subject /; target /; action go; when context.broken->notEmpty; }")]
    [InlineData("inst auth+ p { subject /; target /; action go; when not context.absent->exists(x | x = 1); }")]
    [InlineData(All + "inst auth- no { subject /; target /; action go; when context.broken->isEmpty; }")]
    [InlineData("inst auth+ p { subject /; target /; action go(n) { in n = context.broken->size; }; }")]
    public void No_route_permits(string policies)
    {
        using var engine = Of(policies, Domains);

        AssertRefusedEverywhere(engine);
    }

    [Fact]
    public void No_route_permits_from_state_that_is_out_of_date()
    {
        using var engine = Of(All, Domains);
        Assert.True(engine.Permits("U:1 go D:1"));

        engine.Keeper.SetUnavailable(this, "the mirror is stale");

        AssertRefusedEverywhere(engine);
        Assert.NotNull(Authorizer.Behind(engine.Authorizer).AdmitOutgoing(User, new("go"), Doc, Value.Missing));
    }

    [Fact]
    public async Task No_route_permits_by_a_policy_of_a_disabled_group()
    {
        using var engine = Of($"inst group outer {{ inst group inner {{ {All} }} }}", Domains);

        await engine.Administrator.ApplyAsync(new ChangeSet().Disable("/outer"));

        AssertRefusedEverywhere(engine);
    }

    [Fact]
    public void A_wildcard_does_not_permit_an_action_without_a_name()
    {
        using var engine = Of("inst auth+ p { subject /; target /; action *; }", Domains);

        Assert.False(engine.Authorizer.Check(User.Ref, "", Doc.Ref).IsPermitted);
    }

    [Fact]
    public void A_rule_holds_for_its_own_pair_of_domains_alone()
    {
        // Enough cells to collide, and more domains than the 64 bits that rule pairs out beforehand.
        var numbers = Enumerable.Range(0, 150).ToList();
        static bool IsPair(int subject, int target) => (subject + target) % 3 == 0;
        using var engine = Of(string.Concat(numbers.Select(subject =>
            $"inst auth+ p{subject} {{ subject /s{subject}; target {{{string.Join(',', numbers.Where(target => IsPair(subject, target)).Select(target => $"/t{target}"))}}}; action go; }}")));

        Assert.All(numbers, subject => Assert.Equal(
            numbers.Where(target => IsPair(subject, target)),
            numbers.Where(target => engine.Authorizer.Check(User.In($"/s{subject}"), "go", Doc.In($"/t{target}")).IsPermitted)));
    }

    [Theory]
    [InlineData("inst auth+ p { subject <Policy> /; target <Policy> /; action go; }", "Policy:/hr/leave go Policy:/p", true)]
    [InlineData("inst auth+ p { subject /; target /; action go; }", "Policy:/hr/leave go D:1", false)]
    [InlineData("inst auth+ p { subject <Policy> /; target /; action go; } inst auth- no { subject /hr; target /; action go; }", "Policy:/hr/leave go D:1", false)]
    [InlineData("inst auth+ p { subject /->select(x | x.absent); target <Policy> /; action go; }", "U:1 go Policy:/p", false)]
    public void A_request_with_a_policy_as_a_party_is_tested_in_full(string policies, string request, bool permitted)
    {
        using var engine = Of(policies);

        Assert.Equal(permitted, engine.Permits(request));
    }

    [Fact]
    public void A_denial_finds_an_id_that_is_a_guid_in_capitals()
    {
        const string Id = "0F8FAD5B-D9CB-469F-A165-70867728950E";
        using var engine = Of($"{All} inst auth- no {{ subject /; target <D> {{\"{Id}\"}}; action go; }}");

        Assert.False(engine.Permits($"U:1 go D:{Id}"));
    }

    [Fact]
    public void Text_ids_that_spell_one_guid_in_two_ways_are_different()
    {
        const string Id = "0f8fad5b-d9cb-469f-a165-70867728950e";
        using var engine = Of($"inst auth+ p {{ subject /; target <D> {{\"{Id}\"}}; action go; }}");

        Assert.Equal((true, false), (engine.Permits($"U:1 go D:{Id}"), engine.Permits($"U:1 go D:{Id.ToUpperInvariant()}")));
    }

    [Theory]
    [InlineData("D:1")]
    [InlineData("Policy:/p")]
    public void Each_policy_names_arguments_that_go_by_position_in_its_own_way(string target)
    {
        using var engine = Of("""
            set anything = <D> / + <Policy> /;
            inst auth+ p { subject /; target anything; action go(first, second); when first = 1; }
            inst auth- no { subject /; target anything; action go(second, first); when first = 2; }
            """);
        var authorizer = Authorizer.Behind(engine.Authorizer);

        Assert.Null(authorizer.Admit(User, new("go"), Ref(target), Value.OfList(Value.Of(1m), Value.Of(3m)), null, out _));
        Assert.NotNull(authorizer.Admit(User, new("go"), Ref(target), Value.OfList(Value.Of(1m), Value.Of(2m)), null, out _));
    }

    private static void AssertRefusedEverywhere(PonderEngine engine)
    {
        var (authorizer, inner) = (engine.Authorizer, Authorizer.Behind(engine.Authorizer));
        var arguments = new { n = 1, which = "/p" };
        var context = new Circumstances(Blocked: true, Item: 1);

        Assert.False(authorizer.Check(User.Ref, "go", Doc.Ref, arguments, context).IsPermitted);
        Assert.False(authorizer.Check(User, "go", Doc, arguments, context).IsPermitted);
        Assert.False(authorizer.Explain(User, "go", Doc, arguments, context).Decision.IsPermitted);
        Assert.False(inner.AdmitsAtOnce(User, new("go"), Doc));
        Assert.Empty(authorizer.ListTargets(User, "go", arguments, context));
        Assert.Empty(authorizer.ListSubjects("go", Doc, arguments, context).Intersect([User.Ref]));
        Assert.DoesNotContain("go", authorizer.ListActions(User, Doc, arguments, context));
        Assert.Throws<AccessDeniedException>(() => authorizer.Demand(User, "go", Doc, arguments, context));
        Assert.Throws<AccessDeniedException>(() => authorizer.Invoke<string>(User, "go", Doc, arguments, string (int? n) => throw new InvalidOperationException("The call was made."), context));
    }

    private sealed record Circumstances(bool Blocked, int Item)
    {
        public FickleList<int> Broken => new(Item);
    }
}
