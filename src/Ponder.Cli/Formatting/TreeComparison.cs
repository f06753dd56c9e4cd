using System.Collections.Concurrent;
using System.Reflection;
using Ponder.Syntax;

namespace Ponder.Cli.Formatting;

/// <summary>Compares syntax trees in all but their positions. It goes by reflection, so that a part added to a node cannot be overlooked.</summary>
internal static class TreeComparison
{
    private static readonly ConcurrentDictionary<Type, PropertyInfo[]> PartsByType = new();

    public static bool Same(object? first, object? second) => (first, second) switch
    {
        (ArgumentSyntax a, ArgumentSyntax b) =>
            Same(a.AsExpression(), b.AsExpression()) && Same(a.AsScope(), b.AsScope()) && Same(a.AsEvent(), b.AsEvent()) && Same(a.AsActions(), b.AsActions()),
        (SyntaxNode a, SyntaxNode b) => a.GetType() == b.GetType() && SameParts(a, b),
        (IReadOnlyList<object> a, IReadOnlyList<object> b) => a.Count == b.Count && a.Zip(b, Same).All(same => same),
        _ => Equals(first, second),
    };

    private static bool SameParts(SyntaxNode first, SyntaxNode second)
    {
        foreach (PropertyInfo part in PartsByType.GetOrAdd(first.GetType(), type => [.. type.GetProperties().Where(p => p.PropertyType != typeof(SourceSpan))]))
        {
            if (!Same(part.GetValue(first), part.GetValue(second)))
            {
                return false;
            }
        }

        return true;
    }
}
