using Microsoft.Extensions.Diagnostics.HealthChecks;
using Ponder.Administration;

namespace Ponder.Hosting;

/// <summary>
/// Reports the health of a source of state, and denies every request once the source has not been heard from for too long.
/// A timer does that, whatever a connection is doing. It outlives the engine, whose last state grows stale like any other.
/// </summary>
internal sealed class StalenessWatch
{
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(30);

    private readonly StateKeeper _keeper;
    private readonly EngineHealth _health;
    private readonly string _part;
    private readonly string _source;
    private readonly TimeSpan _limit;
    private readonly Action<bool> _changed;
    private readonly Lock _gate = new();
    private readonly ITimer _timer;
    private long _confirmed = long.MinValue;
    private bool _isStale;
    private (HealthStatus Status, string? Message) _report = (HealthStatus.Healthy, null);

    /// <param name="keeper">Holds the state.</param>
    /// <param name="health">Takes the reports.</param>
    /// <param name="part">The name that health is reported under.</param>
    /// <param name="source">The source, as a denial's explanation calls it.</param>
    /// <param name="limit">How long is too long; it may be infinite.</param>
    /// <param name="changed">Told when the state has become stale (true), or fresh again.</param>
    public StalenessWatch(StateKeeper keeper, EngineHealth health, string part, string source, TimeSpan limit, Action<bool> changed)
    {
        (_keeper, _health, _part, _source, _limit, _changed) = (keeper, health, part, source, limit, changed);
        using var unflowed = ExecutionContext.IsFlowSuppressed() ? null : (IDisposable)ExecutionContext.SuppressFlow();
        _timer = keeper.Settings.Clock.Time.CreateTimer(_ => Review(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    /// <summary>The engine has all that the source had at that timestamp. Returns whether that ends a failure.</summary>
    public bool Confirm(long timestamp, string? warning = null)
    {
        lock (_gate)
        {
            var wasFailing = _report.Status != HealthStatus.Healthy;
            _confirmed = Math.Max(_confirmed, timestamp);
            _report = (warning is null ? HealthStatus.Healthy : HealthStatus.Degraded, warning);
            Review();
            return wasFailing;
        }
    }

    /// <summary>Reports a failure until the next confirmation. Returns whether it differs from the last report.</summary>
    public bool Fail(HealthStatus status, string message)
    {
        lock (_gate)
        {
            var isNews = _report != (status, message);
            _report = (status, message);
            Review();
            return isNews;
        }
    }

    private void Review()
    {
        lock (_gate)
        {
            var wasStale = _isStale;
            if (_limit != Timeout.InfiniteTimeSpan && _confirmed != long.MinValue)
            {
                var left = _limit - _keeper.Settings.Clock.Time.GetElapsedTime(_confirmed);
                _isStale = left <= TimeSpan.Zero;
                _timer.Change(_isStale ? Timeout.InfiniteTimeSpan : left < LongestTimer ? TimeSpan.FromMilliseconds(Math.Ceiling(left.TotalMilliseconds)) : LongestTimer, Timeout.InfiniteTimeSpan);
            }

            var reason = _isStale ? $"{_source} has not been read for {_limit:c}" : null;
            _keeper.SetUnavailable(this, reason);
            _health.Set(
                _part, _isStale ? HealthStatus.Unhealthy : _report.Status, _isStale ? $"Every request is denied: {reason}. {_report.Message}".TrimEnd() : _report.Message);
            if (_isStale != wasStale)
            {
                _changed(_isStale);
            }
        }
    }
}
