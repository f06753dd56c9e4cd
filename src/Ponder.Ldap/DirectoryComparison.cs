using Ponder.Domains;
using Ponder.Values;

namespace Ponder.Ldap;

/// <summary>Tells that a refresh found nothing new, which spares the engine laying out its whole directory again.</summary>
internal static class DirectoryComparison
{
    public static bool AreSame(ObjectDirectory first, ObjectDirectory second) =>
        first.Objects.Count == second.Objects.Count
        && first.Domains.Count == second.Domains.Count
        && first.Domains.Entries().All(entry => second.FindDomain(entry.Path)?.Links.SequenceEqual(entry.Domain!.Links) == true)
        && first.Objects.Entries().All(one => second.Find(one.Ref) is { Exists: true } other
            && one.Membership.Paths.SequenceEqual(other.Membership.Paths)
            && one.Attributes.Fields.Count == other.Attributes.Fields.Count
            && one.Attributes.Fields.Zip(other.Attributes.Fields, AreSame).All(isSame => isSame));

    private static bool AreSame(Field first, Field second) => first.Key == second.Key
        && (first.Value.Kind == ValueKind.List && second.Value.Kind == ValueKind.List ? first.Value.ToArray().SequenceEqual(second.Value.ToArray()) : first.Value.Equals(second.Value));
}
