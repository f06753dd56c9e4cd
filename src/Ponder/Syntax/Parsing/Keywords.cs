namespace Ponder.Syntax;

/// <summary>The keywords, by the place where each is reserved. Anywhere else it is an ordinary name.</summary>
internal static class Keywords
{
    public static readonly string[] Introducers = ["inst", "type"];

    public static readonly string[] Declarations = ["import", "int", "real", "string", "boolean", "set", "constraint", "event", "script"];

    public static readonly string[] Kinds = ["auth", "refrain", "oblig", "deleg", "meta", "group", "role", "rel", "mstruct"];

    public static readonly string[] Headers = ["extends", "raises"];

    public static readonly string[] Elements = ["subject", "target", "action", "when", "grantee", "valid", "hops", "on", "do", "catch"];

    public static readonly string[] Filters = ["in", "out", "result"];

    /// <summary>Those that follow an operand.</summary>
    public static readonly string[] Infixes = ["and", "or", "xor", "implies", "mod", "in", "then", "else", "endif", "within", "unless"];

    /// <summary>Those that start an operand.</summary>
    public static readonly string[] Prefixes = ["not", "if", "true", "false", "null", "Set", "timer"];

    public static readonly string[] All = [.. Introducers, .. Declarations, .. Kinds, .. Headers, .. Elements, .. Filters, .. Infixes, .. Prefixes];

    public static bool Has(this string[] keywords, string? word) => word is not null && Array.IndexOf(keywords, word) >= 0;

    /// <summary>The keyword that a word is in any letter case, or null.</summary>
    public static string? IgnoringCase(this string[] keywords, string? word)
    {
        foreach (string keyword in keywords)
        {
            if (keyword.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return keyword;
            }
        }

        return null;
    }
}
