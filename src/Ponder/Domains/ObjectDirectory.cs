using System.Runtime.CompilerServices;
using Ponder.Values;

namespace Ponder.Domains;

/// <summary>One immutable version of the stored objects and domains.</summary>
internal sealed class ObjectDirectory(
    PagedTable<StoredObject> objects,
    PagedTable<DomainEntry> domains,
    PagedTable<MembershipEntry> memberships,
    IReadOnlyDictionary<string, string> types,
    object linksVersion)
{
    private ILookup<string, StoredObject>? _byType;

    public static ObjectDirectory Empty { get; } = new(
        PagedTable<StoredObject>.Empty, PagedTable<DomainEntry>.Empty, PagedTable<MembershipEntry>.Empty, new Dictionary<string, string>(), new());

    public PagedTable<StoredObject> Objects => objects;

    public PagedTable<DomainEntry> Domains => domains;

    public PagedTable<MembershipEntry> Memberships => memberships;

    /// <summary>The one shared string for each type that has ever been stored.</summary>
    public IReadOnlyDictionary<string, string> Types => types;

    /// <summary>Stays the same object until a domain is put inside another or taken out; nothing else changes a path's ancestors.</summary>
    public object LinksVersion => linksVersion;

    public bool IsEmpty => objects.Count == 0 && domains.Count == 0;

    public DirectoryEditor Edit() => new(this);

    public ref readonly StoredObject Find(ObjectRef reference) => ref Find(reference.Type, reference.Id);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly StoredObject Find(string type, scoped ReadOnlySpan<char> id) => ref StoredObject.Find(objects, type, id);

    public Domain? FindDomain(DomainPath path) => FindDomain(path.Text);

    /// <summary>The domain whose path, in its canonical spelling, is <paramref name="path"/>.</summary>
    public Domain? FindDomain(ReadOnlySpan<char> path)
    {
        var hash = TextHash.Of(path);
        var page = domains.PageOf(hash);
        for (var slot = PagedTable.FirstSlot(hash, page.Length); ; slot = PagedTable.NextSlot(slot, page.Length))
        {
            ref readonly var entry = ref page[slot];
            if (entry.Hash == hash ? path.SequenceEqual(entry.Path.Text) : entry.Hash == 0)
            {
                return entry.Domain;
            }
        }
    }

    /// <summary>The domains that the one at <paramref name="path"/> is directly inside, whether or not it is stored.</summary>
    public DomainPath[] ParentsOf(DomainPath path) => path.IsRoot ? FindDomain(path)?.Links ?? [] : [path.Parent, .. FindDomain(path)?.Links ?? []];

    /// <summary>The given domains, the root, and every domain that they are inside.</summary>
    public HashSet<DomainPath> Ancestors(IEnumerable<DomainPath> paths) => Reach(paths.Append(DomainPath.Root), ParentsOf);

    /// <summary>The domain and every stored domain inside it.</summary>
    public HashSet<DomainPath> Descendants(DomainPath path) =>
        Reach([path], parent => FindDomain(parent)?.Children.Entries().Select(child => child.Path) ?? []);

    /// <summary>The stored objects in a domain, directly or not, in no order; one that is in it by several ways comes several times.</summary>
    public IEnumerable<ObjectRef> MembersOf(DomainPath path) => path.IsRoot
        ? objects.Entries().Select(stored => stored.Ref)
        : Descendants(path).SelectMany(domain => FindDomain(domain)?.Members.Entries() ?? []).Select(member => member.Ref);

    /// <summary>The stored objects of one type, in no order. The first call for a type that is stored sorts them all.</summary>
    public IEnumerable<StoredObject> OfType(string type) => types.ContainsKey(type) ? (_byType ??= objects.Entries().ToLookup(stored => stored.Ref.Type))[type] : [];

    private static HashSet<DomainPath> Reach(IEnumerable<DomainPath> start, Func<DomainPath, IEnumerable<DomainPath>> next)
    {
        HashSet<DomainPath> reached = [.. start];
        var pending = new Stack<DomainPath>(reached);
        while (pending.TryPop(out var path))
        {
            foreach (var neighbour in next(path))
            {
                if (reached.Add(neighbour))
                {
                    pending.Push(neighbour);
                }
            }
        }

        return reached;
    }
}
