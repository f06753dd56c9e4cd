using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;
using BinaryOperator = Ponder.Model.BinaryOperator;
using UnaryOperator = Ponder.Model.UnaryOperator;
using Written = Ponder.Syntax.BinaryOperator;

namespace Ponder.Binding;

// Operators, and the kinds of value that each takes.
internal sealed partial class TermBinder
{
    private static BinaryOperator OperatorOf(Written op) => op switch
    {
        Written.Multiply => BinaryOperator.Multiply,
        Written.Divide => BinaryOperator.Divide,
        Written.Modulo => BinaryOperator.Modulo,
        Written.Add => BinaryOperator.Add,
        Written.Subtract => BinaryOperator.Subtract,
        Written.Less => BinaryOperator.Less,
        Written.LessOrEqual => BinaryOperator.LessOrEqual,
        Written.Greater => BinaryOperator.Greater,
        Written.GreaterOrEqual => BinaryOperator.GreaterOrEqual,
        Written.Equal => BinaryOperator.Equal,
        Written.NotEqual => BinaryOperator.NotEqual,
        Written.And => BinaryOperator.And,
        Written.Or => BinaryOperator.Or,
        Written.Xor => BinaryOperator.Xor,
        Written.Implies => BinaryOperator.Implies,
        _ => throw new ArgumentOutOfRangeException(nameof(op)),
    };

    private static bool IsOrdered(StaticType type) => type.IsOpen || type.Kind is >= TypeKind.Number and <= TypeKind.Duration;

    private static bool IsTemporal(StaticType type) => type.Kind is TypeKind.Instant or TypeKind.Date or TypeKind.Duration;

    private static bool MayEqual(StaticType left, StaticType right) =>
        left.IsOpen || right.IsOpen || left.Kind == right.Kind || (left.Kind, right.Kind) is (TypeKind.Text, TypeKind.Duration) or (TypeKind.Duration, TypeKind.Text);

    private static StaticType? SumType(StaticType left, StaticType right, bool subtracts) => (left.Kind, right.Kind) switch
    {
        (TypeKind.Number, TypeKind.Number or TypeKind.Any) or (TypeKind.Any, TypeKind.Number) => StaticType.Number,
        (TypeKind.Text, TypeKind.Text) when !subtracts => StaticType.Text,
        (TypeKind.Instant, TypeKind.Instant) or (TypeKind.Date, TypeKind.Date) when subtracts => StaticType.Duration,
        (TypeKind.Instant or TypeKind.Date or TypeKind.Duration, TypeKind.Duration or TypeKind.Text) => left,
        (TypeKind.Duration or TypeKind.Text, TypeKind.Instant or TypeKind.Date) when !subtracts => right,
        (TypeKind.Text, TypeKind.Any) when subtracts => null,
        (TypeKind.Any, _) when IsOrdered(right) => StaticType.Any,
        (_, TypeKind.Any) when IsOrdered(left) => StaticType.Any,
        _ => null,
    };

    private Bound BindUnary(UnaryExpressionSyntax syntax, Place place)
    {
        var (op, type, text) = syntax.Operator == Syntax.UnaryOperator.Not ? (UnaryOperator.Not, StaticType.Boolean, "not") : (UnaryOperator.Negate, StaticType.Number, "-");
        var operand = Require(Bind(syntax.Operand, place), type, text, place);
        return operand.IsError ? operand : Make(new UnaryExpr(op, operand.Expr) { Span = syntax.Span }, type, place);
    }

    private Bound BindBinary(BinaryExpressionSyntax syntax, Place place)
    {
        var left = Bind(syntax.Left, place);
        if (syntax.Operator == Written.In)
        {
            return Includes(BindCollection(syntax.Right, "in", place), left, Builtin.Includes, syntax.Span, place);
        }

        var isSum = syntax.Operator is Written.Add or Written.Subtract;
        var op = syntax.Operator == Written.Add ? ScopeOperator.Union : ScopeOperator.Difference;
        if (isSum && left.Expr is ScopeExpr first && syntax.Right.AsScope() is { } second)
        {
            return AsValue(Combine(op, first.Scope, BindScope(second, place), syntax.Span, place), syntax.Span, place);
        }

        var right = Bind(syntax.Right, place);
        if (isSum && left.Type.Kind == TypeKind.Collection && right.Type.Kind == TypeKind.Collection && left.Expr is ConstantExpr && right.Expr is ConstantExpr or ScopeExpr)
        {
            return AsValue(Combine(op, AsScope(left, left.Span, isBare: false, place), AsScope(right, right.Span, isBare: false, place), syntax.Span, place), syntax.Span, place);
        }

        return left.IsError || right.IsError ? Bound.Error : Apply(syntax, left, right, place);
    }

    private Bound Apply(BinaryExpressionSyntax syntax, Bound left, Bound right, Place place)
    {
        var op = OperatorOf(syntax.Operator);
        if (op is BinaryOperator.Equal or BinaryOperator.NotEqual && (IsNull(left) || IsNull(right)))
        {
            var test = Make(new UnaryExpr(UnaryOperator.IsNull, (IsNull(left) ? right : left).Expr) { Span = syntax.Span }, StaticType.Boolean, place);
            return op == BinaryOperator.Equal ? test : Make(new UnaryExpr(UnaryOperator.Not, test.Expr) { Span = syntax.Span }, StaticType.Boolean, place);
        }

        var (first, second) = (left.Type, right.Type);
        var type = op switch
        {
            BinaryOperator.And or BinaryOperator.Or or BinaryOperator.Xor or BinaryOperator.Implies =>
                first.MayBe(TypeKind.Boolean) && second.MayBe(TypeKind.Boolean) ? StaticType.Boolean : null,
            BinaryOperator.Multiply or BinaryOperator.Divide or BinaryOperator.Modulo =>
                first.MayBe(TypeKind.Number) && second.MayBe(TypeKind.Number) ? StaticType.Number : null,
            BinaryOperator.Add or BinaryOperator.Subtract => SumType(first, second, op == BinaryOperator.Subtract),
            BinaryOperator.Equal or BinaryOperator.NotEqual => MayEqual(first, second) ? StaticType.Boolean : null,
            _ => MayEqual(first, second) && IsOrdered(first) && IsOrdered(second) ? StaticType.Boolean : null,
        };
        if (type is null)
        {
            return Fail(place, Problems.OperandMismatch, syntax.OperatorSpan, syntax.OperatorSpan, first, second);
        }

        // Beside a time, and after a minus, text can only be a duration.
        right = IsTemporal(first) || op == BinaryOperator.Subtract ? AsDuration(right, wholeDays: first.Kind == TypeKind.Date, place) : right;
        left = IsTemporal(second) ? AsDuration(left, wholeDays: second.Kind == TypeKind.Date, place) : left;
        if (op is BinaryOperator.Equal or BinaryOperator.NotEqual)
        {
            CheckChoices(first, right, place);
            CheckChoices(second, left, place);
        }

        return left.IsError || right.IsError ? Bound.Error : Make(new BinaryExpr(op, left.Expr, right.Expr) { Span = syntax.Span }, type, place);

        static bool IsNull(Bound operand) => operand.Expr is ConstantExpr { Value.Kind: ValueKind.Null };
    }

    /// <summary>Refuses constant text that a value of <paramref name="type"/> can never be, such as "Monday" for a day.</summary>
    private void CheckChoices(StaticType type, Bound other, Place place)
    {
        if (type.Choices is not { } choices || other.Expr is not ConstantExpr constant)
        {
            return;
        }

        foreach (var value in constant.Value.Kind == ValueKind.List ? constant.Value.ToArray() : [constant.Value])
        {
            if (value.Kind == ValueKind.Text && !choices.Contains(value.Text))
            {
                FailUnknown(place, Problems.NotAChoice, new NameSyntax(other.Span, value.Text), choices, $"{type}, which is {Wording.List(choices, "or")}");
            }
        }
    }
}
