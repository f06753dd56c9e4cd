using Ponder.Values;

namespace Ponder.Cli.Solving;

/// <summary>A set of truth values.</summary>
[Flags]
internal enum Truths
{
    False = 1 << (int)Truth.False,
    Unknown = 1 << (int)Truth.Unknown,
    True = 1 << (int)Truth.True,
    Any = False | Unknown | True,
}

internal static class TruthSets
{
    public static Truths Only(bool value) => value ? Truths.True : Truths.False;

    public static bool Has(this Truths set, Truth truth) => ((int)set & (1 << (int)truth)) != 0;
}
