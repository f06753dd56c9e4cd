using System.Globalization;
using System.Linq.Expressions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Decisions.Queries;

/// <summary>Arithmetic and order on numbers, as the language has them: exact, with no integer division and no overflow.</summary>
internal sealed class NumberOperations(QueryContext context)
{
    private const double LargestLong = 9e18;
    private const double LargestDecimal = 7e28;

    // Operands that could overflow a decimal are held to these; beyond them the result counts as unknown.
    private const decimal LargestFactor = 1e14m;
    private const decimal LargestAddend = 1e24m;
    private const int MostDecimals = 14;

    public static bool IsNumber(Operand value) => value is Fixed { Value.Kind: ValueKind.Number } or Column { IsNumber: true } or Quotient;

    public static bool IsFloating(Type type) => type == typeof(double) || type == typeof(float);

    /// <summary>The number in an integer type, or null if it does not fit.</summary>
    public static object? ToInteger(decimal number, Type type) =>
        decimal.IsInteger(number) && RangeOf(type) is var (least, most) && number >= least && number <= most
            ? Convert.ChangeType(number, type, CultureInfo.InvariantCulture)
            : null;

    /// <summary>A floating-point number has a value only within the range of <see cref="decimal"/>.</summary>
    public static Predicate IsFinite(Expression data)
    {
        Expression limit = data.Type == typeof(float) ? Dialect.Parameter((float)decimal.MaxValue) : Dialect.Parameter((double)decimal.MaxValue);
        return Predicate.Of(Expression.AndAlso(Expression.LessThan(data, limit), Expression.GreaterThan(data, Expression.Negate(limit))));
    }

    public Term Equal(Operand left, Operand right)
    {
        if (left is Column column && ClrValues.IsInteger(column.Type) && right is Fixed number)
        {
            return Term.Of(Among.Of(context.Dialect, column, ToInteger(number.Value.Number, column.Type) is { } value ? [value] : []));
        }

        // Not as =, under which SQLite would compare the spellings of decimals.
        return Term.All(Exceeds(left, right, orEquals: true), Exceeds(right, left, orEquals: true));
    }

    public Term Exceeds(Operand left, Operand right, bool orEquals) => (left, right) switch
    {
        (Quotient quotient, _) => Compute(BinaryOperator.Multiply, quotient.Divisor, right).Then(product => Exceeds(quotient.Dividend, product, orEquals)),
        (_, Quotient) or (Fixed, Column) => Exceeds(right, left, !orEquals).Not,
        (Fixed a, Fixed b) => Term.Of(Predicate.Of(orEquals ? a.Value.Number >= b.Value.Number : a.Value.Number > b.Value.Number)),
        (Column column, Fixed number) => HasOrder(column) ? Term.Of(Exceeds(column, number.Value.Number, orEquals)) : Unordered(),
        _ => Unusable(left) ?? Unusable(right) ?? Term.Of(Predicate.Of(Combine(
            orEquals ? ExpressionType.GreaterThanOrEqual : ExpressionType.GreaterThan, left, right, IsWhole(left) && IsWhole(right) ? typeof(long) : typeof(decimal)))),
    };

    public Term Negate(Operand value) => Compute(BinaryOperator.Subtract, new Fixed(Value.Of(0m)), value);

    public Term Compute(BinaryOperator operation, Operand left, Operand right)
    {
        if (left is Fixed a && right is Fixed b && operation is BinaryOperator.Multiply or BinaryOperator.Subtract)
        {
            return Unusable(left) ?? Unusable(right) ?? Term.Of(operation == BinaryOperator.Multiply ? Arithmetic.Multiply(a.Value, b.Value) : Arithmetic.Subtract(a.Value, b.Value));
        }

        return Unusable(left) ?? Unusable(right) ?? operation switch
        {
            BinaryOperator.Divide => Divide(left, right),
            BinaryOperator.Modulo => Modulo(left, right),
            _ => Calculate(operation, left, right, mayLimit: true),
        };
    }

    /// <summary>The value as something that can be summed over any number of rows.</summary>
    public Term Summand(Operand value) => Unusable(value) ?? Limit(value, LargestFactor * 100_000).Then(held =>
        Term.Of(new Column(Typed(held, IsWhole(held) && BoundOf(held) <= uint.MaxValue ? typeof(long) : typeof(decimal))) { Bound = BoundOf(held) }));

    private static (decimal Least, decimal Most) RangeOf(Type type) => Type.GetTypeCode(type) switch
    {
        TypeCode.SByte => (sbyte.MinValue, sbyte.MaxValue),
        TypeCode.Byte => (0, byte.MaxValue),
        TypeCode.Int16 => (short.MinValue, short.MaxValue),
        TypeCode.UInt16 => (0, ushort.MaxValue),
        TypeCode.Int32 => (int.MinValue, int.MaxValue),
        TypeCode.UInt32 => (0, uint.MaxValue),
        TypeCode.Int64 => (long.MinValue, long.MaxValue),
        _ => (decimal.MinValue, decimal.MaxValue),
    };

    private static double BoundOf(Operand value) => value is Column column ? column.Bound ?? (double)RangeOf(column.Type).Most + 1 : (double)Math.Abs(((Fixed)value).Value.Number);

    private static bool IsWhole(Operand value) => value is Column column ? ClrValues.IsInteger(column.Type) : ToInteger(((Fixed)value).Value.Number, typeof(long)) is not null;

    private static bool HasOrder(Column column) => column.Storage.ConvertedTo is not { } stored || Type.GetTypeCode(stored) is >= TypeCode.SByte and <= TypeCode.Decimal;

    private static Predicate Exceeds(Column column, decimal number, bool orEquals)
    {
        if (column.Type == typeof(decimal))
        {
            return Predicate.Of(Expression.MakeBinary(orEquals ? ExpressionType.GreaterThanOrEqual : ExpressionType.GreaterThan, column.Data, Dialect.Parameter(number)));
        }

        if (IsFloating(column.Type))
        {
            return Predicate.Of(Expression.GreaterThanOrEqual(column.Data, Dialect.Parameter(LeastFloating(column.Type, number, orEquals))));
        }

        var (least, most) = RangeOf(column.Type);
        var first = number > most ? number : orEquals ? Math.Ceiling(number) : Math.Floor(number) + 1;
        return first <= least || first > most
            ? Predicate.Of(first <= least)
            : Predicate.Of(Expression.GreaterThanOrEqual(column.Data, Dialect.Parameter(ToInteger(first, column.Type)!)));
    }

    // A check rounds a floating-point number to a decimal first, so the least one that passes is found by halving.
    private static object LeastFloating(Type type, decimal number, bool orEquals)
    {
        var isSingle = type == typeof(float);
        Int128 high = isSingle ? BitConverter.SingleToInt32Bits((float)decimal.MaxValue) : BitConverter.DoubleToInt64Bits((double)decimal.MaxValue);
        for (var low = -high; high - low > 1;)
        {
            var middle = (low + high) / 2;
            var read = ClrValues.OfScalar(At(middle)).Number;
            (low, high) = (orEquals ? read >= number : read > number) ? (low, middle) : (middle, high);
        }

        return At(high);

        object At(Int128 rank) => isSingle
            ? (object)(Int128.Sign(rank) * BitConverter.Int32BitsToSingle((int)Int128.Abs(rank)))
            : Int128.Sign(rank) * BitConverter.Int64BitsToDouble((long)Int128.Abs(rank));
    }

    private static Term Limit(Operand value, decimal largest) => value is Column column && BoundOf(value) > (double)largest
        ? Term.Of(column with { Bound = (double)largest }).Where(Predicate.All(Exceeds(column, largest, orEquals: false).Not, Exceeds(column, -largest, orEquals: true)))
        : Term.Of(value);

    private Expression Typed(Operand value, Type type) => value switch
    {
        Column column when column.Type == type => column.Data,

        // A bare cast would take its type from the other operand, such as numeric(6, 2), and overflow.
        Column column when type == typeof(decimal) && context.Dialect.Backend == Backend.Postgres =>
            Expression.Call(typeof(Math).GetMethod(nameof(Math.Truncate), [type])!, Expression.Convert(column.Data, type)),
        Column column => Expression.Convert(column.Data, type),
        _ => Dialect.Parameter(Convert.ChangeType(((Fixed)value).Value.Number, type, CultureInfo.InvariantCulture)),
    };

    private BinaryExpression Combine(ExpressionType operation, Operand left, Operand right, Type type) => Expression.MakeBinary(operation, Typed(left, type), Typed(right, type));

    private Term Unordered() => context.Inexact("orders a number that a value converter stores as something else");

    private Term? Unusable(Operand value) => value switch
    {
        Quotient => context.Inexact("computes with the result of a division, which databases round differently; a division can only be compared"),
        Column column when IsFloating(column.Type) => context.Inexact("uses a floating-point column, which can only be compared with a value that is known beforehand"),
        Column column when !HasOrder(column) => Unordered(),
        Fixed number when decimal.Round(number.Value.Number, MostDecimals) != number.Value.Number =>
            context.Inexact($"computes with a number that has more than {MostDecimals} decimals, which databases round differently"),
        _ => null,
    };

    private Term Calculate(BinaryOperator operation, Operand left, Operand right, bool mayLimit)
    {
        var multiplies = operation == BinaryOperator.Multiply;
        var bound = multiplies ? BoundOf(left) * BoundOf(right) : BoundOf(left) + BoundOf(right);
        if (bound > LargestDecimal)
        {
            var smaller = Math.Min(BoundOf(left), BoundOf(right));
            var largest = multiplies ? Math.Max(LargestFactor, (decimal)Math.Pow(10, Math.Min(28, Math.Floor(Math.Log10(LargestDecimal / smaller))))) : LargestAddend;
            return mayLimit
                ? Limit(left, largest).Then(a => Limit(right, largest).Then(b => Calculate(operation, a, b, mayLimit: false)))
                : context.Inexact("computes with numbers so large that the result may overflow");
        }

        var node = multiplies ? ExpressionType.Multiply : operation == BinaryOperator.Add ? ExpressionType.Add : ExpressionType.Subtract;
        var type = IsWhole(left) && IsWhole(right) && bound < LargestLong ? typeof(long) : typeof(decimal);
        return Term.Of(new Column(Combine(node, left, right, type)) { Bound = bound });
    }

    private Term Divide(Operand left, Operand right)
    {
        // Dividing by 2, 10 or 0.25 is multiplying, which is exact everywhere.
        if (right is Fixed { Value.Number: not 0 and var divisor } && 1 / divisor is var factor && decimal.Round(factor, MostDecimals / 2) == factor && factor * divisor == 1)
        {
            return Compute(BinaryOperator.Multiply, left, new Fixed(Value.Of(factor)));
        }

        var smallest = IsWhole(right) ? 1 : 1 / LargestFactor;
        return (IsWhole(right) ? Term.Of(left) : Limit(left, LargestFactor)).Then(dividend => Term.Join(
            Term.Of(new Quotient(dividend, right)).Where(Exceeds(right, new Fixed(Value.Of(smallest)), orEquals: true).IsTrue),
            Negate(dividend).Then(top => Negate(right).Then(bottom => Term.Of(new Quotient(top, bottom))))
                .Where(Exceeds(new Fixed(Value.Of(-smallest)), right, orEquals: true).IsTrue)));
    }

    private Term Modulo(Operand left, Operand right)
    {
        var type = IsWhole(left) && IsWhole(right) ? typeof(long) : typeof(decimal);
        var isZero = Equal(right, new Fixed(Value.Of(0m))).IsTrue;

        // A database may compute before it tests, so the divisor itself is made harmless. Its sign never matters.
        var one = Expression.Constant(Convert.ChangeType(1, type, CultureInfo.InvariantCulture));
        var harmful = type == typeof(long) ? Predicate.Any(isZero, Equal(right, new Fixed(Value.Of(-1m))).IsTrue) : isZero;
        var divisor = harmful == Predicate.False ? Typed(right, type) : Expression.Condition(harmful.ToExpression(), one, Typed(right, type));
        return Term.Of(new Column(Expression.Modulo(Typed(left, type), divisor)) { Bound = Math.Min(BoundOf(left), BoundOf(right)) }).Where(isZero.Not);
    }
}
