using Ponder.Values;

namespace Ponder.Domains;

/// <summary>Gives the objects of one load that have the same domains one membership.</summary>
internal sealed class MembershipPool
{
    private readonly PagedTable<MembershipEntry>.Editor _known = PagedTable<MembershipEntry>.Empty.Edit();
    private Membership _last = Membership.None;

    public Membership Of(ReadOnlySpan<DomainPath> domains)
    {
        if (!domains.SequenceEqual(_last.Paths))
        {
            var entry = new MembershipEntry(Membership.Of(domains));
            if (_known.Find(entry) is { Hash: not 0 } known)
            {
                return _last = known.Membership;
            }

            _known.Set(entry);
            _last = entry.Membership;
        }

        return _last;
    }
}
