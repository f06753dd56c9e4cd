namespace Ponder.Syntax;

/// <summary>An action that a policy lists. <c>Name</c> is null for <c>*</c>. A parameter is a name, or a policy's path.</summary>
internal sealed record ActionSyntax(SourceSpan Span, NameSyntax? Name, IReadOnlyList<ReferenceSyntax> Parameters, IReadOnlyList<FilterSyntax> Filters)
    : SyntaxNode(Span);

/// <summary><c>if (cond) { assignments }</c>, where the <c>if</c> is optional.</summary>
internal sealed record FilterSyntax(SourceSpan Span, ExpressionSyntax? Condition, IReadOnlyList<AssignmentSyntax> Assignments) : SyntaxNode(Span);

internal enum AssignmentKind
{
    /// <summary><c>in Name = Value</c></summary>
    In,

    /// <summary><c>out Name = Value</c></summary>
    Out,

    /// <summary><c>result = Value</c></summary>
    Result,

    /// <summary><c>result.Name = Value</c></summary>
    ResultField,

    /// <summary><c>result->each(Variable | Variable.Name = Value)</c></summary>
    EachField,
}

/// <summary>One statement of a filter; <see cref="AssignmentKind"/> shows which parts it has.</summary>
internal sealed record AssignmentSyntax(SourceSpan Span, AssignmentKind Kind, NameSyntax? Name, NameSyntax? Variable, ExpressionSyntax Value)
    : SyntaxNode(Span)
{
    /// <summary>The fields that lead from the result to what has <see cref="Name"/>, or to the collection: <c>a</c> in <c>result.a.b = …</c> and <c>result.a->each(…)</c>.</summary>
    public IReadOnlyList<NameSyntax> FromResult { get; init; } = [];

    /// <summary>The fields that lead from an element to what has <see cref="Name"/>.</summary>
    public IReadOnlyList<NameSyntax> FromElement { get; init; } = [];
}
