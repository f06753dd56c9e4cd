namespace Ponder.Syntax;

// PDR0450 to PDR0469: meta-policies.
internal static partial class Problems
{
    public static DiagnosticDescriptor MetaPolicyViolated => Error(
        "PDR0450", "Meta-policy violated", "meta-policy '{0}' is violated{1}{2}",
        "Change the policies or the memberships so that its last expression is false. A scope here also holds the domains that it covers, even empty ones.");

    public static DiagnosticDescriptor MetaPolicyUnknown => Error(
        "PDR0451", "Meta-policy cannot be decided", "meta-policy '{0}' is unknown, which counts as violated{1}{2}",
        "Look for a missing attribute or a comparison of different types. Guard an attribute that may be missing with '<> null and'.");

    public static DiagnosticDescriptor MetaPolicyTooCostly => Error(
        "PDR0452", "Meta-policy takes too much work", "meta-policy '{0}' passes the limit of {2} steps, which counts as violated{1}",
        "Narrow each variable with conditions on it alone, joined by 'and', or put the meta-policy inside the composite that it is about.");
}
