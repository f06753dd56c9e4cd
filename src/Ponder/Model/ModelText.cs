using Ponder.Values;

namespace Ponder.Model;

/// <summary>Writes bound scopes back as Ponder text.</summary>
internal static class ModelText
{
    public static string Show(Scope scope) => scope switch
    {
        DomainScope domain => Show(domain.Path),
        IdScope { Id: ConstantExpr constant } => $"{{{constant.Value}}}",
        IdScope id => $"{{{id.Id.Span.Text}}}",
        UnionScope { Parts.Count: 0 } => "{}",
        UnionScope union => string.Join(" + ", union.Parts.Select(Operand)),
        IntersectionScope both => $"{Operand(both.Left)} ^ {Operand(both.Right)}",
        DifferenceScope except => $"{Operand(except.Left)} - {Operand(except.Right)}",
        SelectScope select => $"{Operand(select.Source)}->select({ElementName(select)} | {select.Condition.Span.Text})",
        TypedScope typed => $"<{typed.TypeName}> {Operand(typed.Source)}",
        _ => throw new ArgumentOutOfRangeException(nameof(scope)),
    };

    /// <summary>A path as a policy must write it, with quotes where a segment needs them.</summary>
    public static string Show(DomainPath path) =>
        "/" + string.Join('/', path.Segments().Select(segment => NeedsNoQuotes(segment) ? segment : ValueText.Quote(segment)));

    private static bool NeedsNoQuotes(string segment) =>
        segment[0] != '-' && segment[^1] != '-' && segment.All(c => char.IsLetterOrDigit(c) || c is '_' or '-');

    private static string Operand(Scope scope) => scope is DomainScope or IdScope or SelectScope ? Show(scope) : $"({Show(scope)})";

    private static string ElementName(SelectScope select) =>
        Trees.Nodes(select.Condition).OfType<ElementExpr>().FirstOrDefault(element => element.Level == select.Level)?.Span.Text ?? "x";
}
