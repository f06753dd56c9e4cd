using Ponder.Cli.Solving;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>The ranges to which a formula confines its variables: a quick way to tell that two policies cannot meet, without the solver.</summary>
internal readonly struct Bounds
{
    private readonly Bound[] _bounds;

    public Bounds(Formula formula) => _bounds =
    [
        .. from test in (formula is Junction { IsAll: true } all ? all.Parts : [formula]).OfType<ValueTest>()
           where test.Hull is not null && !test.Allowed.Has(Truth.False)
           select new Bound((test.Variable.Number << 4) | (int)test.Hull!.Value.Kind, test.Hull.Value.Low, test.Hull.Value.High, test.Allowed == Truths.True),
    ];

    public static Bounds None { get; } = new(Formula.True);

    public ReadOnlySpan<Bound> Each => _bounds;

    public bool Excludes(Bounds other)
    {
        foreach (ref readonly var mine in Each)
        {
            foreach (ref readonly var theirs in other.Each)
            {
                if (mine.Key == theirs.Key && mine.Excludes(theirs))
                {
                    return true;
                }
            }
        }

        return false;
    }
}

/// <summary>The range of one variable, for values of one kind. <paramref name="IsKnown"/> says that the value must be of that kind.</summary>
internal readonly record struct Bound(int Key, double Low, double High, bool IsKnown)
{
    // Two tests that may both be unknown meet at a missing value, wherever their ranges lie.
    public bool Excludes(in Bound other) => (High < other.Low || other.High < Low) && (IsKnown || other.IsKnown);
}
