using System.Runtime.InteropServices;

namespace Ponder.Obligations;

/// <summary>Groups a store's occurrences by the values of some names, each group oldest first.</summary>
internal sealed class OccurrenceIndex(int[] slots)
{
    private readonly Dictionary<Correlation, Group> _groups = [];

    public int[] Slots => slots;

    /// <summary>Those that have the same values as <paramref name="probe"/>, which must bind all of <see cref="Slots"/>.</summary>
    public LinkedList<Occurrence>? Find(Occurrence probe) => _groups.GetValueOrDefault(new(probe.Names, slots));

    public LinkedListNode<Occurrence> Add(Occurrence occurrence)
    {
        var key = new Correlation(occurrence.Names, slots);
        return (CollectionsMarshal.GetValueRefOrAddDefault(_groups, key, out _) ??= new(key)).AddLast(occurrence);
    }

    public void Remove(LinkedListNode<Occurrence> place)
    {
        var group = (Group)place.List!;
        group.Remove(place);
        if (group.Count == 0)
        {
            _groups.Remove(group.Key);
        }
    }

    private sealed class Group(Correlation key) : LinkedList<Occurrence>
    {
        public Correlation Key => key;
    }
}
