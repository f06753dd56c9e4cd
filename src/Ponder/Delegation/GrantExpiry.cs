using Ponder.Model;
using Ponder.Values;

namespace Ponder.Delegation;

/// <summary>Reads from a <c>valid</c> the instant from which it can never hold again.</summary>
internal static class GrantExpiry
{
    /// <summary>That instant for a grant made at <paramref name="createdAt"/>; null if the condition sets no fixed end.</summary>
    public static DateTimeOffset? Of(Expr? validity, DateTimeOffset createdAt) => validity switch
    {
        BuiltinExpr { Function: Builtin.GrantYoungerThan, Arguments: [ConstantExpr age] } =>
            Arithmetic.Add(Value.Of(createdAt), age.Value) is { Kind: ValueKind.Instant } end ? end.Instant : null,
        BinaryExpr { Operator: BinaryOperator.Less, Left: BuiltinExpr { Function: Builtin.Now }, Right: ConstantExpr { Value.Kind: ValueKind.Instant } end } =>
            end.Value.Instant,
        BinaryExpr { Operator: BinaryOperator.And } both => Earlier(Of(both.Left, createdAt), Of(both.Right, createdAt)),
        BinaryExpr { Operator: BinaryOperator.Or } either =>
            Of(either.Left, createdAt) is { } left && Of(either.Right, createdAt) is { } right ? (left > right ? left : right) : null,
        _ => null,
    };

    public static DateTimeOffset? Earlier(DateTimeOffset? first, DateTimeOffset? second) => first is null || second < first ? second : first;
}
