namespace Ponder.Syntax;

/// <summary>A set of objects.</summary>
internal abstract record ScopeSyntax(SourceSpan Span, int Depth) : TermSyntax(Span, Depth);

/// <summary><c>/a/b</c>; <c>/</c> has no segments. A segment is unquoted and not normalised; it is never empty, but a quoted one may hold <c>/</c>.</summary>
internal sealed record PathScopeSyntax(SourceSpan Span, IReadOnlyList<string> Segments) : ScopeSyntax(Span, 1);

/// <summary>A parameter, constant or role; else the domain of that name.</summary>
internal sealed record NameScopeSyntax(SourceSpan Span, string Name) : ScopeSyntax(Span, 1);

/// <summary><c>{x, "id", /path}</c>, possibly empty. An item that is a path is a <see cref="ScopeExpressionSyntax"/>.</summary>
internal sealed record ListScopeSyntax(SourceSpan Span, IReadOnlyList<ExpressionSyntax> Items) : ScopeSyntax(Span, AboveAll(Items))
{
    /// <summary>It is written <c>Set{...}</c>, so a <c>set</c> that holds it is a collection of values.</summary>
    public bool IsSetOfValues { get; init; }
}

internal enum ScopeOperator
{
    Union,
    Difference,
    Intersection,
}

internal sealed record BinaryScopeSyntax(SourceSpan Span, ScopeOperator Operator, ScopeSyntax Left, ScopeSyntax Right) : ScopeSyntax(Span, Above(Left, Right));

/// <summary><c>a->select(x | cond)</c></summary>
internal sealed record SelectScopeSyntax(SourceSpan Span, ScopeSyntax Source, NameSyntax Variable, ExpressionSyntax Condition)
    : ScopeSyntax(Span, Above(Source, Condition));

/// <summary><c>&lt;T&gt; a</c>. The parser has settled how far a leading mark reaches: it covers exactly <c>Operand</c>.</summary>
internal sealed record TypedScopeSyntax(SourceSpan Span, NameSyntax Type, ScopeSyntax Operand) : ScopeSyntax(Span, Above(Operand));
