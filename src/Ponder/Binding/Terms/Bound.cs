using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>A bound expression, and what is known at load about its value.</summary>
internal readonly record struct Bound(Expr Expr, StaticType Type)
{
    public static Bound Error { get; } = new(PlaceholderExpr.Instance, StaticType.Error);

    public bool IsError => Type.Kind == TypeKind.Error;

    public SourceSpan Span => Expr.Span;

    public string? ConstantText => Expr is ConstantExpr { Value: { Kind: ValueKind.Text } value } ? value.Text : null;

    public static Bound Of(Value value, SourceSpan span) => new(new ConstantExpr(value) { Span = span }, StaticType.Of(value));

    public Bound At(SourceSpan span) => new(Expr with { Span = span }, Type);
}

/// <summary>Stands for an expression with an error, or for an argument of a type that is checked on its own. It never reaches a loaded policy.</summary>
internal sealed record PlaceholderExpr : Expr
{
    public static PlaceholderExpr Instance { get; } = new();

    public static Scope Scope { get; } = new IdScope(Instance);

    public static bool IsIn(object node) => Trees.Nodes(node).Exists(static part => part is PlaceholderExpr);
}
