using System.Runtime.InteropServices;

namespace Ponder.MetaPolicies;

/// <summary>Which regions of one list meet which of another. It works from the elements, so pairs that do not meet cost nothing.</summary>
internal sealed class Overlaps : Watch
{
    private const int StepsToKeep = 10;

    private readonly Side _left;
    private readonly Side _right;
    private readonly Dictionary<(int Left, int Right), int> _shared = [];

    public Overlaps(Census census, Region[] left, Region[] right)
        : base(census, [.. left.SelectMany(region => region.Anchors).Distinct()], left.Concat(right).All(region => region.IsPlain))
    {
        _left = new(left);
        _right = new(right);
    }

    /// <summary>The positions of the regions that meet.</summary>
    public IEnumerable<(int Left, int Right)> Pairs()
    {
        Refresh();
        Census.Tracker.Read(this);
        return _shared.Keys;
    }

    // Adding first keeps a pair that the object shares both before and after from passing through zero.
    public override void Update(in Element before, in Element after)
    {
        if (Share(after, 1) | Share(before, -1))
        {
            Changed();
        }
    }

    protected override void Clear() => _shared.Clear();

    protected override void Add(in Element element, int count) => Share(element, count);

    /// <returns>Whether any pair began or ceased to meet.</returns>
    private bool Share(in Element element, int count)
    {
        if (Holding(_left, element) is not { Count: > 0 } lefts)
        {
            return false;
        }

        var rights = Holding(_right, element);
        var differs = false;
        foreach (var left in lefts)
        {
            foreach (var right in rights)
            {
                var shared = CollectionsMarshal.GetValueRefOrAddDefault(_shared, (left, right), out var met) += count;
                Census.Tracker.Spend(met ? 1 : StepsToKeep);
                differs |= !met || (shared == 0 && _shared.Remove((left, right)));
            }
        }

        return differs;
    }

    private HashSet<int> Holding(Side side, in Element element)
    {
        side.Found.Clear();
        side.Index.Find(element, side.Found);
        foreach (var position in side.Found)
        {
            if (!Holds(side.Regions[position], element))
            {
                side.Found.Remove(position);
            }
        }

        return side.Found;
    }

    private sealed class Side
    {
        public Side(Region[] regions)
        {
            Regions = regions;
            for (var i = 0; i < regions.Length; i++)
            {
                Index.Add(regions[i].Anchors, i);
            }
        }

        public Region[] Regions { get; }

        public AnchorIndex<int> Index { get; } = new();

        public HashSet<int> Found { get; } = [];
    }
}
