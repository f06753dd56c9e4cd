namespace Ponder.Syntax;

/// <summary>
/// An argument of a type. Only its parameter's kind tells whether <c>a -> b</c> or <c>{a, b}</c> is an expression, a scope, an event or
/// actions, so the binder asks for the reading that it needs. Each is parsed once and kept. The parser has checked that at least one
/// exists; null means that the argument is of another kind, which the binder reports, since it knows the parameter.
/// </summary>
internal sealed record ArgumentSyntax(SourceSpan Span) : SyntaxNode(Span)
{
    private ExpressionSyntax? _expression;
    private ScopeSyntax? _scope;
    private EventSyntax? _event;
    private IReadOnlyList<ActionSyntax>? _actions;

    /// <summary>A scope that cannot be taken for anything else has this reading too, as a <see cref="ScopeExpressionSyntax"/>.</summary>
    public ExpressionSyntax? AsExpression() => _expression ??= Parser.TryParseExpression(Span);

    public ScopeSyntax? AsScope() => _scope ??= Parser.TryParseScope(Span);

    public EventSyntax? AsEvent() => _event ??= Parser.TryParseEvent(Span);

    /// <summary>One action, <c>*</c>, or several in braces.</summary>
    public IReadOnlyList<ActionSyntax>? AsActions() => _actions ??= Parser.TryParseActions(Span);

    // The readings that are kept must not change the node's identity.
    public bool Equals(ArgumentSyntax? other) => Span == other?.Span;

    public override int GetHashCode() => Span.GetHashCode();
}
