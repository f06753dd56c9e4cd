using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.Metrics.Testing;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;
using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Hosting;

/// <summary>An activity listener hears every engine in the process, so these run alone.</summary>
[CollectionDefinition(nameof(TelemetryTests), DisableParallelization = true)]
[Collection(nameof(TelemetryTests))]
public sealed class TelemetryTests : IDisposable
{
    private const string Policies = """
        inst auth+ reading { subject /staff; target /docs; action read; }
        inst auth+ counting { subject /staff; target /docs; action count { result = 10 / result; }; }
        inst auth- noShredding { subject /staff; target /docs; action shred; }
        """;

    private readonly FakeTimeProvider _time = new(Start);
    private readonly Sink _sink = new();
    private LogLevel _level = LogLevel.Information;
    private ServiceProvider _provider;

    public void Dispose() => _provider?.Dispose();

    [Fact]
    public void AtInformationOnlyRefusedCallsAreLoggedAndChecksStayQuick()
    {
        var engine = Run();

        engine.Check("User:ann read Doc:1");
        engine.Check("User:ann shred Doc:1");
        Assert.Throws<AccessDeniedException>(() => engine.Authorizer.Demand(Ref("User:ann"), "shred", Ref("Doc:1")));

        Assert.False(engine.Keeper.Authorizer.Observers.Any);
        Assert.Equal(["202 Refused 'shred' by User:ann on Doc:1: deny by /noShredding"], Logs());
    }

    [Fact]
    public void TheLogSaysWhichPartOfARequestIsMissing()
    {
        var engine = Run();

        Assert.Throws<AccessDeniedException>(() => engine.Authorizer.Demand(null, "read", Ref("Doc:1")));

        Assert.StartsWith("202 Refused 'read' by (none) on Doc:1: ", Assert.Single(Logs()), StringComparison.Ordinal);
    }

    [Fact]
    public void AWarningIsLoggedWithItsHint()
    {
        var services = new ServiceCollection().AddFakeLogging();
        services.AddPonder().AddPolicyText("inst auth+ p { subject /; target /link; action go; }").Describe<Uri>(uri => uri.Host, "/links");
        _provider = services.BuildServiceProvider();

        var warning = Assert.Single(_provider.GetRequiredService<IAdministrator>().Warnings);

        Assert.Equal($"{warning} (hint: {warning.Hint})", Assert.Single(_provider.GetFakeLogCollector().GetSnapshot(), record => record.Id.Id == 101).Message);
    }

    [Fact]
    public void TheLogFollowsItsLevel()
    {
        var engine = Run();
        var version = engine.Keeper.Snapshot.Index.Policies.Version;

        _level = LogLevel.Debug;
        _time.Advance(TimeSpan.FromSeconds(1));
        engine.Check("User:ann read Doc:1", new { password = "hunter2" });
        engine.Check("User:ann shred Doc:1");
        _level = LogLevel.Information;
        _time.Advance(TimeSpan.FromSeconds(1));

        Assert.Equal(
            [$"200 User:ann may 'read' on Doc:1: policy /reading, version {version}", $"201 User:ann may not 'shred' on Doc:1: Deny, policy /noShredding, version {version}"],
            Logs());
        Assert.False(engine.Keeper.Authorizer.Observers.Any);
    }

    [Fact]
    public void ACallersTextCannotForgeALine()
    {
        _level = LogLevel.Debug;
        var engine = Run(builder => builder.Configure(options => options.RecordArguments = true).AddAuditSink(_sink));
        _sink.Fails = true;

        Assert.Throws<AccessDeniedException>(() =>
            engine.Authorizer.Demand(new ObjectRef("User", "a\nb"), "re\r\nad\u2028{Target}", new ObjectRef("D\u0085", "\u001b[2J"), new { note = "x\ny" }));

        Assert.Equal(["210", "201", "203", "202"], Logs().Select(line => line[..3]));
        Assert.DoesNotContain(string.Concat(Logs()), letter => char.IsControl(letter) || letter == '\u2028');
        Assert.EndsWith("""{"note":"x\ny"}""", Logs()[2]);
    }

    [Fact]
    public void RecordedArgumentsAreBoundedJson()
    {
        var engine = Run(builder => builder.Configure(options => options.RecordArguments = true).AddAuditSink(_sink));
        List<object> loop = [];
        loop.AddRange(Enumerable.Repeat(loop, 1000));

        engine.Check("User:ann read Doc:1", new { amount = 1.5m, who = Ref("User:bob"), none = (string)null, day = new DateOnly(2026, 1, 2), odd = "\ud800", loop });

        var text = Assert.Single(_sink.Entries).Arguments;
        Assert.StartsWith("""{"amount":1.5,"who":"User:bob","none":null,"day":"2026-01-02",""", text);
        Assert.Equal(51, JsonNode.Parse(text)["loop"].AsArray().Count);
        Assert.InRange(text.Length, 0, 16 << 10);
    }

    [Fact]
    public void ArgumentsThatThrowWhenReadAreRecordedAsNull()
    {
        var engine = Run(builder => builder.Configure(options => options.RecordArguments = true).AddAuditSink(_sink));

        engine.Check("User:ann read Doc:1", new Unreadable());

        Assert.Equal("""{"Sound":1,"List":null,"Map":null}""", Assert.Single(_sink.Entries).Arguments);
    }

    [Fact]
    public async Task TheAuditSinkGetsEachDecisionWithItsPolicyVersion()
    {
        var engine = Run(builder => builder.Services.AddSingleton<IAuditSink>(services => services.GetRequiredService<IAuthorizer>() is null ? null : _sink));
        var version = engine.Keeper.Snapshot.Index.Policies.Version;

        engine.Check("User:ann read Doc:1", new { password = "hunter2" });
        await engine.Administrator.ApplyAsync(new ChangeSet().LoadPolicies("more", "inst refrain no { subject /staff; target /docs; action read; }"), TestContext.Current.CancellationToken);
        engine.Check("User:ann read Doc:1");
        engine.Authorizer.Check(null, "read", Ref("Doc:1"));

        var permit = new AuditEntry { Time = Start, Subject = Ref("User:ann"), Action = "read", Target = Ref("Doc:1"), Outcome = Outcome.Permit, Policy = "/reading", PolicyVersion = version };
        var later = permit with { PolicyVersion = engine.Keeper.Snapshot.Index.Policies.Version };
        Assert.NotEqual(version, later.PolicyVersion);
        Assert.Equal([permit, later with { Outcome = Outcome.Refrain, Policy = "/no" }, later with { Subject = default, Outcome = Outcome.Deny, Policy = null }], _sink.Entries);
    }

    [Theory]
    [InlineData("read")]
    [InlineData("count")]
    public void APermitThatASinkFailsToRecordDoesNotGoAhead(string action)
    {
        var other = new Sink();
        var engine = Run(builder => builder.AddAuditSink(_sink).AddAuditSink(other));
        var calls = 0;
        _sink.Fails = true;

        Assert.IsType<IOException>(Assert.Throws<InvalidOperationException>(() => engine.Check($"User:ann {action} Doc:1")).InnerException);
        Assert.Throws<InvalidOperationException>(() => Invoke(engine, action, () => ++calls));

        Assert.Equal(0, calls);
        Assert.False(engine.Permits("User:ann shred Doc:1"));
        Assert.Equal(3, other.Entries.Count);
    }

    [Fact]
    public void AFilteredCallIsAuditedOnceAndAgainIfItsResultIsWithheld()
    {
        var engine = Run(builder => builder.AddAuditSink(_sink));

        Assert.Equal(5, Invoke(engine, "count", () => 2));
        Assert.Throws<AccessDeniedException>(() => Invoke(engine, "count", () => 0));

        Assert.Equal([Outcome.Permit, Outcome.Permit, Outcome.Deny], _sink.Entries.Select(entry => entry.Outcome));
    }

    [Fact]
    public void ASinkThatAsksForADecisionFailsInsteadOfRecursing()
    {
        var engine = Run(builder => builder.AddAuditSink(_sink));
        _sink.Then = () => engine.Check("User:ann read Doc:1");

        Assert.Throws<InvalidOperationException>(() => engine.Check("User:ann read Doc:1"));
    }

    [Fact]
    public void MetricsReachALateListenerWithBoundedTags()
    {
        var engine = Run();
        var factory = _provider.GetRequiredService<IMeterFactory>();
        using (var decisions = new MetricCollector<long>(factory, "Ponder", "ponder.decisions"))
        {
            Array.ForEach(["User:ann READ_async Doc:1", "User:ann shred Doc:1", "User:x made-up Doc:9"], request => engine.Check(request));

            Assert.Equal(["read permit", "shred deny", "_OTHER deny"], decisions.GetMeasurementSnapshot().Select(m => $"{m.Tags["ponder.action"]} {m.Tags["ponder.outcome"]}"));
            Assert.All(decisions.GetMeasurementSnapshot(), measurement => Assert.Equal(2, measurement.Tags.Count));
        }

        using var policies = new MetricCollector<long>(factory, "Ponder", "ponder.policies");
        policies.RecordObservableInstruments();
        Assert.Equal(3, policies.LastMeasurement.Value);
        Assert.False(engine.Keeper.Authorizer.Observers.Any);
    }

    [Fact]
    public void TracesReachALateListenerWithoutIds()
    {
        var engine = Run();
        List<Activity> stopped = [];
        using (var listener = new ActivityListener())
        {
            listener.ShouldListenTo = source => source.Name == "Ponder";
            listener.Sample = (ref _) => ActivitySamplingResult.AllData;
            listener.ActivityStopped = stopped.Add;
            ActivitySource.AddActivityListener(listener);
            engine.Check("User:ann read Doc:1");
        }

        var activity = Assert.Single(stopped);
        Assert.Equal("ponder.decision", activity.OperationName);
        Assert.Equal(["permit", "read", "User", "Doc", "/reading", engine.Keeper.Snapshot.Index.Policies.Version], activity.Tags.Select(tag => tag.Value));
        Assert.False(engine.Keeper.Authorizer.Observers.Any);
    }

    [Fact]
    public async Task TheHealthCheckReportsTheWorstPart()
    {
        var engine = Run(builder => builder.Services.AddHealthChecks().AddPonder().AddPonder("lenient", HealthStatus.Degraded));
        Assert.Equal((HealthStatus.Healthy, HealthStatus.Healthy, null), await Check());

        engine.Health.Set("store", HealthStatus.Degraded, "Slow.");
        Assert.Equal((HealthStatus.Degraded, HealthStatus.Degraded, "store: Slow."), await Check());

        engine.Health.Set("reload", HealthStatus.Unhealthy, "Broken.");
        Assert.Equal((HealthStatus.Unhealthy, HealthStatus.Degraded, "reload: Broken. store: Slow."), await Check());

        async Task<(HealthStatus, HealthStatus, string)> Check()
        {
            var entries = (await _provider.GetRequiredService<HealthCheckService>().CheckHealthAsync(TestContext.Current.CancellationToken)).Entries;
            return (entries["ponder"].Status, entries["lenient"].Status, entries["ponder"].Description);
        }
    }

    private static int Invoke(PonderEngine engine, string action, Func<int> call) => engine.Authorizer.Invoke(Ref("User:ann"), action, Ref("Doc:1"), call);

    private PonderEngine Run(Action<PonderBuilder> configure = null)
    {
        var services = new ServiceCollection().AddMetrics().AddLogging(logging => logging.AddFakeLogging().AddFilter(level => level >= _level));
        var builder = services.AddPonder().AddPolicyText(Policies).AddDomainsText(Objects("User:ann /staff", "Doc:1 /docs")).Configure(options => options.TimeProvider = _time);
        configure?.Invoke(builder);
        return (_provider = services.BuildServiceProvider()).GetRequiredService<PonderEngine>();
    }

    private List<string> Logs() =>
        [.. _provider.GetFakeLogCollector().GetSnapshot().Where(record => record.Category == "Ponder.Decisions").Select(record => $"{record.Id.Id} {record.Message}")];

    private sealed class Sink : IAuditSink
    {
        public List<AuditEntry> Entries { get; } = [];

        public bool Fails { get; set; }

        public Action Then { get; set; }

        public void Record(AuditEntry entry)
        {
            Entries.Add(Fails ? throw new IOException("The disk is full.") : entry);
            Then?.Invoke();
        }
    }
}
