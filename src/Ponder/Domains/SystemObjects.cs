using Ponder.Values;

namespace Ponder.Domains;

/// <summary>Policies, scripts and domains as objects. Their ids are paths, they need no storing, and only a scope that names their type holds them.</summary>
internal static class SystemObjects
{
    public const string Policy = "Policy";
    public const string Script = "Script";

    /// <summary>The target of guarded changes to a domain's members.</summary>
    public const string Domain = "Domain";

    public static bool IsSystemType(string type) => type is Policy or Script or Domain;

    // An application's own type may be called Policy too; its ids will not be paths.
    public static bool Includes(string type, ReadOnlySpan<char> id) => id is ['/', ..] && IsSystemType(type);

    /// <summary>The domain that a system object is in: a domain's is itself, and the others' is their parent path.</summary>
    public static bool TryDomainOf(string type, string id, out DomainPath domain)
    {
        var isPath = DomainPath.TryParse(id, out domain, out _);
        domain = type == Domain ? domain : domain.Parent;
        return isPath;
    }
}
