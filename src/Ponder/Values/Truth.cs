namespace Ponder.Values;

/// <summary>Three-valued logic, ordered so that <c>and</c> is the minimum and <c>or</c> the maximum.</summary>
internal enum Truth : byte
{
    False,
    Unknown,
    True,
}

internal static class Logic
{
    public static Truth Of(bool value) => value ? Truth.True : Truth.False;

    public static Truth Not(Truth value) => (Truth)(Truth.True - value);

    public static Truth And(Truth left, Truth right) => left < right ? left : right;

    public static Truth Or(Truth left, Truth right) => left > right ? left : right;

    public static Truth Xor(Truth left, Truth right) =>
        left == Truth.Unknown || right == Truth.Unknown ? Truth.Unknown : Of(left != right);
}
