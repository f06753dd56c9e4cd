using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;
using Ponder.Tests.Administration;
using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Hosting;

public sealed class EngineLogTests : IDisposable
{
    private const string Policies = """
        inst auth+ reading { subject /staff; target /docs; action read; }
        inst deleg+ (reading) cover { grantee /temps; valid time.duration("1m"); }
        """;

    private readonly FakeTimeProvider _time = new(Start);
    private readonly ScriptedStore _store = new();
    private readonly ServiceProvider _provider;
    private readonly PonderEngine _engine;

    public EngineLogTests()
    {
        var services = new ServiceCollection().AddLogging(logging => logging.AddFakeLogging());
        services.AddPonder().AddPolicyText(Policies).AddDomainsText(Objects("User:ann /staff", "User:tim /temps", "Doc:1 /docs"))
            .Configure(options => options.TimeProvider = _time).Recipe.UseStore(_ => _store);
        _provider = services.BuildServiceProvider();
        _engine = _provider.GetRequiredService<PonderEngine>();
    }

    private string Version => _engine.Keeper.Snapshot.Index.Policies.Version;

    public void Dispose() => _provider.Dispose();

    [Fact]
    public async Task A_load_is_logged_with_its_count_and_version_and_other_changes_are_not()
    {
        await _engine.Administrator.DisableAsync("/cover");
        await _engine.Administrator.AddMemberAsync(Ref("User:bob"), "/staff");

        var record = Assert.Single(Logs());
        Assert.Equal((100, LogLevel.Information, $"Loaded 2 policies, version {Version}"), (record.Id.Id, record.Level, record.Message));
    }

    [Fact]
    public async Task The_warnings_of_a_load_are_logged_before_it()
    {
        var first = Version;

        await _engine.Administrator.LoadPoliciesAsync("more.pdr", "inst auth- slip { subject /staf; target /docs; action read; }");

        var logs = Logs();
        Assert.Equal([(100, LogLevel.Information), (101, LogLevel.Warning), (100, LogLevel.Information)], logs.Select(record => (record.Id.Id, record.Level)));
        Assert.All(["more.pdr", "PDR0404", "/staf"], part => Assert.Contains(part, logs[1].Message));
        Assert.Equal($"Loaded 3 policies, version {Version}", logs[2].Message);
        Assert.NotEqual(first, Version);
    }

    [Fact]
    public async Task A_failure_to_clear_expired_grants_is_logged_and_tried_again()
    {
        await _engine.Delegations.DelegateAsync("/cover", Ref("User:ann"), Ref("User:tim"));
        _store.WriterFault = new IOException("The disk is full.");

        _time.Advance(TimeSpan.FromMinutes(10));

        var record = Assert.Single(Logs(), record => record.Id.Id == 102);
        Assert.Equal(LogLevel.Warning, record.Level);
        Assert.Contains("The disk is full", record.Exception.Message);
        Assert.Equal(1, _engine.Keeper.Snapshot.Grants.Count);
        Assert.False(_engine.Permits("User:tim read Doc:1"));

        _store.WriterFault = null;
        _time.Advance(TimeSpan.FromMinutes(10));

        Assert.Equal(0, _engine.Keeper.Snapshot.Grants.Count);
    }

    private List<FakeLogRecord> Logs() => [.. _provider.GetFakeLogCollector().GetSnapshot().Where(record => record.Category == "Ponder")];
}
