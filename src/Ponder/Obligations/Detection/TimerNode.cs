using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>A timer.</summary>
/// <param name="name">Tells it from the trigger's other timers.</param>
/// <param name="next">Its first instant after a given one, both in UTC ticks.</param>
/// <param name="start">When it was loaded.</param>
/// <param name="width">The number of slots of its trigger.</param>
internal sealed class TimerNode(string name, Func<long, long> next, long start, int width) : AlarmNode([], [])
{
    private long _due = next(start);

    public override long Due => _due;

    public override void Ring() => _due = next(_due);

    public override void Feed(in Stimulus stimulus, List<Occurrence> output)
    {
        if (stimulus.Source == this)
        {
            output.Add(new(new Value[width], stimulus.Now) { Timer = name });
        }
    }
}
