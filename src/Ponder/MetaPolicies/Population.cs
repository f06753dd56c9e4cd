using System.Runtime.InteropServices;
using Ponder.Compilation;
using Ponder.Domains;
using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>Lists the objects and domains under some anchors. It lasts as long as the policies and the links between domains do.</summary>
internal sealed class Population
{
    private readonly Tracker _tracker;
    private readonly Dictionary<int, List<Profile>> _domains = [];
    private readonly Dictionary<int, long> _widths = [];
    private Dictionary<Anchor, StoredObject[]> _objects = [];
    private Dictionary<Anchor, (StoredObject Sample, int Count)[]> _cohorts = [];

    public Population(CompiledPolicies policies, World world, Tracker tracker)
    {
        World = world;
        _tracker = tracker;

        // Any other domain lies in just the scopes that its path's parent does, and domains are never counted, so it adds nothing.
        var telling = policies.LandmarkNumbers.Keys.Select(DomainPath.OfCanonical)
            .Concat(Directory.Domains.Entries().Where(entry => entry.Domain!.Links.Length > 0).Select(entry => entry.Path));
        foreach (var profile in telling.Select(path => world.Hierarchy.ProfileOf(path, Directory)).Distinct())
        {
            foreach (var landmark in profile.Numbers)
            {
                (CollectionsMarshal.GetValueRefOrAddDefault(_domains, landmark, out _) ??= []).Add(profile);
            }
        }
    }

    public World World { get; private set; }

    private ObjectDirectory Directory => World.Directory;

    /// <summary>Moves on to another version of the objects, and lets go of the lists.</summary>
    public void MoveTo(World world) => (World, _objects, _cohorts) = (world, [], []);

    public Element ElementOf(in StoredObject stored) =>
        stored.Exists ? new(World.Hierarchy.ProfileOf(stored.Membership, Directory), stored.Ref, stored.Attributes) : default;

    /// <summary>About how many elements lie under the anchors. It only guides a choice, so it is not kept up to date.</summary>
    public long WidthOf(Anchor[] anchors) => anchors.Sum(anchor => anchor.IsId ? 1 : WidthOf(anchor));

    public IEnumerable<Element> Domains(Anchor[] anchors) =>
        (anchors is [var only] ? DomainsUnder(only) : anchors.SelectMany(DomainsUnder).Distinct()).Select(profile => new Element(profile));

    public IEnumerable<(Element Element, int Count)> Objects(Anchor[] anchors) =>
        (anchors is [var only] ? ObjectsUnder(only) : anchors.SelectMany(ObjectsUnder).DistinctBy(stored => stored.Ref)).Select(stored => (ElementOf(stored), 1));

    /// <summary>One object for all that have its type and domains, with their number. The anchors must be domains.</summary>
    public IEnumerable<(Element Element, int Count)> Cohorts(Anchor[] anchors) =>
        (anchors is [var only] ? CohortsUnder(only) : anchors.SelectMany(CohortsUnder).DistinctBy(cohort => (cohort.Sample.Membership, cohort.Sample.Ref.Type)))
            .Select(cohort => (ElementOf(cohort.Sample), cohort.Count));

    private List<Profile> DomainsUnder(Anchor anchor) => _domains.GetValueOrDefault(anchor.Landmark) ?? [];

    private long WidthOf(Anchor domain)
    {
        if (!_widths.TryGetValue(domain.Landmark, out var width))
        {
            _widths[domain.Landmark] = width = domain == Anchor.Root
                ? int.MaxValue
                : Directory.Descendants(DomainPath.OfCanonical(domain.Name)).Sum(path => 1L + (Directory.FindDomain(path)?.Members.Count ?? 0));
        }

        return width;
    }

    private StoredObject[] ObjectsUnder(Anchor anchor)
    {
        if (!_objects.TryGetValue(anchor, out var objects))
        {
            _objects[anchor] = objects = anchor == Anchor.Root ? [.. Directory.Objects.Entries()]
                : anchor.IsId ? [.. Directory.Types.Keys.Select(type => Directory.Find(type, anchor.Name)).Where(stored => stored.Exists)]
                : [.. Directory.MembersOf(DomainPath.OfCanonical(anchor.Name)).Distinct().Select(member => Directory.Find(member))];
            _tracker.Spend(objects.Length);
        }

        return objects;
    }

    private (StoredObject Sample, int Count)[] CohortsUnder(Anchor anchor)
    {
        if (!_cohorts.TryGetValue(anchor, out var cohorts))
        {
            Dictionary<(Membership, string), (StoredObject, int Count)> found = [];
            foreach (var stored in ObjectsUnder(anchor))
            {
                ref var cohort = ref CollectionsMarshal.GetValueRefOrAddDefault(found, (stored.Membership, stored.Ref.Type), out _);
                cohort = (stored, cohort.Count + 1);
            }

            _cohorts[anchor] = cohorts = [.. found.Values];
        }

        return cohorts;
    }
}
