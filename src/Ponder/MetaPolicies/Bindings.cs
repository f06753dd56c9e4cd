using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>The names that an expression can see: the iterator variables, nearest first, and the meta-policy that it belongs to.</summary>
internal sealed record Bindings(MetaFrame? Frame, int Level = -1, Value Value = default, Bindings? Outer = null)
{
    /// <summary>Those of an ordinary policy's scope, to which all that belongs to a request is unknown.</summary>
    public static Bindings None { get; } = new(Frame: null);

    public Value this[int level]
    {
        get
        {
            var found = this;
            while (found is not null && found.Level != level)
            {
                found = found.Outer;
            }

            return found?.Value ?? Value.Unknown;
        }
    }

    public Bindings With(int level, in Value value) => new(Frame, level, value, this);

    /// <summary>With these variables alone, so that the others do not tell equal regions apart.</summary>
    public Bindings Only(int[] levels) => levels.Aggregate(Frame?.Bindings ?? None, (kept, level) => kept.With(level, this[level]));
}
