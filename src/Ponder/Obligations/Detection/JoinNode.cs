namespace Ponder.Obligations;

/// <summary><c>a -&gt; b</c> or, with a store for the second side too, <c>a &amp;&amp; b</c>. One event never serves as both sides.</summary>
internal sealed class JoinNode(EventNode first, EventNode second, OccurrenceStore firsts, OccurrenceStore? seconds)
    : EventNode([.. first.Bound.Union(second.Bound)], [.. first.Visible.Union(second.Visible)])
{
    private readonly OccurrenceIndex _firstsIndex = firsts.IndexFor(second.Bound);
    private readonly OccurrenceIndex? _secondsIndex = seconds?.IndexFor(first.Bound);

    public override int[] Correlated => BoundAmong(first.Bound.Intersect(second.Bound));

    public override void Feed(in Stimulus stimulus, List<Occurrence> output)
    {
        // The output comes to hold the completed ones, then each side's that found no partner.
        var start = output.Count;
        second.Feed(stimulus, output);
        var completed = Pair(output, start, start, firsts, _firstsIndex, seconds, stimulus.Now);
        var endOfSeconds = output.Count;
        if (completed == start)
        {
            first.Feed(stimulus, output);
            completed = seconds is null ? start : Pair(output, start, endOfSeconds, seconds, _secondsIndex!, firsts, stimulus.Now);
        }

        if (completed == start)
        {
            Keep(output, start, endOfSeconds);
        }

        output.RemoveRange(completed, output.Count - completed);
    }

    /// <summary>Moves those from <paramref name="from"/> on that find a partner to <paramref name="to"/>, and returns where they end.</summary>
    private static int Pair(List<Occurrence> output, int to, int from, OccurrenceStore partners, OccurrenceIndex index, OccurrenceStore? twins, long now)
    {
        for (var i = from; i < output.Count; i++)
        {
            var latest = output[i];
            if (partners.NextAgreeing(index.Find(latest)?.First, latest, now)?.Value is { } partner)
            {
                partners.Remove(partner);
                if (partner.Twin is { } twin)
                {
                    twins!.Remove(twin);
                }

                latest.Absorb(partner);
                output[to++] = latest;
            }
        }

        return to;
    }

    private void Keep(List<Occurrence> output, int start, int endOfSeconds)
    {
        for (var i = start; i < output.Count; i++)
        {
            (i < endOfSeconds ? seconds : firsts)?.Add(output[i]);
        }

        if (seconds is not null && start < endOfSeconds && endOfSeconds < output.Count)
        {
            (output[start].Twin, output[endOfSeconds].Twin) = (output[endOfSeconds], output[start]);
        }
    }
}
