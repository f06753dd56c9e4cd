namespace Ponder.Obligations;

/// <summary><c>e + "10m"</c>, which occurs anew when the delay ends.</summary>
internal sealed class DelayNode(EventNode inner, TimeSpan delay, OccurrenceStore waiting) : AlarmNode(inner.Bound, inner.Visible)
{
    private Occurrence? _ringing;

    public override int[] Correlated => inner.Correlated;

    public override long Due => waiting.Oldest?.Time ?? Never;

    public int Waiting => waiting.Count;

    public override void Ring() => waiting.Remove(_ringing = waiting.Oldest!);

    public override void Feed(in Stimulus stimulus, List<Occurrence> output)
    {
        if (stimulus.Source == this)
        {
            // A copy, since an index may still use the array as a group's key.
            output.Add(new([.. _ringing!.Names], stimulus.Now) { Timer = _ringing.Timer });
            return;
        }

        var start = output.Count;
        inner.Feed(stimulus, output);
        for (var i = start; i < output.Count; i++)
        {
            output[i].Time = After(stimulus.Now, delay);
            waiting.Add(output[i]);
        }

        output.RemoveRange(start, output.Count - start);
    }
}
