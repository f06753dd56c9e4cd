using Ponder.Cli.Solving;
using Ponder.Decisions;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>Which combinations of domains an object may be in.</summary>
internal enum Horizon
{
    /// <summary>Any at all. What is impossible here stays so whoever joins whichever domain.</summary>
    Anywhere,

    /// <summary>Any one domain, those of a stored object, or those that one policy asks for together.</summary>
    Expected,

    /// <summary>Any one domain, or those of a stored object.</summary>
    Directory,
}

/// <summary>A combination of domains, with the stored objects that the policies cannot tell apart by their domains.</summary>
internal sealed record Place(DomainPath[] Paths, Profile Profile, bool IsOnlyInPolicy)
{
    public List<ObjectRef> Stored { get; } = [];
}

/// <summary>The places where objects are, or are expected. Two domains meet when some place is in both.</summary>
internal sealed class Places
{
    private const int MostTerms = 256;

    private readonly Snapshot _snapshot;
    private readonly Dictionary<string, Place> _byProfile = [];
    private readonly Dictionary<int, List<Place>> _byDomain = [];
    private readonly Dictionary<int, Place> _ofDomain = [];
    private readonly Dictionary<string, List<(ObjectRef Object, Place Place)>> _byId = [];

    public Places(Snapshot snapshot)
    {
        _snapshot = snapshot;
        foreach (var path in snapshot.Index.Policies.Mentions.Select(mention => mention.Path).Prepend(DomainPath.Root).Distinct())
        {
            _ofDomain[path.IsRoot ? 0 : snapshot.Compiler.NumberOf(path)] = Add([path]);
        }

        foreach (var path in snapshot.Directory.Domains.Entries().Select(domain => domain.Path).OrderBy(path => path.Text, StringComparer.Ordinal))
        {
            Add([path]);
        }

        Dictionary<Membership, Place> known = [];
        foreach (var stored in snapshot.Directory.Objects.Entries().OrderBy(stored => stored.Ref, ObjectRef.Order))
        {
            var place = known.GetValueOrDefault(stored.Membership) ?? (known[stored.Membership] = Add(stored.Membership.Paths));
            place.Stored.Add(stored.Ref);
            _byId.ListAt(stored.Ref.Id).Add((stored.Ref, place));
        }
    }

    /// <summary>The sets of domains of which a party must be in all of one, for a formula to hold. The empty set asks nothing.</summary>
    public static List<int[]> Terms(Formula formula, Party party)
    {
        if (formula is not Junction junction)
        {
            return [formula is InDomain { IsIn: true } member && member.Variable.Owner == party ? [member.Domain] : []];
        }

        var parts = junction.Parts.Select(part => Terms(part, party)).ToList();
        if (!junction.IsAll)
        {
            return [.. parts.SelectMany(terms => terms).DistinctBy(term => string.Join(',', term))];
        }

        // Leaving a part out asks less of the party, which is safe.
        return parts.Aggregate((List<int[]>)[[]], (product, terms) => product.Count > 1 && terms.Count > 1 && (long)product.Count * terms.Count > MostTerms
            ? product
            : [.. product.SelectMany(_ => terms, (left, right) => (int[])[.. left.Union(right)])]);
    }

    /// <summary>Expects objects in the domains that a policy asks for together.</summary>
    public void Expect(Formula policy)
    {
        foreach (var term in Enum.GetValues<Party>().SelectMany(party => Terms(policy, party)).Where(term => term.Length > 1))
        {
            Add([.. term.SelectMany(domain => _ofDomain[domain].Paths)], isOnlyInPolicy: true);
        }
    }

    /// <summary>The domain and those that it is inside.</summary>
    public Profile Around(int domain) => _ofDomain[domain].Profile;

    public List<Place> Inside(int domain) => _byDomain[domain];

    public IReadOnlyList<(ObjectRef Object, Place Place)> WithId(string id) => _byId.GetValueOrDefault(id) ?? [];

    public IEnumerable<Place> Matching(List<InDomain> memberships, Horizon horizon)
    {
        var fewest = _byDomain[0];
        foreach (var membership in memberships)
        {
            fewest = membership.IsIn && _byDomain[membership.Domain].Count < fewest.Count ? _byDomain[membership.Domain] : fewest;
        }

        return fewest.Where(place => (horizon != Horizon.Directory || !place.IsOnlyInPolicy) && Fits(place, memberships));
    }

    public static bool Fits(Place place, List<InDomain> memberships) => memberships.TrueForAll(membership => place.Profile.IsIn(membership.Domain) == membership.IsIn);

    private Place Add(DomainPath[] paths, bool isOnlyInPolicy = false)
    {
        var profile = _snapshot.World.Hierarchy.ProfileOf(paths, _snapshot.Directory);
        var key = string.Join(',', profile.Numbers);
        if (!_byProfile.TryGetValue(key, out var place))
        {
            _byProfile[key] = place = new(Array.FindAll(paths, path => !path.IsRoot), profile, isOnlyInPolicy);
            foreach (var domain in profile.Numbers)
            {
                _byDomain.ListAt(domain).Add(place);
            }
        }

        return place;
    }
}
