namespace Ponder.Syntax;

internal enum ElementKind
{
    Subject,
    Target,
    Grantee,
    Action,
    When,
    Valid,
    Hops,
    On,
    Do,
    Catch,
    Raises,
    MetaBody,
}

/// <summary>One part of a policy. Its span starts at its keyword and leaves out the <c>;</c>.</summary>
internal abstract record ElementSyntax(SourceSpan Span, ElementKind Kind) : SyntaxNode(Span);

/// <summary><c>subject</c>, <c>target</c> or <c>grantee</c>. A <c>&lt;T&gt;</c> before the variable has been moved into the scope.</summary>
internal sealed record ScopeElementSyntax(SourceSpan Span, ElementKind Kind, NameSyntax? Variable, ScopeSyntax Scope) : ElementSyntax(Span, Kind);

/// <summary><c>action a, b(x)</c>; never empty.</summary>
internal sealed record ActionElementSyntax(SourceSpan Span, IReadOnlyList<ActionSyntax> Actions) : ElementSyntax(Span, ElementKind.Action);

/// <summary><c>when</c>, <c>valid</c> or <c>hops</c>.</summary>
internal sealed record ExpressionElementSyntax(SourceSpan Span, ElementKind Kind, ExpressionSyntax Expression) : ElementSyntax(Span, Kind);

/// <summary><c>on event</c>.</summary>
internal sealed record EventElementSyntax(SourceSpan Span, EventSyntax Event) : ElementSyntax(Span, ElementKind.On);

/// <summary><c>do</c> or <c>catch</c>.</summary>
internal sealed record ActivityElementSyntax(SourceSpan Span, ElementKind Kind, ActivitySyntax Activity) : ElementSyntax(Span, Kind);

/// <summary>A meta-policy's <c>raises conflict(z)</c>. It is an element so that it is inherited like one, and may be absent like one.</summary>
internal sealed record RaisesElementSyntax(SourceSpan Span, NameSyntax Event, IReadOnlyList<NameSyntax> Arguments) : ElementSyntax(Span, ElementKind.Raises);

/// <summary>A meta-policy's <c>[z] = expr; ... condition;</c> Absent when the braces are empty.</summary>
internal sealed record MetaBodyElementSyntax(SourceSpan Span, IReadOnlyList<MetaVariableSyntax> Variables, ExpressionSyntax Condition)
    : ElementSyntax(Span, ElementKind.MetaBody);

/// <summary><c>[z] = expr</c>.</summary>
internal sealed record MetaVariableSyntax(SourceSpan Span, NameSyntax Name, ExpressionSyntax Value) : SyntaxNode(Span);
