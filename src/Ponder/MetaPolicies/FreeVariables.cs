using Ponder.Model;

namespace Ponder.MetaPolicies;

/// <summary>Finds the levels of the iterator variables that an expression or a scope uses but does not declare.</summary>
internal sealed class FreeVariables
{
    private readonly Dictionary<object, int[]> _known = new(ReferenceEqualityComparer.Instance);

    public int[] Of(object node)
    {
        if (!_known.TryGetValue(node, out var levels))
        {
            _known[node] = levels = node switch
            {
                ElementExpr element => [element.Level],
                IterateExpr iterate => [.. Of(iterate.Source).Union(OfBody(iterate))],
                SelectScope select => [.. Of(select.Source).Union(Of(select.Condition).Where(level => level != select.Level))],
                _ => [.. Trees.Children(node).SelectMany(Of).Distinct()],
            };
        }

        return levels;
    }

    public int[] OfBody(IterateExpr iterate) => Array.FindAll(Of(iterate.Body), level => level < iterate.Level || level >= iterate.Level + iterate.Variables);
}
