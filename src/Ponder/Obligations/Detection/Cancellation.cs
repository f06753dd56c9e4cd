namespace Ponder.Obligations;

/// <summary>The <c>unless</c> of <c>x unless e</c>: each occurrence of <c>e</c> discards what agrees with it in the stores of <c>x</c>.</summary>
internal sealed class Cancellation(EventNode cancel, OccurrenceStore[] stores)
{
    private readonly OccurrenceIndex[] _indexes = Array.ConvertAll(stores, store => store.IndexFor(cancel.Bound));

    /// <param name="stimulus">What happened.</param>
    /// <param name="scratch">An empty list, which is left empty.</param>
    public void Feed(in Stimulus stimulus, List<Occurrence> scratch)
    {
        cancel.Feed(stimulus, scratch);
        foreach (var occurrence in scratch)
        {
            for (var i = 0; i < stores.Length; i++)
            {
                var place = _indexes[i].Find(occurrence)?.First;
                while (stores[i].NextAgreeing(place, occurrence, stimulus.Now) is { } found)
                {
                    place = found.Next;
                    stores[i].Remove(found.Value);
                }
            }
        }

        scratch.Clear();
    }
}
