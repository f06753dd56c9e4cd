namespace Ponder.Obligations;

/// <summary>The occurrences that one operator has gathered.</summary>
/// <param name="boundSlots">The names that every one of them binds.</param>
/// <param name="window">The age, in ticks, past which they are forgotten.</param>
internal sealed class OccurrenceStore(int[] boundSlots, long window)
{
    public const long Forever = long.MaxValue;

    private readonly LinkedList<Occurrence> _byAge = [];
    private readonly List<OccurrenceIndex> _indexes = [];

    public int Count => _byAge.Count;

    public Occurrence? Oldest => _byAge.First?.Value;

    public bool HasWindow => window != Forever;

    /// <summary>The index through which to look for occurrences that bind <paramref name="probeSlots"/>. Ask for each before anything is added.</summary>
    public OccurrenceIndex IndexFor(int[] probeSlots)
    {
        int[] shared = [.. boundSlots.Intersect(probeSlots)];
        var index = _indexes.Find(known => known.Slots.SequenceEqual(shared));
        if (index is null)
        {
            _indexes.Add(index = new(shared));
        }

        return index;
    }

    public void Add(Occurrence occurrence)
    {
        var places = occurrence.Places = new LinkedListNode<Occurrence>[_indexes.Count + 1];
        for (var i = 0; i < _indexes.Count; i++)
        {
            places[i] = _indexes[i].Add(occurrence);
        }

        places[^1] = _byAge.AddLast(occurrence);
    }

    /// <summary>Takes it out, if it is still there.</summary>
    public void Remove(Occurrence occurrence)
    {
        if (occurrence.Places is not { } places)
        {
            return;
        }

        for (var i = 0; i < _indexes.Count; i++)
        {
            _indexes[i].Remove(places[i]);
        }

        _byAge.Remove(places[^1]);
        occurrence.Places = null;
    }

    /// <summary>Makes it the last to be dropped for want of room.</summary>
    public void Renew(Occurrence occurrence)
    {
        _byAge.Remove(occurrence.Places![^1]);
        _byAge.AddLast(occurrence.Places[^1]);
    }

    /// <summary>From <paramref name="place"/> on, the first that agrees with <paramref name="probe"/> and is still within the window.</summary>
    public LinkedListNode<Occurrence>? NextAgreeing(LinkedListNode<Occurrence>? place, Occurrence probe, long now)
    {
        while (place is not null)
        {
            var next = place.Next;
            if (now - place.Value.Time > window)
            {
                Remove(place.Value);
            }
            else if (place.Value.Agrees(probe))
            {
                break;
            }

            place = next;
        }

        return place;
    }

    public void ForgetExpired(long now)
    {
        while (HasWindow && Oldest is { } oldest && now - oldest.Time > window)
        {
            Remove(oldest);
        }
    }
}
