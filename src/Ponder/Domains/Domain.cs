using Ponder.Values;

namespace Ponder.Domains;

/// <summary>One version of a domain.</summary>
/// <param name="Path">Its path.</param>
/// <param name="Links">The domains that it was put inside, besides its path's parent.</param>
/// <param name="Children">The domains directly inside it, by path or by link.</param>
/// <param name="Members">The objects directly in it.</param>
internal sealed record Domain(DomainPath Path, DomainPath[] Links, PagedTable<ChildEntry> Children, PagedTable<MemberEntry> Members)
{
    public static Domain EmptyAt(DomainPath path) => new(path, [], PagedTable<ChildEntry>.Empty, PagedTable<MemberEntry>.Empty);
}
