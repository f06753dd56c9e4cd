using Microsoft.Extensions.Time.Testing;
using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Delegation;

public sealed class GrantTests : IDisposable
{
    private const string Domains = """
        { "objects": {
          "U:olga": { "in": ["/owners"], "attributes": { "limit": 100 } }, "U:otto": { "in": ["/owners", "/helpers"], "attributes": { "limit": 5 } },
          "U:hal": { "in": ["/helpers"] }, "U:hue": { "in": ["/helpers"] }, "U:hope": { "in": ["/helpers/trainees"] }, "U:out": {},
          "S:1": { "in": ["/shops"] }, "S:2": { "in": ["/shops/big"] }, "S:x": { "in": ["/elsewhere"] } } }
        """;

    private const string Run = "inst auth+ run { subject s = /owners; target /shops; action open, order(sum); when sum = null or sum <= s.limit; }";

    private readonly FakeTimeProvider _time = new(Start);
    private PonderEngine _engine;

    public void Dispose() => _engine?.Dispose();

    [Fact]
    public async Task A_grant_gives_what_the_grantor_has_and_no_more()
    {
        Load("grantee /helpers; target /;");
        var grant = await Give("olga", "hal");

        Assert.Equal("/cover", _engine.Check("U:hal order S:1", new { sum = 100 }).Policy.Name);
        Assert.False(_engine.Permits("U:hal order S:1", new { sum = 101 }) || _engine.Permits("U:hal open S:x") || _engine.Permits("U:hue open S:1") || _engine.Permits("U:hal fly S:1"));
        Assert.Equal([Ref("S:1"), Ref("S:2")], _engine.Authorizer.ListTargets(Ref("U:hal"), "open"));
        Assert.Contains(Ref("U:hal"), _engine.Authorizer.ListSubjects("open", Ref("S:1")));
        Assert.Equal([grant], _engine.Delegations.ListGiven(Ref("U:olga")));
        Assert.Equal([grant], _engine.Delegations.ListHeld(Ref("U:hal")));
    }

    [Theory]
    [InlineData("out", "hal", null, "not in the subject")]
    [InlineData("olga", "out", null, "not in the grantee scope")]
    [InlineData("otto", "otto", null, "themselves")]
    [InlineData("olga", "hal", "order", "does not offer")]
    [InlineData("olga", "hue", null, "'when'")]
    [InlineData("olga", "hope", null, "/never forbids")]
    public async Task A_grant_is_refused_with_its_reason(string grantor, string grantee, string? action, string words)
    {
        Load("grantee /helpers; action open; when grantee.id <> \"hue\";", "inst deleg- (run) never { grantee /helpers/trainees; }");

        Assert.Contains(words, (await Assert.ThrowsAsync<ChangeRefusedException>(() => Give(grantor, grantee, action is null ? null : [action]))).Message);
        Assert.Equal(0, _engine.Administrator.Version);
    }

    [Fact]
    public async Task A_prohibition_without_a_target_covers_a_later_grantor_whose_own_targets_would_be_others()
    {
        _engine = Of("""
            inst auth+ run { subject s = /owners; target /shops->select(x | s.id = "olga"); action open; }
            inst deleg+ (run) cover { grantee /helpers; hops 2; }
            inst deleg- (run) never { subject /helpers/trainees; grantee /; }
            """, Domains);
        await Give("olga", "hal");
        await Give("hal", "hue");
        Assert.True(_engine.Permits("U:hue open S:1"));

        await _engine.Administrator.AddMemberAsync(Ref("U:hal"), "/helpers/trainees");

        Assert.False(_engine.Permits("U:hue open S:1"));
        await Assert.ThrowsAsync<ChangeRefusedException>(() => _engine.Delegations.DelegateAsync("/cover", Ref("U:hal"), Ref("U:hope"), targets: [Ref("S:1")]));
    }

    [Theory]
    [InlineData("grantor leaves")]
    [InlineData("grantee leaves")]
    [InlineData("/run")]
    [InlineData("/cover")]
    [InlineData("inst auth- no { subject /owners; target /; action open; }")]
    [InlineData("inst refrain no { subject /owners; target /; action *; when context.absent; }")]
    [InlineData("inst auth- no { subject /helpers; target /; action open; }")]
    [InlineData("inst deleg- (run) no { grantee /helpers; target /shops; action open; when grantee.absent; }")]
    public async Task A_grant_dies_and_comes_back_with_its_conditions(string change)
    {
        Load("grantee /helpers;");
        await Give("olga", "hal");
        var (kill, revive) = change switch
        {
            "grantor leaves" => (new ChangeSet().RemoveMember(Ref("U:olga"), "/owners"), new ChangeSet().AddMember(Ref("U:olga"), "/owners")),
            "grantee leaves" => (new ChangeSet().RemoveMember(Ref("U:hal"), "/helpers"), new ChangeSet().AddMember(Ref("U:hal"), "/helpers")),
            ['/', ..] => (new ChangeSet().Disable(change), new ChangeSet().Enable(change)),
            _ => (new ChangeSet().LoadPolicies("no", change), new ChangeSet().UnloadPolicies("no")),
        };

        await _engine.Administrator.ApplyAsync(kill);
        Assert.False(_engine.Permits("U:hal open S:1"));
        await _engine.Administrator.ApplyAsync(revive);
        Assert.True(_engine.Permits("U:hal open S:1"));
    }

    [Fact]
    public async Task A_grant_is_narrowed_and_a_partial_prohibition_leaves_the_rest()
    {
        Load("grantee /helpers;", "inst deleg- (run) notBig { grantee /helpers; target /shops/big; action order; }");
        await Give("olga", "hal", ["Open"], [Ref("S:2")]);
        await Give("olga", "hue");

        Assert.Equal([false, true, false], Permits("U:hal open S:1", "U:hal open S:2", "U:hal order S:2"));
        Assert.Equal([true, true, false], Permits("U:hue order S:1", "U:hue open S:2", "U:hue order S:2"));
        await Assert.ThrowsAsync<ChangeRefusedException>(() => Give("olga", "hope", ["order"], [Ref("S:2")]));
        await Assert.ThrowsAsync<ChangeRefusedException>(() => Give("olga", "hope", []));
    }

    [Fact]
    public async Task A_grant_expires_and_is_cleared_away()
    {
        Load("grantee /helpers; valid time.duration(5);");
        var grant = await Give("olga", "hal");
        Assert.Contains("through U:olga's grant, until 2026-06-01T17:00:00Z", _engine.Authorizer.Explain(Ref("U:hal"), "open", Ref("S:1")).ToString());

        _time.SetUtcNow(grant.ExpiresAt.Value.AddTicks(-1));
        Assert.True(_engine.Permits("U:hal open S:1"));
        _time.Advance(TimeSpan.FromTicks(1));
        Assert.False(_engine.Permits("U:hal open S:1"));
        Assert.Contains("'valid' does not hold", _engine.Authorizer.Explain(Ref("U:hal"), "open", Ref("S:1")).NearMisses[0].Reason);
        Assert.Empty(_engine.Delegations.ListHeld(Ref("U:hal")));

        _time.Advance(TimeSpan.FromHours(1));
        Assert.Equal(0, _engine.Keeper.Snapshot.Grants.Count);
    }

    [Fact]
    public async Task A_chain_is_never_wider_or_longer_than_allowed_and_falls_with_its_first_link()
    {
        Load("grantee /helpers; hops 2;");
        var first = await Give("olga", "hal", ["open"]);
        await Assert.ThrowsAsync<ChangeRefusedException>(() => Give("hal", "hue", ["order"]));
        var second = await Give("hal", "hue");
        await Assert.ThrowsAsync<ChangeRefusedException>(() => Give("hue", "hope"));
        Assert.Equal(first.Id, second.ParentId);
        Assert.Equal([true, false], Permits("U:hue open S:1", "U:hue order S:1"));

        await Assert.ThrowsAsync<ChangeRefusedException>(() => _engine.Delegations.RevokeAsync(first.Id, Ref("U:hal")));
        await Assert.ThrowsAsync<ChangeRefusedException>(() => _engine.Delegations.RevokeAsync(first.Id, null));
        Assert.True(await _engine.Delegations.RevokeAsync(first.Id, Ref("U:olga")));

        Assert.Equal([false, false], Permits("U:hal open S:1", "U:hue open S:1"));
        Assert.Equal(0, _engine.Keeper.Snapshot.Grants.Count);
        Assert.False(await _engine.Delegations.RevokeAsync(first.Id, Ref("U:olga")));
    }

    [Theory]
    [InlineData("inst auth- no { subject <U> {\"hal\"}; target /; action open; }")]
    [InlineData("inst deleg- (run) no { subject <U> {\"hal\"}; grantee /; }")]
    [InlineData("inst deleg- (run) no { grantee <U> {\"hal\"}; }")]
    [InlineData("inst deleg- (run) no { subject <U> {\"olga\"}; grantee <U> {\"hue\"}; }")]
    public async Task A_prohibition_anywhere_in_a_chain_stops_it(string prohibition)
    {
        Load("grantee /helpers; hops 2;");
        await Give("olga", "hal");
        await Give("hal", "hue");

        await _engine.Administrator.LoadPoliciesAsync("no", prohibition);

        Assert.False(_engine.Permits("U:hue open S:1"));
    }

    [Fact]
    public async Task A_chain_needs_every_link_valid_and_every_grantee_in_scope()
    {
        Load("grantee /helpers; hops 2; valid time.duration(\"90m\");");
        await Give("olga", "hal");
        _time.Advance(TimeSpan.FromMinutes(85));
        Assert.Equal(Start.AddMinutes(90), (await Give("hal", "hue")).ExpiresAt);

        await _engine.Administrator.RemoveMemberAsync(Ref("U:hal"), "/helpers");
        Assert.False(_engine.Permits("U:hue open S:1"));
        await _engine.Administrator.AddMemberAsync(Ref("U:hal"), "/helpers");
        Assert.True(_engine.Permits("U:hue open S:1"));
        _time.Advance(TimeSpan.FromMinutes(5));
        Assert.False(_engine.Permits("U:hue open S:1"));
    }

    [Fact]
    public async Task A_described_grantor_is_kept_as_it_was_and_only_for_a_time()
    {
        Load("grantee /helpers; valid time.duration(1);", "inst deleg+ (run) forever { grantee /helpers; }");
        var guest = new PonderObject("U", "guest").In("/owners").With("limit", 7);

        await Assert.ThrowsAsync<ChangeRefusedException>(() => _engine.Delegations.DelegateAsync("/forever", guest, Ref("U:hal")));
        await _engine.Delegations.DelegateAsync("/cover", guest, Ref("U:hal"));

        Assert.True(_engine.Permits("U:hal order S:1", new { sum = 7 }));
        Assert.False(_engine.Permits("U:hal order S:1", new { sum = 8 }));
    }

    [Fact]
    public async Task The_authorizations_filters_run_with_the_grantor_as_subject()
    {
        _engine = Of("inst auth+ run { subject s = /owners; target /shops; action order(sum) { in sum = s.limit; }; } inst deleg+ (run) cover { grantee /helpers; }", Domains);
        await Give("olga", "hal");
        var snapshot = _engine.Keeper.Snapshot;
        var request = snapshot.NewRequest(Ref("U:hal"), Ref("S:1"), new { sum = 900 }, null);

        var decision = Ponder.Decisions.Enforcement.Begin(snapshot, "order", ref request, [], out var filters);

        Assert.True(decision.HasFilters);
        Assert.Equal(100, filters.Arguments.RecordShape.Read(filters.Arguments.Instance, "sum").Number);
    }

    private void Load(string elements, string more = "") => _engine = Of($"{Run} inst deleg+ (run) cover {{ {elements} }} {more}", Domains, time: _time);

    private Task<Grant> Give(string grantor, string grantee, string[] actions = null, ObjectRef[] targets = null) =>
        _engine.Delegations.DelegateAsync("/cover", Ref("U:" + grantor), Ref("U:" + grantee), actions, targets);

    private IEnumerable<bool> Permits(params string[] requests) => requests.Select(request => _engine.Permits(request));
}
