namespace Ponder.Binding;

/// <summary>The stated limits on what a small file may expand to.</summary>
internal static class BindingLimits
{
    /// <summary>Policies in one load, composites included.</summary>
    public const int MaxPolicies = 1_000_000;

    /// <summary>Composites inside one another, types that extend one another, and files that import one another.</summary>
    public const int MaxLevels = 100;

    /// <summary>The depth of an expression, scope or event once the definitions that it uses are put in place.</summary>
    public const int MaxDepth = 1_000;

    /// <summary>The operators and operands of one policy or declaration, counted likewise.</summary>
    public const int MaxParts = 100_000;

    /// <summary>Parts and definitions in the whole load, beyond one for each character of its text. It is counted while binding, so it bounds the memory of a refusal too.</summary>
    public const int MaxTotalParts = 4_000_000;

    public const int MaxParameters = 1_000;

    /// <summary>Characters in text that is joined from constants.</summary>
    public const int MaxTextLength = 1_000_000;
}
