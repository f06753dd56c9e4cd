using Ponder.Model;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>Computes at load what depends on constants alone, with the operations that a request would use.</summary>
internal static class Folding
{
    /// <summary>The value of a node whose operands are constants; otherwise, or if the operation fails, unknown.</summary>
    public static Value Evaluate(Expr node) => node switch
    {
        UnaryExpr { Operand: ConstantExpr operand } unary => Unary(unary.Operator, operand.Value),
        BinaryExpr { Left: ConstantExpr left, Right: ConstantExpr right } binary => Binary(binary.Operator, left.Value, right.Value),
        ConditionalExpr { Condition: ConstantExpr { Value.Kind: ValueKind.Boolean } test, Then: ConstantExpr then, Else: ConstantExpr otherwise } =>
            test.Value.Truth == Truth.True ? then.Value : otherwise.Value,
        SetExpr set when Constants(set.Items) is { } items => Collections.SetOf(items),
        BuiltinExpr { Arguments.Count: > 0 } call when Constants(call.Arguments) is { } arguments => Call(call.Function, arguments),
        _ => Value.Unknown,
    };

    /// <summary>The values of a scope that is made of <c>Set{...}</c>s alone; otherwise unknown.</summary>
    public static Value ValuesOf(Scope scope)
    {
        switch (scope)
        {
            case IdScope { Id: ConstantExpr { Value.Kind: ValueKind.List } list }:
                return list.Value;
            case UnionScope { Parts.Count: > 1 } union when ValuesOf(union.Parts[0]) is { IsKnown: true } first:
                Value[] lists = [first, .. union.Parts.Skip(1).Select(ValuesOf)];
                return Array.TrueForAll(lists, list => list.IsKnown) ? Collections.SetOf([.. lists.SelectMany(list => list.ToArray())]) : Value.Unknown;
            case IntersectionScope both:
                return Collections.Intersection(ValuesOf(both.Left), ValuesOf(both.Right));
            case DifferenceScope except when ValuesOf(except.Left) is { IsKnown: true } left && ValuesOf(except.Right) is { IsKnown: true } right:
                return Value.OfList([.. left.ToArray().Where(item => Collections.Includes(right, item) != Truth.True)]);
            default:
                return Value.Unknown;
        }
    }

    /// <summary>An operation on text, or a simple one on a collection; any other built-in is unknown.</summary>
    public static Value Call(Builtin function, Value[] a) => function switch
    {
        Builtin.Size => Collections.Size(a[0]),
        Builtin.IsEmpty => Value.Of(Collections.IsEmpty(a[0])),
        Builtin.NotEmpty => Value.Of(Logic.Not(Collections.IsEmpty(a[0]))),
        Builtin.Includes => Value.Of(Collections.Includes(a[0], a[1])),
        Builtin.Excludes => Value.Of(Logic.Not(Collections.Includes(a[0], a[1]))),
        Builtin.Union => Collections.Union(a[0], a[1]),
        Builtin.Sum => Collections.Sum(a[0]),
        Builtin.StartsWith => Value.Of(Texts.StartsWith(a[0], a[1])),
        Builtin.EndsWith => Value.Of(Texts.EndsWith(a[0], a[1])),
        Builtin.Contains => Value.Of(Texts.Contains(a[0], a[1])),
        Builtin.ToLower => Texts.ToLower(a[0]),
        Builtin.ToUpper => Texts.ToUpper(a[0]),
        Builtin.Substring => Texts.Substring(a[0], a[1], a[2]),
        Builtin.ToDate => Texts.ToDate(a[0]),
        Builtin.ToInstant => Texts.ToInstant(a[0]),
        _ => Value.Unknown,
    };

    private static Value[]? Constants(Items<Expr> items)
    {
        foreach (var item in items)
        {
            if (item is not ConstantExpr)
            {
                return null;
            }
        }

        return [.. items.Map(static item => ((ConstantExpr)item).Value)];
    }

    private static Value Unary(UnaryOperator op, Value operand) => op switch
    {
        UnaryOperator.Not => Value.Of(Logic.Not(operand.Truth)),
        UnaryOperator.Negate => Arithmetic.Negate(operand),
        _ => Value.Of(Comparisons.IsNull(operand)),
    };

    private static Value Binary(BinaryOperator op, Value left, Value right) => op switch
    {
        BinaryOperator.Add => Arithmetic.Add(left, right),
        BinaryOperator.Subtract => Arithmetic.Subtract(left, right),
        BinaryOperator.Multiply => Arithmetic.Multiply(left, right),
        BinaryOperator.Divide => Arithmetic.Divide(left, right),
        BinaryOperator.Modulo => Arithmetic.Modulo(left, right),
        BinaryOperator.And => Value.Of(Logic.And(left.Truth, right.Truth)),
        BinaryOperator.Or => Value.Of(Logic.Or(left.Truth, right.Truth)),
        BinaryOperator.Xor => Value.Of(Logic.Xor(left.Truth, right.Truth)),
        BinaryOperator.Implies => Value.Of(Logic.Or(Logic.Not(left.Truth), right.Truth)),
        BinaryOperator.Equal => Value.Of(Comparisons.Equal(left, right)),
        BinaryOperator.NotEqual => Value.Of(Logic.Not(Comparisons.Equal(left, right))),
        BinaryOperator.Less => Value.Of(Comparisons.Less(left, right)),
        BinaryOperator.LessOrEqual => Value.Of(Comparisons.LessOrEqual(left, right)),
        BinaryOperator.Greater => Value.Of(Comparisons.Less(right, left)),
        BinaryOperator.GreaterOrEqual => Value.Of(Comparisons.LessOrEqual(right, left)),
        _ => Value.Unknown,
    };
}
