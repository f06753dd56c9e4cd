using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>A named event, which shows only its parameters.</summary>
internal sealed class NamedNode(EventNode inner, int[] shown) : EventNode([.. shown.Intersect(inner.Bound)], [.. shown.Intersect(inner.Visible)])
{
    private readonly int[] _hidden = [.. inner.Visible.Except(shown)];

    public override int[] Correlated => BoundAmong(inner.Correlated);

    public override void Feed(in Stimulus stimulus, List<Occurrence> output)
    {
        var start = output.Count;
        inner.Feed(stimulus, output);
        for (var i = start; i < output.Count; i++)
        {
            foreach (var slot in _hidden)
            {
                output[i].Names[slot] = Value.Unknown;
            }
        }
    }
}
