using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Time.Testing;
using Ponder.Tests;
using Ponder.Tests.Shared;
using static Ponder.Storage.Tests.Office;

namespace Ponder.Storage.Tests.Stores;

/// <summary>These stop their server, so it is not the one that the other classes share.</summary>
public sealed class OutageTests(PostgresServer server) : IClassFixture<PostgresServer>
{
    private const string Reading = "User:ann read Doc:1";

    private static readonly TimeSpan Staleness = TimeSpan.FromSeconds(30);

    private readonly TestDatabase _database = new(server);
    private readonly FakeTimeProvider _time = new(TestEngine.Start);

    [Fact]
    public async Task In_an_outage_changes_fail_and_decisions_go_on_until_the_state_is_stale()
    {
        using var engine = Open(_database.ConnectionString);
        using var other = Open(_database.ConnectionString);
        Assert.Equal(HealthStatus.Healthy, engine.Health.Status);
        server.Stop();

        var error = await Assert.ThrowsAsync<StoreException>(() => engine.Administrator.AddMemberAsync(Bob, "/staff"));
        Assert.False(error.IsOutcomeUnknown);
        Assert.False(engine.Permits("User:bob read Doc:1"));
        await Eventually.True(() => engine.Health.Status == HealthStatus.Degraded);

        _time.Advance(Staleness - TimeSpan.FromSeconds(1));
        Assert.True(engine.Permits(Reading));
        _time.Advance(TimeSpan.FromSeconds(1));
        Assert.False(engine.Permits(Reading));
        Assert.Equal(HealthStatus.Unhealthy, engine.Health.Status);
        Assert.Throws<StoreException>(() => Open(_database.ConnectionString));

        server.Start();
        await engine.Reaches(await other.Administrator.AddMemberAsync(Bob, "/staff"));
        await Eventually.True(() => engine.Health.Status == HealthStatus.Healthy);
        Assert.True(engine.Permits("User:bob read Doc:1"));
    }

    [Fact]
    public async Task The_health_check_says_that_the_database_is_away()
    {
        using var relay = new Relay(server.Port);
        var services = new ServiceCollection().AddLogging().AddSingleton<TimeProvider>(_time);
        services.AddPonder().AddPolicyText(Policies).UsePostgres(_database.Through(relay));
        services.AddHealthChecks().AddPonder();
        await using var provider = services.BuildServiceProvider();
        var health = provider.GetRequiredService<HealthCheckService>();
        Assert.Equal(HealthStatus.Healthy, (await health.CheckHealthAsync()).Status);

        relay.IsMute = true;
        relay.SilenceOpenConnections();
        _time.Advance(Staleness);
        var report = (await health.CheckHealthAsync()).Entries["ponder"];
        Assert.Equal(HealthStatus.Unhealthy, report.Status);
        Assert.Contains("Every request is denied: the store has not been read for 00:00:30", report.Description, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_first_change_after_a_restart_succeeds()
    {
        using var engine = Open(_database.ConnectionString);
        await engine.Administrator.AddMemberAsync(Bob, "/staff");
        server.Restart();

        Assert.Equal(2, await engine.Administrator.RemoveMemberAsync(Bob, "/staff"));
    }

    [Fact]
    public async Task Connections_that_go_silent_make_the_state_stale_and_are_replaced()
    {
        using var relay = new Relay(server.Port);
        using var cutOff = Open(_database.Through(relay) + ";Timeout=2", options => options.ProbeSeconds = 2);
        using var other = Open(_database.ConnectionString);
        relay.IsMute = true;
        relay.SilenceOpenConnections();
        var version = await other.Administrator.RemoveMemberAsync(Ann, "/staff");
        var hanging = cutOff.Administrator.AddMemberAsync(Bob, "/staff");

        _time.Advance(Staleness);
        Assert.False(cutOff.Permits(Reading));
        Assert.False(cutOff.Permits("User:aud audit Doc:1"));
        await Assert.ThrowsAsync<StoreException>(() => hanging);

        relay.IsMute = false;
        await cutOff.Reaches(version);
        await Eventually.True(() => cutOff.Permits("User:aud audit Doc:1"));
        Assert.False(cutOff.Permits(Reading));
    }

    [Fact]
    public async Task A_commit_whose_answer_is_lost_is_found_and_acknowledged()
    {
        using var relay = new Relay(server.Port);
        using var engine = Open(_database.Through(relay));
        relay.CutAtCommit(delivers: true, thenRefuses: false);

        Assert.Equal(1, await engine.Administrator.RemoveMemberAsync(Ann, "/staff"));
        Assert.False(engine.Permits(Reading));
    }

    [Fact]
    public async Task A_commit_that_never_arrived_is_reported_as_not_made()
    {
        using var relay = new Relay(server.Port);
        using var engine = Open(_database.Through(relay));
        relay.CutAtCommit(delivers: false, thenRefuses: false);

        Assert.False((await Assert.ThrowsAsync<StoreException>(() => engine.Administrator.AddMemberAsync(Bob, "/staff"))).IsOutcomeUnknown);
        Assert.False(engine.Permits("User:bob read Doc:1"));
        Assert.Equal(0L, _database.Run("SELECT version FROM ponder.ponder_head"));
    }

    [Fact]
    public async Task A_commit_that_cannot_be_looked_up_is_reported_as_unknown_and_applied_later()
    {
        using var relay = new Relay(server.Port);
        using var engine = Open(_database.Through(relay));
        relay.CutAtCommit(delivers: true, thenRefuses: true);

        Assert.True((await Assert.ThrowsAsync<StoreException>(() => engine.Administrator.RemoveMemberAsync(Ann, "/staff"))).IsOutcomeUnknown);
        relay.Refuses = false;
        await engine.Reaches(1);
        Assert.False(engine.Permits(Reading));
    }

    [Fact]
    public async Task A_commit_in_doubt_takes_effect_by_itself_in_a_store_that_is_not_polled()
    {
        using var relay = new Relay(server.Port);
        using var engine = TestEngine.Of(Policies, People, builder => builder.Recipe.UseStore(_ => Unfollowed.At(_database.Through(relay))), _time);
        relay.CutAtCommit(delivers: true, thenRefuses: true);

        Assert.True((await Assert.ThrowsAsync<StoreException>(() => engine.Administrator.RemoveMemberAsync(Ann, "/staff"))).IsOutcomeUnknown);
        relay.Refuses = false;
        await engine.Reaches(1);
        Assert.False(engine.Permits(Reading));
        await Eventually.True(() => engine.Health.Status == HealthStatus.Healthy);
    }

    [Fact]
    public void A_start_that_takes_longer_than_the_limit_ends_with_a_fresh_state()
    {
        using var other = Open(_database.ConnectionString);
        using var slow = TestEngine.Of(Policies, People, builder => builder.UsePostgres(_database.ConnectionString).Recipe.Parts.Add(_ => Dawdle()), _time);

        Assert.True(slow.Permits("User:aud audit Doc:1"));
        Assert.False(slow.Permits(Reading));

        IAsyncDisposable Dawdle()
        {
            Task.Run(() => other.Administrator.RemoveMemberAsync(Ann, "/staff")).GetAwaiter().GetResult();
            _time.Advance(Staleness);
            return null;
        }
    }

    [Fact]
    public void A_disposed_replica_grows_stale_too()
    {
        var engine = Open(_database.ConnectionString);
        engine.Dispose();
        Assert.True(engine.Permits(Reading));

        _time.Advance(Staleness);
        Assert.False(engine.Permits(Reading));
    }

    private PonderEngine Open(string connectionString, Action<PostgresOptions> configure = null) =>
        TestEngine.Of(Policies, People, builder => builder.UsePostgres(connectionString, configure), _time);
}
