using Ponder.Domains;
using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Delegation;

/// <summary>The edges of a grant, one at a time: each test fails if one guard alone is lost.</summary>
public sealed class GrantBoundsTests : IDisposable
{
    private const string Domains = """
        { "objects": {
          "U:olga": { "in": ["/owners", "/helpers"], "attributes": { "ok": true, "limit": 100 } }, "U:otto": { "in": ["/owners"], "attributes": { "limit": 5 } },
          "U:hal": { "in": ["/helpers"], "attributes": { "ok": true } }, "U:hue": { "in": ["/helpers"] },
          "Shop:1": { "in": ["/shops"], "attributes": { "ok": true } }, "Shop:2": { "in": ["/shops"] }, "Van:1": { "in": ["/shops"] } } }
        """;

    private const string Run = "inst auth+ run { subject /owners; target /shops; action open, close, halt(/run); } ";
    private const string Cover = "inst deleg+ (run) cover { grantee /helpers; hops 2; } ";

    private readonly PonderEngine _engine = Of("", Domains, builder => builder.Describe<Shop>(shop => shop.Id, "/shops"));

    public void Dispose() => _engine.Dispose();

    [Theory]
    [InlineData("U:olga", Run + "inst deleg+ (run) cover { subject /owners->select(x | x.ok); grantee /helpers; }")]
    [InlineData("U:hal", Run + "inst deleg+ (run) cover { grantee /helpers->select(x | x.ok); }")]
    [InlineData("Shop:1", Run + "inst deleg+ (run) cover { grantee /helpers; target /shops->select(x | x.ok); }")]
    [InlineData("U:hal", Run + "inst deleg+ (run) cover { grantee /helpers; valid grantee.ok; }")]
    [InlineData("U:olga", Cover + "inst auth+ run { subject /owners; target /shops; action open; when subject.ok; }")]
    [InlineData("U:olga", Run + Cover + "inst deleg- (run) no { subject /->select(x | not x.ok); grantee /; }")]
    [InlineData("U:hal", Run + Cover + "inst deleg- (run) no { grantee /->select(x | not x.ok); }")]
    [InlineData("Shop:1", Run + Cover + "inst deleg- (run) no { grantee /; target /->select(x | not x.ok); }")]
    [InlineData("U:olga", Run + Cover + "inst auth+ masked { subject /owners; target /; action open { result = null; }; when not subject.ok; }")]
    public async Task A_grant_dies_when_a_fact_that_it_needs_becomes_unknown(string item, string policies)
    {
        await Load(policies);
        await Give("U:olga", "U:hal");
        Assert.True(_engine.Permits("U:hal open Shop:1"));

        await _engine.Administrator.ApplyAsync(new ChangeSet().SetAttribute(Ref(item), "ok", null));

        Assert.False(_engine.Permits("U:hal open Shop:1"));
    }

    [Theory]
    [InlineData("U:otto", "U:hal", "subject /owners->select(x | x.ok); grantee /helpers;", "not in the subject")]
    [InlineData("U:hue", "U:hal", "subject /; grantee /helpers;", "not in the subject")]
    [InlineData("U:olga", "U:hue", "grantee /helpers->select(x | x.ok);", "not in the grantee scope")]
    [InlineData("U:olga", "Policy:/run", "grantee /;", "not in the grantee scope")]
    [InlineData("U:olga", "U:hue", "grantee /helpers; when grantee.ok;", "'when'")]
    public async Task A_grant_is_made_only_between_parties_that_surely_qualify(string grantor, string grantee, string elements, string reason)
    {
        await Load($"{Run} inst deleg+ (run) cover {{ {elements} }}");

        await AssertRefused(reason, () => Give(grantor, grantee));
    }

    [Theory]
    [InlineData("Policy:/run", "U:hal")]
    [InlineData("U:olga", "Policy:/run")]
    public async Task A_prohibition_holds_policies_without_naming_their_type(string grantor, string grantee)
    {
        await Load("""
            set anything = <U> / + <Policy> /;
            inst auth+ run { subject anything; target anything; action open; }
            inst deleg+ (run) cover { grantee anything; }
            """);
        await Give(grantor, grantee);
        Assert.True(_engine.Permits($"{grantee} open Policy:/cover") && _engine.Permits("U:hal open U:hue"));
        await _engine.Administrator.LoadPoliciesAsync("no", "inst deleg- (run) no { subject /; grantee /; }");

        await AssertRefused("/no forbids", () => Give(grantor, grantee));
    }

    [Fact]
    public async Task A_prohibition_covers_a_policy_as_the_target()
    {
        await Load("inst auth+ run { subject /owners; target <Policy> /; action disable; }" + Cover);
        await Give("U:olga", "U:hal");
        Assert.True(_engine.Permits("U:hal disable Policy:/run"));

        await _engine.Administrator.LoadPoliciesAsync("no", "inst deleg- (run) no { grantee /; target /; }");

        Assert.False(_engine.Permits("U:hal disable Policy:/run"));
    }

    [Fact]
    public async Task A_grant_covers_only_the_actions_offered_each_on_its_own_terms()
    {
        await Load(Run + "inst deleg+ (run) cover { grantee /helpers; action open, halt; } inst deleg+ (run) other { grantee /helpers; }");
        await Give("U:olga", "U:hal");

        Assert.True(_engine.Permits("U:hal halt Shop:1", new { which = "/run" }));
        Assert.False(_engine.Permits("U:hal halt Shop:1", new { which = "/cover" }));
        Assert.False(_engine.Permits("U:hal close Shop:1"));
    }

    [Fact]
    public async Task Narrowed_targets_match_by_type_and_id_and_are_inherited()
    {
        await Load(Run + Cover);
        await AssertRefused("narrowed to nothing", () => Give("U:olga", "U:hal", []));
        await Give("U:olga", "U:hal", [Ref("Shop:1")]);
        await AssertRefused("wider", () => Give("U:hal", "U:hue", [Ref("Shop:2")]));
        await Give("U:hal", "U:hue");

        object[] targets = [Ref("Shop:1"), new Shop(1), Ref("Shop:2"), new Shop(2), Ref("Van:1")];
        Assert.All(["U:hal", "U:hue"], holder =>
            Assert.Equal([true, true, false, false, false], targets.Select(target => _engine.Authorizer.Check(Ref(holder), "open", target).IsPermitted)));
    }

    [Fact]
    public async Task Only_a_live_grant_of_the_same_policy_is_passed_on_and_never_back()
    {
        await Load(Run + Cover + "inst deleg+ (run) other { grantee /helpers; hops 2; }");
        await Give("U:olga", "U:hal");

        await AssertRefused("back along a chain", () => Give("U:hal", "U:olga"));
        await AssertRefused("holds no live grant", () => _engine.Delegations.DelegateAsync("/other", Ref("U:hal"), Ref("U:hue")));
        await _engine.Administrator.RemoveMemberAsync(Ref("U:olga"), "/owners");
        await AssertRefused("holds no live grant", () => Give("U:hal", "U:hue"));
    }

    [Fact]
    public async Task In_a_chain_the_subject_of_when_is_the_first_grantor()
    {
        await Load(Run + "inst deleg+ (run) cover { grantee /helpers; hops 2; when subject.id = \"hal\" or grantee.id = \"hal\"; }");
        await Give("U:olga", "U:hal");

        await AssertRefused("'when'", () => Give("U:hal", "U:hue"));
    }

    [Fact]
    public async Task A_listing_has_the_targets_that_depend_on_the_first_grantor()
    {
        await Load("inst auth+ run { subject /owners; target <U> {subject.id}; action open; }" + Cover);
        await Give("U:olga", "U:hal");
        await Give("U:hal", "U:hue");

        Assert.All(["U:hal", "U:hue"], holder => Assert.Equal([Ref("U:olga")], _engine.Authorizer.ListTargets(Ref(holder), "open")));
    }

    [Fact]
    public async Task A_delegations_target_narrows_a_marked_one_without_a_mark_of_its_own()
    {
        await Load("inst auth+ run { subject /owners; target <Policy> /; action disable; } inst deleg+ (run) cover { grantee /helpers; target /hr; }");
        await Give("U:olga", "U:hal");

        Assert.Equal((true, false), (_engine.Permits("U:hal disable Policy:/hr/leave"), _engine.Permits("U:hal disable Policy:/run")));
    }

    [Fact]
    public async Task Fewer_hops_cut_a_chain_that_exists()
    {
        await Load(Run + Cover);
        await Give("U:olga", "U:hal");
        await Give("U:hal", "U:hue");

        await Load(Run + "inst deleg+ (run) cover { grantee /helpers; }");

        Assert.Equal((true, false), (_engine.Permits("U:hal open Shop:1"), _engine.Permits("U:hue open Shop:1")));
    }

    [Fact]
    public async Task Only_the_grantor_revokes_and_that_takes_one_grant_of_several()
    {
        await Load(Run + Cover);
        var grant = await Give("U:olga", "U:hal");
        await Give("U:olga", "U:hue");

        await AssertRefused("Only the grantor", () => _engine.Delegations.RevokeAsync(grant.Id, Ref("Bot:olga")));
        await _engine.Delegations.RevokeAsync(grant.Id, Ref("U:olga"));

        Assert.Equal((false, true), (_engine.Permits("U:hal open Shop:1"), _engine.Permits("U:hue open Shop:1")));
    }

    [Fact]
    public async Task A_grant_is_not_found_by_the_hash_of_its_grantee_alone()
    {
        Dictionary<uint, string> seen = [];
        var second = Enumerable.Range(0, int.MaxValue).Select(n => $"user-{n}-{n * 7919L}").First(id => !seen.TryAdd(TextHash.Of("U", id), id));
        var first = seen[TextHash.Of("U", second)];
        await Load(Run + "inst deleg+ (run) cover { grantee /; }");

        await Give("U:olga", $"U:{first}");

        Assert.Equal((true, false), (_engine.Permits($"U:{first} open Shop:1"), _engine.Permits($"U:{second} open Shop:1")));
    }

    [Fact]
    public async Task Neither_described_domains_nor_described_attributes_are_kept_for_good()
    {
        await Load(Run + Cover);

        await AssertRefused("kept for good", () => _engine.Delegations.DelegateAsync("/cover", new PonderObject("U", "guest").In("/owners"), Ref("U:hal")));
        await AssertRefused("kept for good", () => _engine.Delegations.DelegateAsync("/cover", new PonderObject("U", "olga").With("limit", 900), Ref("U:hal")));
    }

    [Fact]
    public async Task No_grant_is_made_from_state_that_is_out_of_date()
    {
        await Load(Run + Cover);
        _engine.Keeper.SetUnavailable(this, "the mirror is stale");

        await AssertRefused("the mirror is stale", () => Give("U:olga", "U:hal"));
    }

    [Fact]
    public async Task A_grant_without_filters_does_not_cancel_the_grantees_own()
    {
        await Load(Run + Cover + "inst auth+ masked { subject /helpers; target /; action open { result = null; }; }");
        await Give("U:otto", "U:hal");

        Assert.Null(_engine.Authorizer.Invoke(Ref("U:hal"), "open", Ref("Shop:1"), () => "secret"));
    }

    [Theory]
    [InlineData("U:olga", "U:otto")]
    [InlineData("U:otto", "U:olga")]
    public async Task The_filters_run_for_every_grantor(string first, string second)
    {
        await Load(Cover + "inst auth+ run { subject s = /owners; target /shops; action order(sum) if (sum > s.limit) { in sum = s.limit; }; }");
        await Give(first, "U:hal");
        await Give(second, "U:hal");

        Assert.Equal(5, _engine.Authorizer.Invoke<int>(Ref("U:hal"), "order", Ref("Shop:1"), new { sum = 900 }, (int sum) => sum));
    }

    [Fact]
    public async Task Each_of_many_grants_counts_from_when_it_is_made_until_it_is_revoked()
    {
        await Load(Run + "inst deleg+ (run) cover { grantee /; }");
        List<Grant> grants = [];
        for (var i = 0; i < 600; i++)
        {
            Assert.False(_engine.Permits($"Temp:{i} open Shop:1"));
            grants.Add(await Give("U:olga", $"Temp:{i}"));
            Assert.True(_engine.Permits($"Temp:{i} open Shop:1"));
            if (i % 3 == 2)
            {
                await _engine.Administrator.RevokeGrantAsync(grants[i - 2].Id);
            }
        }

        Assert.All(Enumerable.Range(0, 600), i => Assert.Equal(i % 3 != 0, _engine.Permits($"Temp:{i} open Shop:1")));
    }

    private static async Task AssertRefused(string reason, Func<Task> change) => Assert.Contains(reason, (await Assert.ThrowsAsync<ChangeRefusedException>(change)).Message);

    private Task<long> Load(string policies) => _engine.Administrator.LoadPoliciesAsync("all", policies);

    private Task<Grant> Give(string grantor, string grantee, ObjectRef[] targets = null) => _engine.Delegations.DelegateAsync("/cover", Ref(grantor), Ref(grantee), targets: targets);

    private sealed record Shop(int Id);
}
