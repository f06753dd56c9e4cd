using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>
/// Feeds events and the clock to the obligations in force, and queues what fires. Matching takes one short lock on the raiser's
/// thread, so no event is lost or reordered on its way to the counts; all that can be slow happens behind the queue.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "StopAsync releases them, once the queues are drained.")]
internal sealed class ObligationRuntime
{
    private readonly Lock _gate = new();
    private readonly List<Occurrence> _fired = [];
    private readonly ObligationSetup _setup;
    private readonly TimeProvider _time;
    private readonly ObligationReports _reports;
    private readonly FiringRunner _runner;
    private readonly Dispatcher _dispatcher;
    private readonly Agenda _agenda;
    private readonly AccessEvents _accessEvents;
    private readonly Lazy<Task> _stop;
    private volatile Roster _roster = Roster.Empty;
    private PolicyView? _view;
    private RuleIndex? _followed;
    private bool _isStopping;

    public ObligationRuntime(ObligationSetup setup)
    {
        _setup = setup;
        _time = setup.Time;
        _reports = new(setup.Logger, setup.Meters, _time);
        _runner = new(setup, _reports, new(_time, setup.Options.HandlerTimeout));
        _dispatcher = new(setup.Options, _runner.RunAsync);
        _agenda = new(_time, () => FireDue(hasWoken: true));
        _accessEvents = new(this);
        _stop = new(DrainAsync);
    }

    private long Now => _time.GetUtcNow().UtcTicks;

    public bool ListensFor(string key) => _roster.AudienceOf(key) is not null;

    public void Follow(Snapshot snapshot)
    {
        lock (_gate)
        {
            if (_view?.Policies != snapshot.Index.Policies)
            {
                _view = new(snapshot, _setup.Authorizer);
            }

            _view.Follow(snapshot);
            if (_followed == snapshot.Index || _isStopping)
            {
                return;
            }

            var now = Now;
            CatchUp(now);
            var timers = new TimerSettings(now, snapshot.Clock.Zone, CountsFromEpoch: _setup.Arbiter is not null);
            var before = _roster;
            (_roster, _followed) = (before.Next(snapshot, _view, trigger => new(trigger, timers, _setup.Options.MaxOccurrences)), snapshot.Index);
            foreach (var obligation in before.All.Union(_roster.All))
            {
                _agenda.Update(obligation);
            }

            _setup.Authorizer.Observers.Set(_accessEvents, ListensFor(AccessEvents.Denied) || ListensFor(AccessEvents.Permitted));
            _agenda.Arm(now);
        }
    }

    /// <summary>Returns whether nothing was dropped.</summary>
    public bool Raise(string key, Value[] arguments)
    {
        var batch = new Batch { Cause = _runner.CurrentCause };
        Offer(key, arguments, ref batch);
        return !batch.HasDrops;
    }

    public async ValueTask<bool> RaiseAsync(string key, Value[] arguments, Completion? completion, CancellationToken cancellationToken)
    {
        cancellationToken.ThrowIfCancellationRequested();

        // A handler that waited for room might be holding the very place that it waits for.
        var cause = _runner.CurrentCause;
        var batch = new Batch { Cause = cause, Completion = completion, CanWait = cause is not { IsRunning: true } };
        while (Offer(key, arguments, ref batch) is { } room)
        {
            await room.WaitAsync(cancellationToken).ConfigureAwait(false);
        }

        return !batch.HasDrops;
    }

    public Task WhenIdleAsync()
    {
        FireDue(hasWoken: false);
        return _dispatcher.WhenIdle();
    }

    public void RefuseHandlers(string method)
    {
        if (_runner.CurrentCause is { IsRunning: true } cause)
        {
            throw new InvalidOperationException($"A handler of {cause.Obligation} called {method}, and could end up waiting for itself. Call Raise instead.");
        }
    }

    public Task StopAsync() => _stop.Value;

    /// <summary>Raises the event and returns null or, if the raiser can wait and a queue is full, returns what to wait for.</summary>
    private Task? Offer(string key, Value[] arguments, ref Batch batch)
    {
        if (_roster.AudienceOf(key)?.Accepts(arguments) != true)
        {
            return null;
        }

        lock (_gate)
        {
            var now = Now;
            CatchUp(now);
            var audience = _roster.AudienceOf(key)?.Obligations ?? [];
            var room = batch.CanWait && !_isStopping ? FirstWait(audience) : null;
            foreach (var obligation in room is null ? audience : [])
            {
                // What the last actions set off is drained with them.
                if (_isStopping && batch.Cause is not { IsRunning: true })
                {
                    Drop(obligation, DropReason.Stopped, ref batch);
                }
                else
                {
                    Feed(obligation, new(key, arguments, now), ref batch);
                }
            }

            _agenda.Arm(now);
            return room;
        }
    }

    private Task? FirstWait(ActiveObligation[] audience)
    {
        foreach (var obligation in audience)
        {
            if (_dispatcher.WaitForRoom(obligation.Lane) is { } room)
            {
                return room;
            }
        }

        return null;
    }

    private void FireDue(bool hasWoken)
    {
        lock (_gate)
        {
            if (hasWoken)
            {
                _agenda.Woke();
            }

            var now = Now;
            CatchUp(now);
            _agenda.Arm(now);
        }
    }

    // Also before each event, so that a late timer cannot let an event overtake what fell due before it.
    private void CatchUp(long now)
    {
        var batch = new Batch();
        while (_agenda.FirstDue(now) is { } obligation)
        {
            Feed(obligation, obligation.Detector.Ring(), ref batch);
        }
    }

    private void Feed(ActiveObligation obligation, in Stimulus stimulus, ref Batch batch)
    {
        _fired.Clear();
        var forgotten = obligation.Detector.Feed(stimulus, _fired);
        _agenda.Update(obligation);
        for (var i = 0; i < _fired.Count; i++)
        {
            Queue(obligation, _fired[i], stimulus, ref batch);
        }

        if (forgotten > 0)
        {
            _reports.Dropped(obligation.Name, DropReason.StateFull, forgotten);
        }
    }

    private void Queue(ActiveObligation obligation, Occurrence occurrence, in Stimulus stimulus, ref Batch batch)
    {
        var cause = new Cause(obligation.Name, batch.Cause, batch.Completion ?? batch.Cause?.Completion);
        if (cause.Depth > _setup.Options.MaxDepth)
        {
            batch.HasDrops = true;
            _reports.Looped(cause);
        }
        else if (!batch.CanWait && _dispatcher.IsFull(obligation.Lane))
        {
            Drop(obligation, DropReason.QueueFull, ref batch);
        }
        else
        {
            var firing = new Firing(obligation, occurrence, new(stimulus.Now, TimeSpan.Zero), isDue: stimulus.Source is AlarmNode, cause);
            batch.Last = _dispatcher.Enqueue(firing, _setup.StandIn is null ? obligation.OrderOf(occurrence) : ActiveObligation.OneOrder, batch.Last);
        }
    }

    private void Drop(ActiveObligation obligation, DropReason reason, ref Batch batch)
    {
        batch.HasDrops = true;
        _reports.Dropped(obligation.Name, reason, 1);
    }

    private async Task DrainAsync()
    {
        lock (_gate)
        {
            CatchUp(Now);
            _isStopping = true;
            _agenda.Dispose();
        }

        try
        {
            await _dispatcher.WhenIdle().WaitAsync(_setup.Options.DrainTimeout, _time).ConfigureAwait(false);
        }
        catch (TimeoutException)
        {
            // Cancels what is running; what is queued is then dropped at once.
            _runner.Watchdog.Dispose();
            await _dispatcher.WhenIdle().ConfigureAwait(false);
        }

        lock (_gate)
        {
            _setup.Authorizer.Observers.Set(_accessEvents, listens: false);
            foreach (var obligation in _roster.All.Where(obligation => obligation.Detector.WaitingDelays > 0))
            {
                _reports.Dropped(obligation.Name, DropReason.Stopped, obligation.Detector.WaitingDelays);
            }
        }

        _runner.Watchdog.Dispose();
        _reports.Dispose();
    }

    /// <summary>The firings of one event, or of one look at the clock. They run one after the other.</summary>
    private struct Batch
    {
        public Cause? Cause;
        public Completion? Completion;
        public bool CanWait;
        public Ticket? Last;
        public bool HasDrops;
    }
}
