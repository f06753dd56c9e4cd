namespace Ponder.Syntax;

/// <summary>An event expression. Counts and durations are expressions, so that they can be constants or parameters.</summary>
internal abstract record EventSyntax(SourceSpan Span, int Depth) : TermSyntax(Span, Depth);

/// <summary><c>e(a, "x", _)</c>. <c>Arguments</c> is null for a bare <c>e</c>. The binder decides which expressions may be arguments.</summary>
internal sealed record NamedEventSyntax(SourceSpan Span, NameSyntax Name, IReadOnlyList<ExpressionSyntax>? Arguments) : EventSyntax(Span, AboveAll(Arguments));

/// <summary><c>timer.every("5m")</c>. The function's name and the number of arguments are unchecked.</summary>
internal sealed record TimerEventSyntax(SourceSpan Span, NameSyntax Function, IReadOnlyList<ExpressionSyntax> Arguments) : EventSyntax(Span, AboveAll(Arguments));

/// <summary><c>3 * e</c></summary>
internal sealed record CountEventSyntax(SourceSpan Span, ExpressionSyntax Count, EventSyntax Operand) : EventSyntax(Span, Above(Count, Operand));

/// <summary><c>e + "10m"</c></summary>
internal sealed record DelayEventSyntax(SourceSpan Span, EventSyntax Operand, ExpressionSyntax Duration) : EventSyntax(Span, Above(Operand, Duration));

/// <summary><c>x within "10m"</c></summary>
internal sealed record WithinEventSyntax(SourceSpan Span, EventSyntax Operand, ExpressionSyntax Duration) : EventSyntax(Span, Above(Operand, Duration));

internal enum EventOperator
{
    Sequence,
    Both,
    Either,
    Unless,
}

/// <summary><c>a -> b</c>, <c>a &amp;&amp; b</c>, <c>a | b</c> or <c>a unless b</c>; each groups to the left.</summary>
internal sealed record BinaryEventSyntax(SourceSpan Span, EventOperator Operator, EventSyntax Left, EventSyntax Right) : EventSyntax(Span, Above(Left, Right));
