using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Domains;
using Ponder.Model;

namespace Ponder.MetaPolicies;

/// <summary>All that meta-policies have asked about the directory, for one set of policies in force and one set of links between domains.</summary>
internal sealed class Census
{
    private readonly AnchorIndex<Watch> _watches = new();
    private readonly Dictionary<(Items<Region>, Items<Region>), Overlaps> _overlaps = [];
    private long _overlapsSize;

    public Census(Snapshot snapshot)
    {
        Index = snapshot.Index;
        Clock = snapshot.Clock;
        Population = new(Index.Policies, snapshot.World, Tracker);
        Regions = new(snapshot.Compiler, Population, Tracker);
        Evaluator = new(this);
    }

    public RuleIndex Index { get; }

    public Clock Clock { get; }

    public Tracker Tracker { get; } = new();

    public Population Population { get; }

    public Regions Regions { get; }

    public Evaluator Evaluator { get; }

    public World World => Population.World;

    /// <summary>A measure of the memory that it holds.</summary>
    public long Size => Regions.Count + _overlapsSize;

    public Headcount Count(Region region)
    {
        (region.Headcount ??= Watching(new Headcount(this, region))).Refresh();
        return region.Headcount;
    }

    public Overlaps OverlapsOf(Region[] left, Region[] right)
    {
        if (!_overlaps.TryGetValue((new(left), new(right)), out var overlaps))
        {
            _overlaps[(new(left), new(right))] = overlaps = Watching(new Overlaps(this, left, right));
            _overlapsSize += left.Length + right.Length;
        }

        return overlaps;
    }

    /// <summary>An object as it is stored, or as one in no domain if it is not.</summary>
    public Element Look(ObjectRef item)
    {
        if (Tracker.Current is Watch watch && watch.Examined.Ref == item)
        {
            return watch.Examined;
        }

        Tracker.Read(Tracker.Anything);
        return Population.ElementOf(World.Directory.Find(item)) is { Exists: true } stored ? stored : new(World.Hierarchy.Root, item);
    }

    /// <summary>
    /// Moves to another version of the objects, earlier or later, and makes stale whatever that changes. It compares the
    /// two directories, so it needs no record of what happened in between, and a refused change needs no undoing.
    /// </summary>
    public void MoveTo(World world)
    {
        var (before, after) = (World.Directory, world.Directory);
        Population.MoveTo(world);
        Tracker.Anything.Changed();
        Tracker.IsBetweenVersions = true;
        foreach (var stored in after.Objects.EntriesNotSharedWith(before.Objects))
        {
            var old = before.Find(stored.Ref);
            if (!old.Exists || old.Attributes != stored.Attributes || !old.Membership.Paths.AsSpan().SequenceEqual(stored.Membership.Paths))
            {
                Show(Population.ElementOf(old), Population.ElementOf(stored));
            }
        }

        foreach (var old in before.Objects.EntriesNotSharedWith(after.Objects))
        {
            if (!after.Find(old.Ref).Exists)
            {
                Show(Population.ElementOf(old), default);
            }
        }

        Tracker.IsBetweenVersions = false;
        Tracker.Current = null;
    }

    private T Watching<T>(T watch)
        where T : Watch
    {
        _watches.Add(watch.Anchors, watch);
        return watch;
    }

    private void Show(in Element before, in Element after)
    {
        HashSet<Watch> concerned = [];
        _watches.Find(before, concerned);
        _watches.Find(after, concerned);
        foreach (var watch in concerned.Where(watch => watch.IsFresh))
        {
            try
            {
                Tracker.Current = watch;
                watch.Update(before, after);
            }
            catch (LookedFurtherException)
            {
                watch.IsFresh = false;
                watch.Changed();
            }
        }
    }
}
