using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>A two-valued statement about a request. The third truth value lives in the literals, each of which says which of the three it allows.</summary>
internal abstract class Formula
{
    public static Formula True { get; } = new Junction(isAll: true, []);

    public static Formula False { get; } = new Junction(isAll: false, []);

    public Formula Negated => field ??= Negate();

    public static Formula All(params IEnumerable<Formula> parts) => Join(isAll: true, parts);

    public static Formula Any(params IEnumerable<Formula> parts) => Join(isAll: false, parts);

    protected abstract Formula Negate();

    private static Formula Join(bool isAll, IEnumerable<Formula> parts)
    {
        List<Formula> flat = [];
        foreach (var part in parts)
        {
            if (part is Junction same && same.IsAll == isAll)
            {
                flat.AddRange(same.Parts);
            }
            else if (part is Junction { Parts.Length: 0 })
            {
                return part;
            }
            else
            {
                flat.Add(part);
            }
        }

        return flat.Count == 1 ? flat[0] : new Junction(isAll, [.. flat]);
    }
}

internal sealed class Junction(bool isAll, Formula[] parts) : Formula
{
    public bool IsAll => isAll;

    public Formula[] Parts => parts;

    protected override Formula Negate() => new Junction(!isAll, Array.ConvertAll(parts, part => part.Negated));
}

/// <summary>A party is, or is not, in the domain with that landmark number.</summary>
internal sealed class InDomain(Party party, int domain, bool isIn) : Formula
{
    public Party Party => party;

    public int Domain => domain;

    public bool IsIn => isIn;

    protected override Formula Negate() => new InDomain(party, domain, !isIn);
}

/// <summary>A test of one variable against constants, whose outcome is the same for all the values between two of them.</summary>
internal sealed class ValueTest(Variable variable, Func<Value, Truth> test, Value[] constants, Truths allowed, Interval? hull) : Formula
{
    public Variable Variable => variable;

    public Value[] Constants => constants;

    public Truths Allowed => allowed;

    /// <summary>The test is false for each value of the interval's kind that lies outside it.</summary>
    public Interval? Hull => hull;

    public bool Passes(Value value) => allowed.Has(test(value));

    protected override Formula Negate() => new ValueTest(variable, test, constants, Truths.Any & ~allowed, hull);
}

/// <summary>
/// Something that is not looked into: it is in one of a few states, the same wherever it is written.
/// <paramref name="source"/> must then have one of the <paramref name="allowed"/> values, which the engine tests when a witness is built.
/// </summary>
internal sealed class Choice(int key, int states, int allStates, Expr? source, Truths allowed) : Formula
{
    public int Key => key;

    public int States => states;

    public Expr? Source => source;

    public Truths Allowed => allowed;

    protected override Formula Negate() => new Choice(key, allStates & ~states, allStates, source, Truths.Any & ~allowed);
}
