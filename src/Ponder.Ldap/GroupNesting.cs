using Ponder.Values;

namespace Ponder.Ldap;

/// <summary>
/// Which groups are inside which. Domains cannot form a cycle, but groups can, and then each has the members of all. So the links
/// within a cycle are dropped, and whatever is in one of its groups is put in every one of them.
/// </summary>
internal sealed class GroupNesting
{
    private readonly ILookup<DomainPath, DomainPath> _parents;
    private readonly Dictionary<DomainPath, List<DomainPath>> _peers = [];

    // Kosaraju's two passes find the groups that reach each other.
    public GroupNesting(List<(DomainPath Inner, DomainPath Outer)> links)
    {
        _parents = links.ToLookup(link => link.Inner, link => link.Outer);
        var children = links.ToLookup(link => link.Outer, link => link.Inner);
        HashSet<DomainPath> seen = [];
        List<DomainPath> finished = [.. links.SelectMany(link => Walk(link.Inner, _parents, seen))];
        seen.Clear();
        for (var i = finished.Count - 1; i >= 0; i--)
        {
            var peers = Walk(finished[i], children, seen);
            peers.ForEach(peer => _peers[peer] = peers);
            if (peers.Count > 1 || (peers.Count == 1 && _parents[peers[0]].Contains(peers[0])))
            {
                Cycles.Add(string.Join(", ", peers.Select(peer => peer.Text).Order(StringComparer.Ordinal)));
            }
        }

        Cycles.Sort(StringComparer.Ordinal);
    }

    /// <summary>The groups of each cycle.</summary>
    public List<string> Cycles { get; } = [];

    /// <summary>The group, and the others of its cycle.</summary>
    public List<DomainPath> PeersOf(DomainPath group) => _peers.GetValueOrDefault(group) ?? [group];

    public IEnumerable<DomainPath> LinksOf(DomainPath group) => PeersOf(group).SelectMany(peer => _parents[peer]).Except(PeersOf(group)).SelectMany(PeersOf);

    /// <summary>The groups not yet seen that can be reached, each after those that it leads to. Iterative, since groups nest without limit.</summary>
    private static List<DomainPath> Walk(DomainPath start, ILookup<DomainPath, DomainPath> next, HashSet<DomainPath> seen)
    {
        List<DomainPath> finished = [];
        var pending = new Stack<(DomainPath Group, bool IsLeaving)>([(start, false)]);
        while (pending.TryPop(out var step))
        {
            if (step.IsLeaving)
            {
                finished.Add(step.Group);
            }
            else if (seen.Add(step.Group))
            {
                pending.Push((step.Group, true));
                foreach (var group in next[step.Group])
                {
                    pending.Push((group, false));
                }
            }
        }

        return finished;
    }
}
