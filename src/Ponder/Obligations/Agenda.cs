namespace Ponder.Obligations;

/// <summary>Orders obligations by what they next have due, and keeps one timer set for the first. Its owner's lock guards it.</summary>
internal sealed class Agenda(TimeProvider time, Action wake) : IDisposable
{
    // A timer counts elapsed time, so only waking now and then shows that the wall clock has jumped.
    private const long LongestSleep = TimeSpan.TicksPerMinute;

    private readonly SortedSet<ActiveObligation> _scheduled = new(Comparer<ActiveObligation>.Create(static (a, b) =>
        a.ScheduledFor != b.ScheduledFor ? a.ScheduledFor.CompareTo(b.ScheduledFor) : string.CompareOrdinal(a.Name, b.Name)));

    private ITimer? _timer;
    private long _firstDue = AlarmNode.Never;
    private long _wakesAt = AlarmNode.Never;
    private bool _isDisposed;

    /// <summary>The obligation that has been due the longest; of several, the first by name.</summary>
    public ActiveObligation? FirstDue(long now) => _firstDue <= now && !_isDisposed ? _scheduled.Min : null;

    public void Update(ActiveObligation obligation)
    {
        var due = obligation.IsWithdrawn ? AlarmNode.Never : obligation.Detector.NextDue;
        if (due == obligation.ScheduledFor)
        {
            return;
        }

        _scheduled.Remove(obligation);
        obligation.ScheduledFor = due;
        if (due != AlarmNode.Never)
        {
            _scheduled.Add(obligation);
        }

        _firstDue = _scheduled.Min?.ScheduledFor ?? AlarmNode.Never;
    }

    /// <summary>Notes that the timer has gone off.</summary>
    public void Woke() => _wakesAt = AlarmNode.Never;

    /// <summary>Sets the timer, unless it will go off in time already.</summary>
    public void Arm(long now)
    {
        if (_firstDue >= _wakesAt || _isDisposed)
        {
            return;
        }

        var sleep = Math.Clamp(_firstDue - now, 1, LongestSleep);
        _wakesAt = Math.Min(_firstDue, now + sleep);
        (_timer ??= Timers.CreateDetached(time, wake)).Change(Timers.RoundedUp(sleep), Timeout.InfiniteTimeSpan);
    }

    public void Dispose()
    {
        _isDisposed = true;
        _timer?.Dispose();
    }
}
