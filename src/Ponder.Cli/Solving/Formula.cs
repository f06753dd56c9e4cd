using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Solving;

/// <summary>
/// A two-valued statement about a request, with constants folded away as it is built.
/// The third truth value lives in the literals, each of which says which of the three it allows.
/// </summary>
internal abstract class Formula
{
    // A long part is shared by many formulas, and is not copied into each.
    private const int MostPartsCopied = 64;

    public static Formula True { get; } = new Junction(isAll: true, []);

    public static Formula False { get; } = new Junction(isAll: false, []);

    public Formula Negated => field ??= this == True ? False : this == False ? True : Negate();

    public static Formula Of(bool holds) => holds ? True : False;

    public static Formula All(params IEnumerable<Formula> parts) => Join(isAll: true, parts);

    public static Formula Any(params IEnumerable<Formula> parts) => Join(isAll: false, parts);

    public static Formula Join(bool isAll, params IEnumerable<Formula> parts)
    {
        List<Formula> flat = [];
        foreach (var part in parts)
        {
            if (part == Of(!isAll))
            {
                return part;
            }

            if (part is Junction { Parts.Length: <= MostPartsCopied } same && same.IsAll == isAll)
            {
                flat.AddRange(same.Parts);
            }
            else
            {
                flat.Add(part);
            }
        }

        return flat.Count == 0 ? Of(isAll) : flat.Count == 1 ? flat[0] : new Junction(isAll, [.. flat]);
    }

    public IEnumerable<Literal> Literals() => this is Junction junction ? junction.Parts.SelectMany(part => part.Literals()) : [(Literal)this];

    protected abstract Formula Negate();
}

internal sealed class Junction(bool isAll, Formula[] parts) : Formula
{
    public bool IsAll => isAll;

    public Formula[] Parts => parts;

    protected override Formula Negate() => new Junction(!isAll, Array.ConvertAll(parts, part => part.Negated));
}

/// <summary>A statement about one variable.</summary>
internal abstract class Literal(Variable variable) : Formula
{
    public Variable Variable => variable;
}

/// <summary>A party is, or is not, in the domain with that number.</summary>
internal sealed class InDomain(Variable place, int domain, bool isIn) : Literal(place)
{
    public int Domain => domain;

    public bool IsIn => isIn;

    protected override Formula Negate() => new InDomain(Variable, domain, !isIn);
}

/// <summary>A closed range of values of one kind. Text is numbered in no particular order.</summary>
internal readonly record struct Interval(ValueKind Kind, double Low, double High);

/// <summary>A test of one variable against constants, whose outcome is the same for all the values between two of them.</summary>
internal sealed class ValueTest(Variable variable, Func<Value, Truth> test, Value[] constants, Truths allowed) : Literal(variable)
{
    public Value[] Constants => constants;

    public Truths Allowed => allowed;

    /// <summary>The test is false for each value of the interval's kind that lies outside it.</summary>
    public Interval? Hull { get; init; }

    /// <summary>It asks only whether the value is one of the constants.</summary>
    public bool IsListing { get; init; }

    /// <summary>The condition that it stands for, if a request cannot set the variable directly. The engine tests that when a witness is built.</summary>
    public Expr? Source { get; init; }

    public bool Passes(Value value) => allowed.Has(test(value));

    protected override Formula Negate() => new ValueTest(Variable, test, constants, Truths.Any & ~allowed) { Hull = Hull, IsListing = IsListing, Source = Source };
}
