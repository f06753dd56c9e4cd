using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace Ponder.Obligations;

/// <summary>Counts and logs what obligations do. What traffic can cause without limit is logged once in a while, with a running total. It never throws.</summary>
internal sealed class ObligationReports : IDisposable
{
    private const string MeterName = "Ponder";
    private const string PolicyTag = "ponder.policy.name";

    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(10);

    private readonly ConcurrentDictionary<(string Obligation, string What), Tally> _tallies = new();
    private readonly ILogger _logger;
    private readonly TimeProvider _time;
    private readonly Meter? _ownMeter;
    private readonly Counter<long> _firings;
    private readonly Counter<long> _actions;
    private readonly Counter<long> _dropped;

    public ObligationReports(ILogger logger, IMeterFactory? meters, TimeProvider time)
    {
        _logger = logger;
        _time = time;
        var meter = meters?.Create(MeterName) ?? (_ownMeter = new(MeterName));
        _firings = meter.CreateCounter<long>("ponder.obligation.firings", "{firing}", "Firings of obligations that were acted on.");
        _actions = meter.CreateCounter<long>("ponder.obligation.actions", "{action}", "Actions that obligations attempted, by outcome.");
        _dropped = meter.CreateCounter<long>("ponder.obligation.dropped", "{item}", "Firings, events and remembered occurrences that were dropped, by reason.");
    }

    public void Fired(string obligation) => Count(_firings, 1, [new(PolicyTag, obligation)]);

    public void Attempted(string obligation, ActionOutcome outcome) => Count(_actions, 1, [new(PolicyTag, obligation), new("ponder.outcome", outcome.Text())]);

    public void Dropped(string obligation, DropReason reason, int count)
    {
        if (CountDrop(obligation, reason, count) is { } total)
        {
            LogDrops(obligation, total, reason.Phrase());
        }
    }

    public void Looped(Cause loop)
    {
        if (CountDrop(loop.Obligation, DropReason.Loop, 1) is { } total)
        {
            Log((loop, total), static (logger, state) => ObligationLog.Looped(logger, state.loop, state.total));
        }
    }

    public void ClaimFailed(string obligation, DateTimeOffset due, Exception error)
    {
        if (CountDrop(obligation, DropReason.Unclaimed, 1) is not null)
        {
            Log((obligation, due, error), static (logger, state) => ObligationLog.ClaimFailed(logger, state.obligation, state.due, state.error));
        }
    }

    public void Idle(string obligation, string reason)
    {
        if (Add(obligation, reason, 1, isDrop: false) is { } total)
        {
            Log((obligation, reason, total), static (logger, state) => ObligationLog.Idle(logger, state.obligation, state.reason, state.total));
        }
    }

    public void Failed(string obligation, ObjectRef subject, ActionFailure failure, bool isCaught) => Log((obligation, subject, failure, isCaught), static (logger, state) =>
    {
        var (who, failed) = (Values.ValueText.OneLine(state.subject.ToString()), state.failure);
        var (on, reason) = (Values.ValueText.OneLine(failed.On.ToString()), Values.ValueText.OneLine(failed.Reason));
        if (state.isCaught)
        {
            ObligationLog.Caught(logger, state.obligation, who, failed.Action, on, reason, failed.Error);
        }
        else
        {
            ObligationLog.Failed(logger, state.obligation, who, failed.Action, on, reason, failed.Error);
        }
    });

    public void Broke(string obligation, Exception error) => Log((obligation, error), static (logger, state) => ObligationLog.Broke(logger, state.obligation, state.error));

    /// <summary>Logs the drops that were passed over in a quiet time.</summary>
    public void Dispose()
    {
        foreach (var ((obligation, what), tally) in _tallies.Where(entry => entry.Value.IsDrop && entry.Value.Total > entry.Value.Logged))
        {
            LogDrops(obligation, tally.Total, what);
        }

        _ownMeter?.Dispose();
    }

    private static void Count(Counter<long> counter, long count, ReadOnlySpan<KeyValuePair<string, object?>> tags)
    {
        try
        {
            counter.Add(count, tags);
        }
        catch (Exception)
        {
            // A broken listener must not stop an obligation, nor fail whoever raised its event.
        }
    }

    private void Log<T>(T state, Action<ILogger, T> write)
    {
        try
        {
            write(_logger, state);
        }
        catch (Exception)
        {
            // Nor must a broken logger, and there is nowhere left to say so.
        }
    }

    private void LogDrops(string obligation, long total, string what) =>
        Log((obligation, total, what), static (logger, state) => ObligationLog.Dropped(logger, state.obligation, state.total, state.what));

    private long? CountDrop(string obligation, DropReason reason, int count)
    {
        Count(_dropped, count, [new(PolicyTag, obligation), new("ponder.reason", reason.Tag())]);
        return Add(obligation, reason.Phrase(), count, isDrop: true);
    }

    /// <summary>The new total, if it is time to log it.</summary>
    private long? Add(string obligation, string what, int count, bool isDrop)
    {
        var tally = _tallies.GetOrAdd((obligation, what), static (_, isDrop) => new() { IsDrop = isDrop }, isDrop);
        lock (tally)
        {
            tally.Total += count;
            if (tally.Logged > 0 && _time.GetElapsedTime(tally.LoggedAt) < QuietTime)
            {
                return null;
            }

            tally.LoggedAt = _time.GetTimestamp();
            return tally.Logged = tally.Total;
        }
    }

    private sealed class Tally
    {
        public bool IsDrop { get; init; }

        public long Total { get; set; }

        public long Logged { get; set; }

        public long LoggedAt { get; set; }
    }
}
