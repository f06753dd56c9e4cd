namespace Ponder.Syntax;

/// <summary>A parsed file. After a syntax error it holds what could be understood, so that the binder can report the other mistakes.</summary>
internal sealed record FileSyntax(SourceText Source, IReadOnlyList<MemberSyntax> Members);

/// <summary>What stands at the top of a file or in a composite.</summary>
internal abstract record MemberSyntax(SourceSpan Span) : SyntaxNode(Span);

/// <summary>A member whose syntax error was reported. Uses of its name, if that was read, should draw no further error.</summary>
internal sealed record ErrorMemberSyntax(SourceSpan Span, ReferenceSyntax? Name) : MemberSyntax(Span);

/// <summary><c>import "common.pdr";</c></summary>
internal sealed record ImportFileSyntax(SourceSpan Span, string File, SourceSpan FileSpan) : MemberSyntax(Span);

/// <summary><c>import /groups/common;</c> or <c>import common;</c></summary>
internal sealed record ImportGroupSyntax(SourceSpan Span, ReferenceSyntax Group) : MemberSyntax(Span);

/// <summary><c>int limit = 3;</c> The kind is Int, Real, String or Boolean.</summary>
internal sealed record ConstantSyntax(SourceSpan Span, ParameterKind Kind, NameSyntax Name, ExpressionSyntax Value) : MemberSyntax(Span);

/// <summary><c>set staff = /a + /b;</c></summary>
internal sealed record SetConstantSyntax(SourceSpan Span, NameSyntax Name, ScopeSyntax Scope) : MemberSyntax(Span);

/// <summary><c>constraint name(params) = expr;</c> The parentheses may be left out.</summary>
internal sealed record ConstraintSyntax(SourceSpan Span, NameSyntax Name, IReadOnlyList<ParameterSyntax> Parameters, ExpressionSyntax Body)
    : MemberSyntax(Span);

/// <summary><c>event name(params) = ...;</c> The parentheses may be left out.</summary>
internal sealed record EventDeclarationSyntax(SourceSpan Span, NameSyntax Name, IReadOnlyList<ParameterSyntax> Parameters, EventSyntax Body)
    : MemberSyntax(Span);

/// <summary><c>script /scripts/restart(host) { ... }</c></summary>
internal sealed record ScriptSyntax(SourceSpan Span, ReferenceSyntax Name, IReadOnlyList<ParameterSyntax> Parameters, ActivitySyntax Body)
    : MemberSyntax(Span);
