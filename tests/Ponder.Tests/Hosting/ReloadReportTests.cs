using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.Metrics.Testing;
using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Hosting;

[Collection(nameof(TelemetryTests))]
public sealed class ReloadReportTests : IDisposable
{
    private readonly string _root = Directory.CreateTempSubdirectory("ponder-").FullName;
    private readonly ServiceProvider _provider;
    private readonly PonderEngine _engine;

    public ReloadReportTests()
    {
        File.WriteAllText(PolicyFile, Permit("read"));
        var services = new ServiceCollection().AddMetrics();
        services.AddPonder(PolicyFile).AddDomainsText(Objects("User:ann /staff", "Doc:1 /docs"));
        _engine = (_provider = services.BuildServiceProvider()).GetRequiredService<PonderEngine>();
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    private string PolicyFile => Path.Combine(_root, "main.pdr");

    public void Dispose()
    {
        _provider.Dispose();
        Directory.Delete(_root, recursive: true);
    }

    [Fact]
    public async Task EachReloadIsCountedAndTraced()
    {
        using var reloads = new MetricCollector<long>(_provider.GetRequiredService<IMeterFactory>(), "Ponder", "ponder.reloads");
        List<Activity> traced = [];
        using var listener = new ActivityListener { ShouldListenTo = source => source.Name == "Ponder", ActivityStopped = traced.Add };
        listener.Sample = (ref _) => ActivitySamplingResult.AllData;
        ActivitySource.AddActivityListener(listener);

        Assert.False(await _engine.ReloadAsync(Token));
        await File.WriteAllTextAsync(PolicyFile, Permit("write"), Token);
        Assert.True(await _engine.ReloadAsync(Token));
        await File.WriteAllTextAsync(PolicyFile, "", Token);
        await Assert.ThrowsAsync<PolicyException>(() => _engine.ReloadAsync(Token));

        Assert.Equal(["1 loaded", "1 failed"], reloads.GetMeasurementSnapshot().Select(reload => $"{reload.Value} {reload.Tags["ponder.result"]}"));
        Assert.Equal(["ponder.reload Unset", "ponder.reload Error"], traced.Select(activity => $"{activity.OperationName} {activity.Status}"));
        Assert.Equal(_engine.Keeper.Snapshot.Index.Policies.Version, traced[0].GetTagItem("ponder.policy.version"));
        Assert.Contains("PDR0470", traced[1].StatusDescription, StringComparison.Ordinal);
    }

    [Fact]
    public void StoredObjectsAreCounted()
    {
        using var objects = new MetricCollector<long>(_provider.GetRequiredService<IMeterFactory>(), "Ponder", "ponder.objects");
        objects.RecordObservableInstruments();
        Assert.Equal(2, objects.LastMeasurement.Value);
    }

    [Fact]
    public async Task AFileThatDiffersAtEveryReadIsRefusedUntilItStandsStill()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs mkfifo.");
        string[] versions = [.. Enumerable.Range(0, 13).Select(i => Path.Combine(_root, $"version{i}"))];
        using (var mkfifo = Process.Start("mkfifo", versions[..^1]))
        {
            await mkfifo.WaitForExitAsync(Token);
        }

        await File.WriteAllTextAsync(versions[^1], Permit("write"), Token);
        File.Move(versions[0], PolicyFile, overwrite: true);
        var writing = Task.Factory.StartNew(() => Array.ForEach(versions[1..], ReplaceWhileRead), Token, TaskCreationOptions.LongRunning, TaskScheduler.Default);

        var error = await Assert.ThrowsAsync<PolicyException>(() => _engine.ReloadAsync(Token));
        Assert.Equal("PDR0471", Assert.Single(error.Diagnostics).Code);
        Assert.True(_engine.Permits("User:ann read Doc:1"));

        Assert.True(await _engine.ReloadAsync(Token));
        Assert.True(_engine.Permits("User:ann write Doc:1"));
        await writing;
    }

    private static string Permit(string action) => $"inst auth+ p {{ subject /staff; target /docs; action {action}; }}";

    // Opening a pipe waits for its reader, so the next version is in place before each read ends, with no race.
    private void ReplaceWhileRead(string next)
    {
        using var pipe = new StreamWriter(new FileStream(PolicyFile, FileMode.Open, FileAccess.Write, FileShare.ReadWrite));
        File.Move(next, PolicyFile, overwrite: true);
        pipe.Write(Permit(Path.GetFileName(next)));
    }
}
