using System.Collections.Concurrent;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Time.Testing;
using Ponder.Obligations;
using Ponder.Tests;
using Ponder.Tests.Shared;
using static Ponder.Storage.Tests.Office;

namespace Ponder.Storage.Tests.Stores;

public sealed class ReplicaTests(PostgresServer server)
{
    private const string Separation = """
        inst meta separation raises conflict(z) {
            [z] = self.policies->select(a, b | a.name = "/reading" and b.name = "/auditing" and a.subject->intersection(b.subject)->notEmpty);
            z->notEmpty;
        }
        """;

    private readonly TestDatabase _database = new(server);
    private readonly FakeTimeProvider _time = new(TestEngine.Start);

    [Fact]
    public async Task Every_kind_of_change_reaches_another_replica()
    {
        using var here = Open();
        using var there = Open();

        await there.Reaches(await here.Administrator.ApplyAsync(new ChangeSet().AddMember(Bob, "/temps").AddDomain("/temps", "/staff").Disable("/auditing")));
        Assert.True(there.Permits("User:bob read Doc:1"));
        Assert.False(there.Permits("User:aud audit Doc:1"));

        var grant = await there.Delegations.DelegateAsync("/lending", Ann, Gus);
        await here.Reaches(there.Administrator.Version);
        Assert.True(here.Permits("User:gus read Doc:1"));

        await there.Reaches(await here.Administrator.ApplyAsync(new ChangeSet()
            .RevokeGrant(grant.Id).RemoveObject(Bob).Enable("/auditing").LoadPolicies("extra", "inst auth- noPrinting { subject /staff; target /docs; action print; }")));
        Assert.False(there.Permits("User:gus read Doc:1"));
        Assert.False(there.Permits("User:bob read Doc:1"));
        Assert.False(there.Permits("User:ann print Doc:1"));
        Assert.True(there.Permits("User:aud audit Doc:1"));
    }

    [Fact]
    public async Task A_write_is_announced_to_the_other_replicas()
    {
        using var here = Open();
        await using var listener = new Postgres.PostgresStore(new(Npgsql.NpgsqlDataSource.Create(_database.ConnectionString), ownsSource: true, new()));
        using var stop = new CancellationTokenSource();
        var calls = 0;
        var listening = listener.ListenAsync(() => Interlocked.Increment(ref calls), stop.Token);
        await Eventually.True(() => calls == 1);

        await here.Administrator.AddMemberAsync(Bob, "/staff");
        await Eventually.True(() => calls == 2);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => listening);
    }

    [Fact]
    public async Task A_lagging_replica_catches_up_before_it_judges_a_change()
    {
        using var here = Open();
        using var lagging = OpenLagging();

        var grant = await here.Delegations.DelegateAsync("/lending", Ann, Gus);
        Assert.Equal(0, lagging.Administrator.Version);
        Assert.True(await lagging.Delegations.RevokeAsync(grant.Id, Ann));

        await here.Administrator.AddMemberAsync(Bob, "/staff");
        await here.Reaches(await lagging.Administrator.RemoveMemberAsync(Bob, "/staff"));
        Assert.False(here.Permits("User:gus read Doc:1"));
        Assert.False(here.Permits("User:bob read Doc:1"));

        await here.Administrator.RemoveMemberAsync(Ann, "/staff");
        await Assert.ThrowsAsync<ChangeRefusedException>(() => lagging.Delegations.DelegateAsync("/lending", Ann, Gus));
    }

    [Fact]
    public async Task Of_two_racing_changes_that_together_break_a_meta_policy_one_is_refused()
    {
        using var here = Open(Policies + Separation);
        using var there = Open(Policies + Separation);
        for (var round = 0; round < 15; round++)
        {
            var user = new ObjectRef("User", $"u{round}");
            var errors = await Task.WhenAll(
                Task.Run(async () => await Record.ExceptionAsync(() => here.Administrator.AddMemberAsync(user, "/staff"))),
                Task.Run(async () => await Record.ExceptionAsync(() => there.Administrator.AddMemberAsync(user, "/auditors"))));

            Assert.Contains("separation", Assert.Single(errors.OfType<Exception>()).Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task What_another_replica_committed_is_applied_even_against_this_ones_meta_policies()
    {
        using var lax = Open();
        using var strict = Open(Policies + Separation);

        await strict.Reaches(await lax.Administrator.ApplyAsync(new ChangeSet().AddMember(Ann, "/auditors").RemoveObject(new("Doc", "2"))));
        Assert.False(strict.Permits("User:ann read Doc:2"));
        Assert.True(strict.Permits("User:ann read Doc:1"));
    }

    [Fact]
    public async Task Racing_changes_to_one_object_are_all_kept_and_numbered_without_gaps()
    {
        using var here = Open();
        using var there = Open();

        var versions = await Task.WhenAll(Enumerable.Range(0, 40).Select(i => Task.Run(() => (i % 2 == 0 ? here : there).Administrator.AddMemberAsync(Bob, $"/teams/t{i}"))));
        await Task.WhenAll(here.Reaches(40), there.Reaches(40));
        Assert.Equal(Enumerable.Range(1, 40).Select(i => (long)i), versions.Order());
        Assert.All([here, there], engine => Assert.Equal(40, engine.Administrator.FindObject(Bob).Domains.Count));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1000)]
    public async Task A_replica_that_missed_changes_ends_in_the_same_state_whether_or_not_the_history_reaches_back(int history)
    {
        using var here = Open(configure: options => options.History = history);
        await here.Administrator.ApplyAsync(new ChangeSet().AddMember(Bob, "/staff").AddMember(new("User", "eve"), "/staff").Disable("/auditing").LoadPolicies("extra", "inst auth+ open { subject /guests; target /docs; action print; }"));
        var grant = await here.Delegations.DelegateAsync("/lending", Ann, Gus);
        using var lagging = OpenLagging();

        await here.Administrator.ApplyAsync(new ChangeSet().RevokeGrant(grant.Id).RemoveObject(Bob).RemoveObject(new("User", "eve")).Enable("/auditing").UnloadPolicies("extra"));
        await here.Administrator.AddMemberAsync(Bob, "/auditors");
        for (var i = 0; i < 5; i++)
        {
            await here.Administrator.SetAttributeAsync(Ann, "visits", i);
        }

        await lagging.Keeper.CatchUpAsync(CancellationToken.None);
        Assert.Equal(9, lagging.Administrator.Version);
        Assert.Equal(Math.Min(history + 1, 9L), _database.Run("SELECT count(*) FROM ponder.ponder_commits"));
        Assert.All(["User:gus read Doc:1", "User:gus print Doc:1", "User:eve read Doc:1", "User:bob read Doc:1"], request => Assert.False(lagging.Permits(request)));
        Assert.True(lagging.Permits("User:bob audit Doc:1"));
    }

    [Fact]
    public async Task A_replica_follows_a_database_that_was_restored_and_has_reached_the_same_version_again()
    {
        using var lagging = OpenLagging();
        await lagging.Administrator.ApplyAsync(new ChangeSet().AddMember(Bob, "/staff").AddDomain("/guests", "/staff"));
        _database.Run("DROP SCHEMA ponder CASCADE");
        using var fresh = Open();
        await fresh.Administrator.RemoveMemberAsync(Ann, "/staff");

        await lagging.Keeper.CatchUpAsync(CancellationToken.None);
        Assert.All(["User:ann read Doc:1", "User:bob read Doc:1", "User:gus read Doc:1"], request => Assert.False(lagging.Permits(request)));
        Assert.True(lagging.Permits("User:aud audit Doc:1"));
    }

    [Fact]
    public async Task A_replica_that_cannot_apply_a_change_denies_everything_until_it_can()
    {
        const string Clash = "inst auth+ extra { subject /staff; target /docs; action sign; }";
        using var here = Open();
        using var different = Open(Policies + Clash);

        await here.Administrator.ApplyAsync(new ChangeSet().LoadPolicies("extra", Clash).RemoveMember(Ann, "/staff"));
        await Eventually.True(() => different.Health.Status == HealthStatus.Unhealthy);
        Assert.False(different.Permits("User:ann read Doc:1"));
        Assert.False(different.Permits("User:aud audit Doc:1"));
        await Assert.ThrowsAsync<StoreException>(() => different.Administrator.AddMemberAsync(Bob, "/staff"));

        await different.Reaches(await here.Administrator.UnloadPoliciesAsync("extra"));
        Assert.True(different.Permits("User:aud audit Doc:1"));
        Assert.False(different.Permits("User:ann read Doc:1"));
        await Eventually.True(() => different.Health.Status == HealthStatus.Healthy);
    }

    [Fact]
    public async Task A_running_replica_denies_once_the_store_has_a_newer_format()
    {
        using var engine = Open();
        _database.Run("UPDATE ponder.ponder_head SET format = 2");

        await Eventually.True(() => !engine.Permits("User:ann read Doc:1"));
        Assert.Contains("format version 2", (await Assert.ThrowsAsync<StoreException>(() => engine.Administrator.AddMemberAsync(Bob, "/staff"))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_wait_for_a_version_ends_only_with_that_version_or_its_token()
    {
        using var engine = Open();
        using var cancel = new CancellationTokenSource();
        var (near, far) = (engine.Reaches(1), engine.Administrator.WaitForVersionAsync(2, cancel.Token));

        await engine.Administrator.AddMemberAsync(Bob, "/staff");
        await near;
        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => far);
    }

    [Fact]
    public async Task Each_occurrence_of_each_timer_is_claimed_once()
    {
        using var here = Open();
        using var there = Open();
        ITimerArbiter[] arbiters = [(ITimerArbiter)here.Keeper.Store, (ITimerArbiter)there.Keeper.Store];

        foreach (var (timer, minute) in Enumerable.Range(0, 10).SelectMany(_ => new[] { "a", "b" }, (minute, timer) => (timer, minute)))
        {
            Assert.Single(await Task.WhenAll(arbiters.Select(arbiter => arbiter.TryClaimAsync(timer, TestEngine.Start.AddMinutes(minute), default).AsTask())), won => won);
        }

        Assert.False(await arbiters[0].TryClaimAsync("a", TestEngine.Start, default));
    }

    [Fact]
    public async Task A_timers_obligation_runs_on_one_replica_only()
    {
        const string Ticking = """inst oblig tick { on timer.every("10s"); subject /auditors; do note(time.now()); }""";
        var notes = new Notes();
        PonderEngine Replica() => TestEngine.Of(
            Ticking, People, builder => builder.AddHandler("User", notes).UsePostgres(_database.ConnectionString, options => options.MaxStaleness = TimeSpan.FromHours(1)), _time);
        await using var here = Replica();
        _time.Advance(TimeSpan.FromSeconds(3));
        await using var there = Replica();

        _time.Advance(TimeSpan.FromSeconds(50));
        await Task.WhenAll(here.Events.WhenIdleAsync(), there.Events.WhenIdleAsync()).WaitAsync(Eventually.Limit);
        Assert.Equal(Enumerable.Range(1, 5).Select(i => TestEngine.Start.AddSeconds(10 * i)), notes.Times.Order());
    }

    [Fact]
    public async Task A_replica_that_denies_everything_leaves_timers_to_the_others()
    {
        const string Clash = "inst auth+ extra { subject /staff; target /docs; action sign; }";
        const string Ticking = """inst oblig tick { on timer.every("10s"); subject /auditors; do note(time.now()); }""";
        await using var behind = TestEngine.Of(Ticking + Clash, People, builder => builder.AddHandler("User", new Notes()).UsePostgres(_database.ConnectionString), _time);
        using var other = Open();
        await other.Administrator.LoadPoliciesAsync("extra", Clash);
        await Eventually.True(() => behind.Health.Status == HealthStatus.Unhealthy);

        _time.Advance(TimeSpan.FromSeconds(10));
        await behind.Events.WhenIdleAsync().WaitAsync(Eventually.Limit);
        Assert.Equal(0L, _database.Run("SELECT count(*) FROM ponder.ponder_timers"));
    }

    [Fact]
    public async Task No_timer_is_claimed_in_a_store_of_a_newer_format()
    {
        using var engine = Open();
        _database.Run("UPDATE ponder.ponder_head SET format = 2");

        await Assert.ThrowsAsync<InvalidDataException>(() => ((ITimerArbiter)engine.Keeper.Store).TryClaimAsync("a", TestEngine.Start, default).AsTask());
        Assert.Equal(0L, _database.Run("SELECT count(*) FROM ponder.ponder_timers"));
    }

    private PonderEngine Open(string policies = Policies, Action<PostgresOptions> configure = null) =>
        TestEngine.Of(policies, People, builder => builder.UsePostgres(_database.ConnectionString, configure), _time);

    /// <summary>A replica that hears of nothing by itself.</summary>
    private PonderEngine OpenLagging() => TestEngine.Of(Policies, People, builder => builder.Recipe.UseStore(_ => Unfollowed.At(_database.ConnectionString)), _time);

    public sealed class Notes
    {
        public ConcurrentBag<DateTimeOffset> Times { get; } = [];

        public void Note(DateTimeOffset time) => Times.Add(time);
    }
}
