using System.Globalization;
using Ponder.Model;

namespace Ponder.Obligations;

/// <summary>Builds the running parts of one trigger.</summary>
internal sealed class TriggerParts
{
    private readonly Dictionary<EventPattern, TimerNode> _timers = [];
    private readonly TimerSettings _settings;
    private readonly int _width;

    public TriggerParts(EventPattern trigger, TimerSettings settings)
    {
        _settings = settings;
        _width = Within(trigger).OfType<RaisedEvent>().SelectMany(raised => raised.Arguments).Max(argument => argument.Slot + 1) ?? 0;
        Root = Build(trigger, OccurrenceStore.Forever);
    }

    public EventNode Root { get; }

    public List<RaisedNode> Raised { get; } = [];

    public List<AlarmNode> Alarms { get; } = [];

    public List<OccurrenceStore> Stores { get; } = [];

    /// <summary>The innermost first.</summary>
    public List<Cancellation> Cancellations { get; } = [];

    private static IEnumerable<EventPattern> Within(EventPattern pattern) => Children(pattern).SelectMany(Within).Prepend(pattern);

    private static EventPattern[] Children(EventPattern pattern) => pattern switch
    {
        RepeatedEvent repeated => [repeated.Event],
        SequenceEvent sequence => [sequence.First, sequence.Then],
        BothEvent both => [both.Left, both.Right],
        EitherEvent either => [either.Left, either.Right],
        DelayedEvent delayed => [delayed.Event],
        WithinEvent within => [within.Event],
        UnlessEvent unless => [unless.Event, unless.Cancel],
        NamedEvent named => [named.Event],
        _ => [],
    };

    // A window has no node of its own: it passes down to the stores beneath it.
    private EventNode Build(EventPattern pattern, long window) => pattern switch
    {
        RaisedEvent raised => BuildRaised(raised),
        RepeatedEvent repeated => BuildRepeat(repeated.Count, Build(repeated.Event, window), window),
        SequenceEvent sequence => BuildJoin(Build(sequence.First, window), Build(sequence.Then, window), window, inAnyOrder: false),
        BothEvent both => BuildJoin(Build(both.Left, window), Build(both.Right, window), window, inAnyOrder: true),
        EitherEvent either => new EitherNode(Build(either.Left, window), Build(either.Right, window)),
        DelayedEvent delayed => BuildDelay(Build(delayed.Event, window), delayed.Delay),
        WithinEvent within => Build(within.Event, Math.Min(window, within.Window.Ticks)),
        UnlessEvent unless => BuildUnless(unless, window),
        NamedEvent named => new NamedNode(Build(named.Event, window), [.. named.ShownSlots]),
        IntervalTimer every => BuildTimer(every, string.Create(CultureInfo.InvariantCulture, $"every {every.Interval:c}"), after => NextInterval(after, every.Interval)),
        CalendarTimer calendar => BuildTimer(calendar, $"cron {calendar.Cron}", new CalendarSchedule(calendar.Cron, _settings.Zone).Next),
        _ => throw new InvalidOperationException($"A {pattern.GetType().Name} cannot be detected."),
    };

    private RaisedNode BuildRaised(RaisedEvent raised)
    {
        Raised.Add(new(raised, [.. raised.Arguments.Select(argument => argument.Slot).OfType<int>().Distinct()], _width));
        return Raised[^1];
    }

    private EventNode BuildRepeat(int count, EventNode inner, long window) => count <= 1 ? inner : new RepeatNode(count, inner, StoreOf(inner, window));

    private JoinNode BuildJoin(EventNode first, EventNode second, long window, bool inAnyOrder) =>
        new(first, second, StoreOf(first, window), inAnyOrder ? StoreOf(second, window) : null);

    private EventNode BuildDelay(EventNode inner, TimeSpan delay)
    {
        if (delay <= TimeSpan.Zero)
        {
            return inner;
        }

        Alarms.Add(new DelayNode(inner, delay, StoreOf(inner, OccurrenceStore.Forever)));
        return Alarms[^1];
    }

    private EventNode BuildUnless(UnlessEvent unless, long window)
    {
        var storesBefore = Stores.Count;
        var guarded = Build(unless.Event, window);
        OccurrenceStore[] stores = [.. Stores.Skip(storesBefore)];
        var cancel = Build(unless.Cancel, window);
        Cancellations.Add(new(cancel, stores));
        return guarded;
    }

    // A timer that is written twice is one timer.
    private TimerNode BuildTimer(EventPattern pattern, string name, Func<long, long> next)
    {
        if (!_timers.TryGetValue(pattern, out var timer))
        {
            Alarms.Add(timer = _timers[pattern] = new(name, next, _settings.Start, _width));
        }

        return timer;
    }

    private long NextInterval(long after, TimeSpan interval)
    {
        var origin = _settings.CountsFromEpoch ? DateTimeOffset.UnixEpoch.UtcTicks : _settings.Start;
        return AlarmNode.After(after - ((((after - origin) % interval.Ticks) + interval.Ticks) % interval.Ticks), interval);
    }

    private OccurrenceStore StoreOf(EventNode source, long window)
    {
        Stores.Add(new(source.Bound, window));
        return Stores[^1];
    }
}

/// <summary>How a trigger's timers count.</summary>
/// <param name="Start">When it came into force, in UTC ticks.</param>
/// <param name="Zone">The zone of its calendar timers.</param>
/// <param name="CountsFromEpoch">Whether <c>timer.every</c> counts from the Unix epoch rather than from the start.</param>
internal readonly record struct TimerSettings(long Start, TimeZoneInfo Zone, bool CountsFromEpoch);
