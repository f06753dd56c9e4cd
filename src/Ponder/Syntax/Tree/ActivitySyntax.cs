namespace Ponder.Syntax;

/// <summary>What an obligation's <c>do</c> or <c>catch</c>, or a script, carries out.</summary>
internal abstract record ActivitySyntax(SourceSpan Span, int Depth) : TermSyntax(Span, Depth);

/// <summary><c>t.m(args)</c> or <c>m(args)</c>. The parentheses may be left out.</summary>
internal sealed record CallActivitySyntax(SourceSpan Span, NameSyntax? Receiver, NameSyntax Method, IReadOnlyList<ExpressionSyntax> Arguments)
    : ActivitySyntax(Span, AboveAll(Arguments));

/// <summary><c>/scripts/restart(args)</c>; the reference is always a path.</summary>
internal sealed record ScriptActivitySyntax(SourceSpan Span, ReferenceSyntax Script, IReadOnlyList<ExpressionSyntax> Arguments)
    : ActivitySyntax(Span, AboveAll(Arguments));

/// <summary><c>a -> b -> c</c>, or the statements of a script's block, which may be none.</summary>
internal sealed record SequenceActivitySyntax(SourceSpan Span, IReadOnlyList<ActivitySyntax> Steps) : ActivitySyntax(Span, AboveAll(Steps));

/// <summary><c>a || b || c</c></summary>
internal sealed record ParallelActivitySyntax(SourceSpan Span, IReadOnlyList<ActivitySyntax> Branches) : ActivitySyntax(Span, AboveAll(Branches));

/// <summary><c>if (cond) { ... } else { ... }</c>; only in a script.</summary>
internal sealed record IfActivitySyntax(SourceSpan Span, ExpressionSyntax Condition, ActivitySyntax Then, ActivitySyntax? Else)
    : ActivitySyntax(Span, Above(Condition, Then, Else));
