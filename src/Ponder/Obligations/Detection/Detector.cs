using Ponder.Model;

namespace Ponder.Obligations;

/// <summary>The event state of one obligation. It is not safe for several threads.</summary>
/// <param name="trigger">What it waits for.</param>
/// <param name="timers">How its timers count.</param>
/// <param name="mostRemembered">How many occurrences it may hold.</param>
internal sealed class Detector(EventPattern trigger, TimerSettings timers, int mostRemembered)
{
    private readonly TriggerParts _parts = new(trigger, timers);
    private int[]? _orderSlots;

    public EventPattern Trigger => trigger;

    public IReadOnlyList<RaisedNode> Raised => _parts.Raised;

    /// <summary>The first name on which it correlates, if it has any. Firings that agree on it run in order.</summary>
    public int[] OrderSlots => _orderSlots ??= [.. _parts.Root.Correlated.Take(1)];

    public long NextDue => NextAlarm()?.Due ?? AlarmNode.Never;

    public int WaitingDelays => _parts.Alarms.OfType<DelayNode>().Sum(delay => delay.Waiting);

    /// <summary>Takes what is next due, to be fed.</summary>
    public Stimulus Ring()
    {
        var alarm = NextAlarm()!;
        var stimulus = new Stimulus(alarm, [], alarm.Due);
        alarm.Ring();
        return stimulus;
    }

    /// <summary>Fills an empty list with the trigger's occurrences, and returns how many earlier ones it dropped for want of room.</summary>
    public int Feed(in Stimulus stimulus, List<Occurrence> fired)
    {
        foreach (var store in _parts.Stores)
        {
            store.ForgetExpired(stimulus.Now);
        }

        // First, so that in 'ping + "5m" unless ping' each ping ends the last wait and begins the next.
        foreach (var cancellation in _parts.Cancellations)
        {
            cancellation.Feed(stimulus, fired);
        }

        _parts.Root.Feed(stimulus, fired);
        return Trim();
    }

    private AlarmNode? NextAlarm()
    {
        AlarmNode? next = null;
        foreach (var alarm in _parts.Alarms)
        {
            next = next is null || alarm.Due < next.Due ? alarm : next;
        }

        return next;
    }

    private int Trim()
    {
        for (var dropped = 0; ; dropped++)
        {
            var total = 0;
            OccurrenceStore? largest = null;
            foreach (var store in _parts.Stores)
            {
                total += store.Count;
                largest = largest is null || store.Count > largest.Count ? store : largest;
            }

            if (total <= mostRemembered)
            {
                return dropped;
            }

            largest!.Remove(largest.Oldest!);
        }
    }
}
