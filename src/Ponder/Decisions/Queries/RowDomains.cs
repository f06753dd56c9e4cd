using Ponder.Values;

namespace Ponder.Decisions.Queries;

/// <summary>Tests rows against domains: those that their descriptions put them in, and those that the directory has them in.</summary>
internal sealed class RowDomains(QueryContext context, RowClasses classes, RowKeys keys)
{
    /// <summary>Whether a row, whose keys must be known, is in the domain, directly or not.</summary>
    public Predicate IsIn(Entity entity, DomainPath domain)
    {
        var (directory, hierarchy) = (context.World.Directory, context.World.Hierarchy);
        var inside = new Lazy<HashSet<DomainPath>>(() => directory.Descendants(domain));
        return domain.IsRoot ? Predicate.True : classes.AnyDescription(entity, (own, description) =>
            hierarchy.ProfileOf(description.Domain, directory).IsIn(hierarchy.Landmarks.NumberOf(domain))
                ? Predicate.True
                : Predicate.Any(BySegments(own, description, inside), ByMembership(own, description, inside)));
    }

    // A row is inside as soon as its path, or one above it, is. Only the outermost such paths need a test.
    private Predicate BySegments(Entity entity, Description description, Lazy<HashSet<DomainPath>> inside)
    {
        var depth = description.Domain.Segments().Count;
        return description.Segments.Count == 0 ? Predicate.False : StartsWithAny(entity, description, level: 0, [.. inside.Value
            .Where(path => path.IsWithin(description.Domain) && !inside.Value.Contains(path.Parent))
            .OrderBy(path => path.Text, StringComparer.Ordinal)
            .Select(path => path.Segments().Skip(depth).ToArray())
            .Where(segments => segments.Length <= description.Segments.Count)]);
    }

    private Predicate StartsWithAny(Entity entity, Description description, int level, List<string[]> paths) => paths.Exists(path => path.Length == level)
        ? Predicate.True
        : Predicate.Any(paths.GroupBy(path => path[level]).Select(branch => Predicate.All(
            EquivalentSpellings.Of(branch.Key) is { } spellings
                ? keys.IsAmong(entity, description.Segments[level], spellings)
                : context.Obstacle($"needs the segment '{ValueText.OneLine(branch.Key)}', which Unicode can spell in too many ways"),
            StartsWithAny(entity, description, level + 1, [.. branch]))));

    private Predicate ByMembership(Entity entity, Description description, Lazy<HashSet<DomainPath>> inside)
    {
        var directory = context.World.Directory;
        return !directory.Types.ContainsKey(description.TypeName) ? Predicate.False : keys.IsAmong(entity, description.Id, [.. inside.Value
            .SelectMany(path => directory.FindDomain(path)?.Members.Entries() ?? [])
            .Where(member => member.Ref.Type == description.TypeName)
            .Select(member => member.Ref.Id)]);
    }
}
