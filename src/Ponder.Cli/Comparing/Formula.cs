using Ponder.Values;

namespace Ponder.Cli.Comparing;

/// <summary>A two-valued condition on the parts of a request that are left open. Constants are folded away as it is built.</summary>
internal abstract class Formula
{
    public static Formula True { get; } = new Junction(isAnd: true, []);

    public static Formula False { get; } = new Junction(isAnd: false, []);

    public static Formula Of(bool holds) => holds ? True : False;

    public static Formula Not(Formula operand) => operand == True ? False : operand == False ? True : operand is Negation not ? not.Operand : new Negation(operand);

    public static Formula And(params IEnumerable<Formula> parts) => Join(isAnd: true, parts);

    public static Formula Or(params IEnumerable<Formula> parts) => Join(isAnd: false, parts);

    public static Formula Join(bool isAnd, IEnumerable<Formula> parts)
    {
        List<Formula>? open = null;
        foreach (var part in parts)
        {
            if (part == Of(!isAnd))
            {
                return part;
            }

            if (part != Of(isAnd))
            {
                (open ??= []).Add(part);
            }
        }

        return open is null ? Of(isAnd) : open.Count == 1 ? open[0] : new Junction(isAnd, open);
    }
}

internal sealed class Junction(bool isAnd, List<Formula> parts) : Formula
{
    public bool IsAnd => isAnd;

    public List<Formula> Parts => parts;
}

internal sealed class Negation(Formula operand) : Formula
{
    public Formula Operand => operand;
}

/// <summary>A test of one variable.</summary>
/// <param name="variable">The variable.</param>
/// <param name="holds">The test.</param>
/// <param name="boundaries">The values at which the test's answer can change.</param>
internal sealed class Atom(Variable variable, Func<Value, bool> holds, Value[] boundaries) : Formula
{
    public Variable Variable => variable;

    public Func<Value, bool> Holds => holds;

    public Value[] Boundaries => boundaries;
}

/// <summary>When a condition of the language is true, and when it is false. Otherwise it is unknown.</summary>
internal readonly record struct Cases(Formula IsTrue, Formula IsFalse)
{
    public Formula IsUnknown => Formula.And(Formula.Not(IsTrue), Formula.Not(IsFalse));

    public Formula MayBeTrue => Formula.Not(IsFalse);

    public Cases Negated => new(IsFalse, IsTrue);

    public static Cases Of(Truth truth) => new(Formula.Of(truth == Truth.True), Formula.Of(truth == Truth.False));
}
