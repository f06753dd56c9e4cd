using Ponder.Syntax;

namespace Ponder.Model;

/// <summary>One block of filters.</summary>
/// <param name="Condition">Its <c>if</c>, if it has one.</param>
/// <param name="TestsAfterCall">The condition mentions <c>result</c>.</param>
/// <param name="Steps">Its assignments, in written order.</param>
internal sealed record FilterBlock(Expr? Condition, bool TestsAfterCall, Items<FilterStep> Steps);

internal enum FilterSlot
{
    In,
    Out,
    Result,
}

/// <summary>One assignment: an edit of the argument with <paramref name="Key"/>, or of the result (whose key is empty).</summary>
internal sealed record FilterStep(FilterSlot Slot, string Key, Edit Edit, SourceSpan Span);

/// <summary>How to get a new value from an old one, which is never changed.</summary>
internal abstract record Edit;

internal sealed record ReplaceEdit(Expr Value) : Edit;

/// <summary>A copy in which one field has been edited.</summary>
internal sealed record FieldEdit(string Key, Edit Edit, SourceSpan Span) : Edit;

/// <summary>A copy in which each element has been through the edits, which see it as the <see cref="VariableExpr"/> of <paramref name="Slot"/>.</summary>
internal sealed record EachEdit(int Slot, Items<Edit> Edits) : Edit;
