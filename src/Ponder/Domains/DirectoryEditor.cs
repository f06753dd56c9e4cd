using System.Runtime.InteropServices;
using Ponder.Values;

namespace Ponder.Domains;

/// <summary>Makes the next version of a directory. The one that it started from never changes, so dropping an editor undoes it.</summary>
internal sealed class DirectoryEditor(ObjectDirectory source)
{
    private readonly PagedTable<StoredObject>.Editor _objects = source.Objects.Edit();
    private readonly PagedTable<MembershipEntry>.Editor _memberships = source.Memberships.Edit();
    private readonly Dictionary<string, Draft> _drafts = [];
    private readonly List<DomainPath> _relinked = [];
    private Dictionary<string, string>? _types;

    public ref readonly StoredObject Find(ObjectRef reference) => ref StoredObject.Find(_objects.View, reference.Type, reference.Id);

    /// <summary>Stores an object with exactly these direct domains and attributes, and creates the domains.</summary>
    public void Put(ObjectRef reference, ReadOnlySpan<DomainPath> domains, AttributeBag attributes)
    {
        var old = Find(reference);
        reference = old.Exists ? old.Ref : new(SharedType(reference.Type), reference.Id);
        var membership = Use(Membership.Of(domains), 1);
        var before = old.Exists ? old.Membership.Paths : [];
        foreach (var path in membership.Paths)
        {
            if (!before.Contains(path))
            {
                DraftOf(path).Members.Set(new(reference));
            }
        }

        if (old.Exists)
        {
            Leave(old, keeping: membership.Paths);
        }

        _objects.Set(new(reference, membership, attributes));
    }

    /// <summary>Stores many new objects at once. Each table is sized once, which is most of what a large load costs.</summary>
    /// <param name="objects">Those with the same domains should share one membership.</param>
    /// <returns>The index of one that was stored already, after which the editor must be dropped; or -1.</returns>
    public int AddAll(ReadOnlySpan<NewObject> objects)
    {
        Dictionary<Membership, Cohort> cohorts = [];
        foreach (ref readonly var added in objects)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(cohorts, added.Membership, out _) ??= new(added.Membership)).Count++;
        }

        _objects.Reserve(objects.Length);
        _memberships.Reserve(cohorts.Count);
        Dictionary<PagedTable<MemberEntry>.Editor, int> joining = [];
        foreach (var cohort in cohorts.Values)
        {
            cohort.Membership = Use(cohort.Membership, cohort.Count);
            cohort.Domains = Array.ConvertAll(cohort.Membership.Paths, path => DraftOf(path).Members);
            foreach (var members in cohort.Domains)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(joining, members, out _) += cohort.Count;
            }
        }

        foreach (var (members, count) in joining)
        {
            members.Reserve(count);
        }

        var type = "";
        for (var i = 0; i < objects.Length; i++)
        {
            var (reference, membership, attributes) = objects[i];
            var (cohort, count) = (cohorts[membership], _objects.Count);
            type = reference.Type == type ? type : SharedType(reference.Type);
            _objects.Set(new(reference, cohort.Membership, attributes));
            if (_objects.Count == count)
            {
                return i;
            }

            foreach (var members in cohort.Domains)
            {
                members.Set(new(reference));
            }
        }

        return -1;
    }

    public void Remove(ObjectRef reference)
    {
        if (Find(reference) is { Exists: true } old)
        {
            Leave(old, keeping: []);
            _objects.Remove(old);
        }
    }

    /// <summary>Creates a domain, and its path's ancestors.</summary>
    public void AddDomain(DomainPath path) => DraftOf(path);

    public DomainPath[] LinksOf(DomainPath path) => _drafts.TryGetValue(path.Text, out var draft) ? draft.Links : source.FindDomain(path)?.Links ?? [];

    /// <summary>Puts a domain inside exactly these others, besides its path's parent. Cycles are looked for in <see cref="Build"/>.</summary>
    public void SetLinks(DomainPath path, IEnumerable<DomainPath> parents)
    {
        var draft = DraftOf(path);
        DomainPath[] links = [.. parents.Distinct().Where(parent => path.IsRoot || parent != path.Parent)];
        if (links.AsSpan().SequenceEqual(draft.Links))
        {
            return;
        }

        foreach (var parent in draft.Links)
        {
            DraftOf(parent).Children.Remove(new(path));
        }

        foreach (var parent in links)
        {
            DraftOf(parent).Children.Set(new(path));
        }

        draft.Links = links;
        _relinked.Add(path);
    }

    /// <summary>Adds another directory's contents: memberships and links are joined, and its attributes win.</summary>
    public void Merge(ObjectDirectory other)
    {
        foreach (var entry in other.Domains.Entries())
        {
            SetLinks(entry.Path, [.. LinksOf(entry.Path), .. entry.Domain!.Links]);
        }

        foreach (var added in other.Objects.Entries())
        {
            var known = Find(added.Ref);
            Put(
                added.Ref,
                known.Exists ? [.. known.Membership.Paths, .. added.Membership.Paths] : added.Membership.Paths,
                known.Exists ? known.Attributes.With(added.Attributes) : added.Attributes);
        }
    }

    /// <exception cref="DomainCycleException">A domain would be inside itself.</exception>
    public ObjectDirectory Build()
    {
        var domains = source.Domains.Edit();
        domains.Reserve(_drafts.Count - domains.Count);
        foreach (var draft in _drafts.Values)
        {
            domains.Set(new(draft.Path, draft.Build()));
        }

        var directory = new ObjectDirectory(
            _objects.Build(), domains.Build(), _memberships.Build(), _types ?? source.Types, _relinked.Count == 0 ? source.LinksVersion : new());
        return _relinked.Count > 0 && DomainCycles.Find(_relinked, directory.ParentsOf) is { } cycle ? throw new DomainCycleException(cycle) : directory;
    }

    private string SharedType(string type)
    {
        if ((_types ?? source.Types).TryGetValue(type, out var shared))
        {
            return shared;
        }

        return (_types ??= new(source.Types))[type] = string.Intern(type);
    }

    private Membership Use(Membership membership, int objects)
    {
        var known = _memberships.Find(new(membership));
        var shared = known.Hash == 0 ? membership : known.Membership;
        _memberships.Set(new(shared, known.Objects + objects));
        return shared;
    }

    private void Leave(in StoredObject old, DomainPath[] keeping)
    {
        foreach (var path in old.Membership.Paths)
        {
            if (!keeping.Contains(path))
            {
                DraftOf(path).Members.Remove(new(old.Ref));
            }
        }

        var entry = _memberships.Find(new(old.Membership));
        if (entry.Objects == 1)
        {
            _memberships.Remove(entry);
        }
        else
        {
            _memberships.Set(new(entry.Membership, entry.Objects - 1));
        }
    }

    private Draft DraftOf(DomainPath path)
    {
        var wanted = Open(path, out var isNew);
        while (isNew && !path.IsRoot)
        {
            var child = path;
            path = path.Parent;
            Open(path, out isNew).Children.Set(new(child));
        }

        return wanted;
    }

    private Draft Open(DomainPath path, out bool isNew)
    {
        isNew = false;
        if (!_drafts.TryGetValue(path.Text, out var draft))
        {
            var known = source.FindDomain(path);
            isNew = known is null;
            _drafts[path.Text] = draft = new(known ?? Domain.EmptyAt(path));
        }

        return draft;
    }

    private sealed class Cohort(Membership membership)
    {
        public Membership Membership { get; set; } = membership;

        public int Count { get; set; }

        public PagedTable<MemberEntry>.Editor[] Domains { get; set; } = [];
    }

    private sealed class Draft(Domain domain)
    {
        private PagedTable<ChildEntry>.Editor? _children;
        private PagedTable<MemberEntry>.Editor? _members;

        public DomainPath Path => domain.Path;

        public DomainPath[] Links { get; set; } = domain.Links;

        public PagedTable<ChildEntry>.Editor Children => _children ??= domain.Children.Edit();

        public PagedTable<MemberEntry>.Editor Members => _members ??= domain.Members.Edit();

        public Domain Build() => new(Path, Links, _children?.Build() ?? domain.Children, _members?.Build() ?? domain.Members);
    }
}

/// <summary>An object for <see cref="DirectoryEditor.AddAll"/>.</summary>
internal readonly record struct NewObject(ObjectRef Ref, Membership Membership, AttributeBag Attributes);
