namespace Ponder.Obligations;

/// <summary><c>3 * e</c>.</summary>
internal sealed class RepeatNode(int count, EventNode inner, OccurrenceStore store) : EventNode(inner.Bound, inner.Visible)
{
    private readonly OccurrenceIndex _index = store.IndexFor(inner.Bound);

    // Then the occurrences of one group cannot be told apart, and one of them can stand for all.
    private readonly bool _onlyCounts = !store.HasWindow && inner.Bound.Length == inner.Visible.Length;

    public override int[] Correlated => inner.Correlated;

    public override void Feed(in Stimulus stimulus, List<Occurrence> output)
    {
        var kept = output.Count;
        inner.Feed(stimulus, output);
        for (var i = kept; i < output.Count; i++)
        {
            if (_onlyCounts ? Count(output[i]) : Gather(output[i], stimulus.Now))
            {
                output[kept++] = output[i];
            }
        }

        output.RemoveRange(kept, output.Count - kept);
    }

    private bool Count(Occurrence latest)
    {
        if (_index.Find(latest)?.First!.Value is not { } tally)
        {
            store.Add(latest);
            return false;
        }

        tally.Timer = latest.Timer is null ? null : tally.Timer;
        if (++tally.Count < count)
        {
            store.Renew(tally);
            return false;
        }

        store.Remove(tally);
        latest.Absorb(tally);
        return true;
    }

    private bool Gather(Occurrence latest, long now)
    {
        if (_index.Find(latest) is { } group && group.Count >= count - 1 && Choose(group, latest, now) is { } chosen)
        {
            foreach (var earlier in chosen)
            {
                store.Remove(earlier);
                latest.Absorb(earlier);
            }

            return true;
        }

        store.Add(latest);
        return false;
    }

    /// <summary>The oldest that agree with the latest and with each other, if there are enough.</summary>
    private List<Occurrence>? Choose(LinkedList<Occurrence> group, Occurrence latest, long now)
    {
        List<Occurrence> chosen = new(count - 1);
        var together = new Occurrence([.. latest.Names], now);
        for (var place = group.First; chosen.Count < count - 1 && (place = store.NextAgreeing(place, together, now)) is not null; place = place.Next)
        {
            chosen.Add(place.Value);
            together.Absorb(place.Value);
        }

        return chosen.Count == count - 1 ? chosen : null;
    }
}
