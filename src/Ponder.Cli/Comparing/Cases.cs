using Ponder.Cli.Solving;

namespace Ponder.Cli.Comparing;

/// <summary>When a condition of the language is true, and when it is false. Otherwise it is unknown.</summary>
internal readonly record struct Cases(Formula IsTrue, Formula IsFalse)
{
    public Formula IsUnknown => Formula.All(IsTrue.Negated, IsFalse.Negated);

    public Formula MayBeTrue => IsFalse.Negated;

    /// <param name="when">When it surely has a given value.</param>
    public static Cases Of(Func<bool, Formula> when) => when(false) is var isFalse && isFalse == Formula.True ? new(Formula.False, isFalse) : new(when(true), isFalse);
}
