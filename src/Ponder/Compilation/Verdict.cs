namespace Ponder.Compilation;

/// <summary>The steps of a decision, from the weakest to the strongest.</summary>
internal enum DecisionStep
{
    NoPolicy,
    Permit,

    /// <summary>A filter could not be applied, so the call is refused or its result withheld.</summary>
    FilterFailed,

    /// <summary>An <c>auth+</c> with filters has an unknown condition, so its filters may be owed.</summary>
    FiltersUncertain,
    Deny,
    Refrain,

    /// <summary>The subject, the action or the target is absent or cannot be read.</summary>
    InvalidRequest,

    /// <summary>The state is too old to decide from.</summary>
    Unavailable,
}

/// <summary>A step and the policy that reached it, packed so that the greater number wins: the stronger step, then the name that sorts first.</summary>
internal static class Verdict
{
    public const int None = 0;

    private const int StepShift = 27;
    private const int OrdinalMask = (1 << StepShift) - 1;

    public static int Of(DecisionStep step) => (int)step << StepShift;

    /// <param name="step">The step.</param>
    /// <param name="ordinal">The policy's index in its set.</param>
    public static int Of(DecisionStep step, int ordinal) => Of(step) | (OrdinalMask - ordinal);

    public static DecisionStep StepOf(int verdict) => (DecisionStep)(verdict >> StepShift);

    /// <summary>The policy's index in its set, or -1 if no policy decided.</summary>
    public static int OrdinalOf(int verdict) => (verdict & OrdinalMask) == 0 ? -1 : OrdinalMask - (verdict & OrdinalMask);

    public static int WithStep(int verdict, DecisionStep step) => Of(step) | (verdict & OrdinalMask);
}
