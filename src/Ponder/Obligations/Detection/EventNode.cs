using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>Something that happened: an event that was raised, or an alarm that fell due.</summary>
/// <param name="Source">The event's key, or the <see cref="AlarmNode"/>.</param>
/// <param name="Arguments">The event's arguments.</param>
/// <param name="Now">When, in UTC ticks.</param>
internal readonly record struct Stimulus(object Source, Value[] Arguments, long Now);

/// <summary>A running part of a trigger.</summary>
/// <param name="bound">The names that each of its occurrences binds.</param>
/// <param name="visible">The names that any of them may bind.</param>
internal abstract class EventNode(int[] bound, int[] visible)
{
    public int[] Bound => bound;

    public int[] Visible => visible;

    /// <summary>Those of <see cref="Bound"/> on which it correlates.</summary>
    public virtual int[] Correlated => bound;

    /// <summary>Appends the occurrences that <paramref name="stimulus"/> completes, leaving alone what <paramref name="output"/> already holds.</summary>
    public abstract void Feed(in Stimulus stimulus, List<Occurrence> output);

    /// <summary>The preferred names that it always binds or, if there are none, all that it does.</summary>
    protected int[] BoundAmong(IEnumerable<int> preferred) => preferred.Intersect(bound).ToArray() is { Length: > 0 } among ? among : bound;
}

/// <summary>A part that the clock completes.</summary>
internal abstract class AlarmNode(int[] bound, int[] visible) : EventNode(bound, visible)
{
    public const long Never = long.MaxValue;

    /// <summary>When it next falls due, in UTC ticks.</summary>
    public abstract long Due { get; }

    /// <summary>Moves past what is due, and keeps it for the stimulus that follows.</summary>
    public abstract void Ring();

    public static long After(long ticks, TimeSpan span) => span.Ticks < DateTimeOffset.MaxValue.UtcTicks - ticks ? ticks + span.Ticks : Never;
}
