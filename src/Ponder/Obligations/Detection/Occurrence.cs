using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>One occurrence of a part of a trigger. It has one owner at a time, who may change it.</summary>
/// <param name="names">The values of the trigger's names, by slot. A name that it does not bind is unknown.</param>
/// <param name="time">When it occurred, in UTC ticks.</param>
internal sealed class Occurrence(Value[] names, long time)
{
    public Value[] Names => names;

    /// <summary>When the oldest event in it occurred; while it waits out a delay, when that ends.</summary>
    public long Time { get; set; } = time;

    /// <summary>Names its timer if it is made of timers alone, so that every replica sees it too.</summary>
    public string? Timer { get; set; }

    /// <summary>How many equal occurrences it stands for.</summary>
    public int Count { get; set; } = 1;

    /// <summary>Its place in each index of the store that holds it, if one does.</summary>
    public LinkedListNode<Occurrence>[]? Places { get; set; }

    /// <summary>The same event as the other side of an <c>&amp;&amp;</c> holds it. Using up one uses up both.</summary>
    public Occurrence? Twin { get; set; }

    /// <summary>Whether the names that both bind have equal values.</summary>
    public bool Agrees(Occurrence other)
    {
        for (var slot = 0; slot < names.Length; slot++)
        {
            if (names[slot].Kind != ValueKind.Unknown && other.Names[slot].Kind != ValueKind.Unknown && !Correlation.Same(names[slot], other.Names[slot]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Takes in an earlier occurrence that agrees with it.</summary>
    public void Absorb(Occurrence earlier)
    {
        for (var slot = 0; slot < names.Length; slot++)
        {
            if (names[slot].Kind == ValueKind.Unknown)
            {
                names[slot] = earlier.Names[slot];
            }
        }

        Time = Math.Min(Time, earlier.Time);
        Timer = earlier.Timer is null ? null : Timer;
    }
}
