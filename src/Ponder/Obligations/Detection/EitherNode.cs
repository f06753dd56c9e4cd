namespace Ponder.Obligations;

/// <summary><c>a | b</c>. An event that completes both sides with agreeing names fires it once.</summary>
internal sealed class EitherNode(EventNode left, EventNode right) : EventNode([.. left.Bound.Intersect(right.Bound)], [.. left.Visible.Union(right.Visible)])
{
    public override int[] Correlated => BoundAmong(left.Correlated);

    public override void Feed(in Stimulus stimulus, List<Occurrence> output)
    {
        var start = output.Count;
        left.Feed(stimulus, output);
        var middle = output.Count;
        right.Feed(stimulus, output);
        for (var i = start; i < middle; i++)
        {
            for (var j = output.Count - 1; j >= middle; j--)
            {
                if (output[i].Agrees(output[j]))
                {
                    output[i].Absorb(output[j]);
                    output.RemoveAt(j);
                }
            }
        }
    }
}
