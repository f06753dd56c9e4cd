using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Ponder.Domains;

namespace Ponder.Decisions;

/// <summary>The grants that have not been revoked or cleared away, immutable, and found by grantee in one probe.</summary>
internal sealed class GrantTable
{
    private readonly PagedTable<Holder> _byGrantee;
    private readonly GranteeFilter? _filter;
    private readonly ImmutableDictionary<Guid, Grant> _byId;
    private readonly ImmutableDictionary<ObjectRef, ImmutableHashSet<Grant>> _byGrantor;

    private GrantTable(
        PagedTable<Holder> byGrantee, GranteeFilter? filter, ImmutableDictionary<Guid, Grant> byId, ImmutableDictionary<ObjectRef, ImmutableHashSet<Grant>> byGrantor)
    {
        _byGrantee = byGrantee;
        _filter = filter;
        _byId = byId;
        _byGrantor = byGrantor;
    }

    // The dictionaries are first touched with the first grant, so an application without any never loads them.
    public static GrantTable Empty { get; } = new(PagedTable<Holder>.Empty, null, null!, null!);

    public int Count => _byId?.Count ?? 0;

    public IEnumerable<Grant> All => _byId?.Values ?? [];

    public Grant? Find(Guid id) => _byId?.GetValueOrDefault(id);

    public IEnumerable<Grant> GivenBy(ObjectRef grantor) => _byGrantor?.GetValueOrDefault(grantor) ?? [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Grant> HeldBy(string type, scoped ReadOnlySpan<char> id) => _filter is null ? default : Probe(type, id);

    /// <summary>The table with each of these grants added or, where it is null, removed.</summary>
    public GrantTable With(IEnumerable<KeyValuePair<Guid, Grant?>> changes)
    {
        var byGrantee = _byGrantee.Edit();
        var byId = (_byId ?? ImmutableDictionary<Guid, Grant>.Empty).ToBuilder();
        var byGrantor = (_byGrantor ?? ImmutableDictionary<ObjectRef, ImmutableHashSet<Grant>>.Empty).ToBuilder();
        var filter = _filter ?? new(0);
        foreach (var (id, grant) in changes)
        {
            if (byId.Remove(id, out var old))
            {
                SetHeld(old.Grantee, [.. byGrantee.Find(new(old.Grantee, [])).Grants.Where(held => held != old)]);
                SetGiven(old.Grantor, byGrantor[old.Grantor].Remove(old));
            }

            if (grant is not null)
            {
                byId[id] = grant;
                SetHeld(grant.Grantee, [.. byGrantee.Find(new(grant.Grantee, [])).Grants ?? [], grant]);
                SetGiven(grant.Grantor, (byGrantor.GetValueOrDefault(grant.Grantor) ?? []).Add(grant));
            }
        }

        var holders = byGrantee.Build();
        return new(holders, holders.Count == 0 ? null : filter.IsCrowded ? FilterOf(holders) : filter, byId.ToImmutable(), byGrantor.ToImmutable());

        void SetHeld(ObjectRef grantee, Grant[] grants)
        {
            if (grants.Length == 0)
            {
                byGrantee.Remove(new(grantee, grants));
            }
            else
            {
                var holder = new Holder(grantee, grants);
                byGrantee.Set(holder);
                filter.Add(holder.Hash);
            }
        }

        void SetGiven(ObjectRef grantor, ImmutableHashSet<Grant> grants)
        {
            byGrantor.Remove(grantor);
            if (!grants.IsEmpty)
            {
                byGrantor.Add(grantor, grants);
            }
        }
    }

    private static GranteeFilter FilterOf(PagedTable<Holder> holders)
    {
        var filter = new GranteeFilter(holders.Count * 2);
        foreach (var holder in holders.Entries())
        {
            filter.Add(holder.Hash);
        }

        return filter;
    }

    private Grant[]? Probe(string type, ReadOnlySpan<char> id)
    {
        var hash = TextHash.Of(type, id);
        if (!_filter!.MayHold(hash))
        {
            return null;
        }

        var page = _byGrantee.PageOf(hash);
        for (var slot = PagedTable.FirstSlot(hash, page.Length); ; slot = PagedTable.NextSlot(slot, page.Length))
        {
            ref readonly var entry = ref page[slot];
            if (entry.Hash == hash ? id.SequenceEqual(entry.Grantee.Id) && entry.Grantee.Type == type : entry.Hash == 0)
            {
                return entry.Grants;
            }
        }
    }

    private readonly struct Holder(ObjectRef grantee, Grant[] grants) : IEntry<Holder>
    {
        public uint Hash { get; } = TextHash.Of(grantee.Type, grantee.Id);

        public ObjectRef Grantee { get; } = grantee;

        public Grant[] Grants { get; } = grants;

        public bool HasKeyOf(in Holder other) => Grantee == other.Grantee;
    }
}
