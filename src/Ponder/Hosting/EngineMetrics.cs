using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Ponder.Administration;
using Ponder.Compilation;
using Ponder.Decisions;

namespace Ponder.Hosting;

/// <summary>The instruments of the meter <c>Ponder</c>. No tag takes its value from a caller, so their number is bounded.</summary>
internal sealed class EngineMetrics : IDisposable
{
    private const string OtherAction = "_OTHER";

    private readonly Meter? _ownMeter;
    private readonly Counter<long> _reloads;

    public EngineMetrics(StateKeeper keeper, IServiceProvider? services)
    {
        var meter = services?.GetService<IMeterFactory>()?.Create(DecisionObservers.SourceName) ?? (_ownMeter = new(DecisionObservers.SourceName));
        Decisions = meter.CreateCounter<long>("ponder.decisions", "{decision}", "Checks and enforced calls that were decided.");
        _reloads = meter.CreateCounter<long>("ponder.reloads", "{reload}", "Attempts to put changed files in force.");

        // A meter lives until it is disposed, and must not keep alive an engine that nobody disposed.
        var weak = new WeakReference<StateKeeper>(keeper);
        meter.CreateObservableUpDownCounter("ponder.policies", () => Measure(weak, now => now.Policies.All.Count), "{policy}", "Loaded policies, composites included.");
        meter.CreateObservableUpDownCounter("ponder.objects", () => Measure(weak, now => now.Directory.Objects.Count), "{object}", "Stored objects.");
    }

    public Counter<long> Decisions { get; }

    public void CountDecision(in DecisionRecord record)
    {
        var action = record.Snapshot.Index.Actions.Find(record.Action) is { Number: not ActionEntry.WildcardNumber } named ? named.Name : OtherAction;
        Decisions.Add(1, new(DecisionTelemetry.OutcomeTag, DecisionTelemetry.NameOf(record.Decision.Outcome)), new(DecisionTelemetry.ActionTag, action));
    }

    public void CountReload(bool succeeded) => _reloads.Add(1, new KeyValuePair<string, object?>("ponder.result", succeeded ? "loaded" : "failed"));

    public void Dispose() => _ownMeter?.Dispose();

    private static Measurement<long>[] Measure(WeakReference<StateKeeper> weak, Func<Snapshot, long> read) => weak.TryGetTarget(out var keeper) ? [new(read(keeper.Snapshot))] : [];
}
