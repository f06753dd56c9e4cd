using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

// The conditions that are looked into. Their tests are the engine's own operations, so the two cannot disagree.
internal sealed partial class Translator
{
    /// <summary>How two values can stand to each other. Booleans, objects and collections are equal or not, but have no order.</summary>
    [Flags]
    private enum Standing
    {
        Below = 1,
        Level = 2,
        Above = 4,
        Same = 8,
        Different = 16,
        Incomparable = 32,
        Ordered = Below | Level | Above,
        Any = Ordered | Same | Different | Incomparable,
    }

    private static bool IsSimple(Value value) => value.Kind is ValueKind.Boolean or ValueKind.Number or ValueKind.Text or ValueKind.Instant or ValueKind.Date;

    private static BinaryOperator Mirrored(BinaryOperator comparison) => comparison switch
    {
        BinaryOperator.Less => BinaryOperator.Greater,
        BinaryOperator.LessOrEqual => BinaryOperator.GreaterOrEqual,
        BinaryOperator.Greater => BinaryOperator.Less,
        BinaryOperator.GreaterOrEqual => BinaryOperator.LessOrEqual,
        _ => comparison,
    };

    private Formula? Comparison(Expr condition, bool value) => condition switch
    {
        BinaryExpr { Operator: BinaryOperator.NotEqual } differs => Is(differs with { Operator = BinaryOperator.Equal }, !value),
        BinaryExpr { Operator: >= BinaryOperator.Equal and <= BinaryOperator.GreaterOrEqual } comparison => Compare(comparison, value),
        UnaryExpr { Operator: UnaryOperator.IsNull } test when variables.Find(test.Operand) is { } variable =>
            new ValueTest(variable, given => Comparisons.IsNull(given), [], TruthSets.Only(value), null),
        BuiltinExpr { Function: Builtin.Excludes } excludes => Is(excludes with { Function = Builtin.Includes }, !value),
        BuiltinExpr { Function: Builtin.NotEmpty } notEmpty => Is(notEmpty with { Function = Builtin.IsEmpty }, !value),
        BuiltinExpr { Function: Builtin.Includes, Arguments: [ConstantExpr { Value: { Kind: ValueKind.List } set }, var item] }
            when set.ToArray() is var items && Array.TrueForAll(items, IsSimple) && variables.Find(item) is { } variable => OneOf(variable, items, value),
        BuiltinExpr { Function: Builtin.TimeBetween or Builtin.TimeAfter or Builtin.TimeBefore } window
            when window.Arguments.All(argument => argument is ConstantExpr { Value.Kind: ValueKind.Duration }) => Window(window, value),
        _ => variables.Find(condition) is { } flag ? new ValueTest(flag, given => given.Truth, [Value.Of(true), Value.Of(false)], TruthSets.Only(value), null) : null,
    };

    private Formula? Compare(BinaryExpr comparison, bool value)
    {
        var (left, right, how) = comparison.Left is ConstantExpr
            ? (comparison.Right, comparison.Left, Mirrored(comparison.Operator))
            : (comparison.Left, comparison.Right, comparison.Operator);
        if (right is not ConstantExpr { Value: var limit } || !IsSimple(limit) || variables.Find(left) is not { } variable)
        {
            return Trees.Nodes(comparison).Exists(ReadsRequest) ? Relate(comparison, value) : null;
        }

        if (how == BinaryOperator.Equal)
        {
            return OneOf(variable, [limit], value);
        }

        Func<Value, Truth> test = how switch
        {
            BinaryOperator.Less => given => Comparisons.Less(given, limit),
            BinaryOperator.LessOrEqual => given => Comparisons.LessOrEqual(given, limit),
            BinaryOperator.Greater => given => Comparisons.Less(limit, given),
            _ => given => Comparisons.LessOrEqual(limit, given),
        };
        var hull = limit.Kind == ValueKind.Text ? null : Hull([limit]);
        hull = hull is not { } point ? null
            : how is BinaryOperator.Less or BinaryOperator.LessOrEqual ? point with { Low = double.NegativeInfinity }
            : point with { High = double.PositiveInfinity };
        return new ValueTest(variable, test, [limit], TruthSets.Only(value), hull);
    }

    // All comparisons of the same two terms are one choice, so a < b rules out a = b and b < a.
    private Choice Relate(BinaryExpr comparison, bool value)
    {
        var (left, right) = (variables.KeyOf(comparison.Left), variables.KeyOf(comparison.Right));
        var how = left <= right ? comparison.Operator : Mirrored(comparison.Operator);
        var whenTrue = how switch
        {
            BinaryOperator.Equal => Standing.Level | Standing.Same,
            BinaryOperator.Less => Standing.Below,
            BinaryOperator.LessOrEqual => Standing.Below | Standing.Level,
            BinaryOperator.Greater => Standing.Above,
            _ => Standing.Above | Standing.Level,
        };
        var known = how == BinaryOperator.Equal ? Standing.Any & ~Standing.Incomparable : Standing.Ordered;
        var key = variables.KeyOf((Math.Min(left, right), Math.Max(left, right)));
        return new(key, (int)(value ? whenTrue : known & ~whenTrue), (int)Standing.Any, comparison, TruthSets.Only(value));
    }

    private ValueTest OneOf(Variable variable, Value[] constants, bool value)
    {
        var set = Value.OfList(constants);
        return new(variable, given => Collections.Includes(set, given), constants, TruthSets.Only(value), Hull(constants));
    }

    private ValueTest Window(BuiltinExpr window, bool value)
    {
        Value[] limits = [.. window.Arguments.Select(argument => ((ConstantExpr)argument).Value)];
        var from = window.Function == Builtin.TimeBefore ? 0 : limits[0].Integer;
        var until = window.Function == Builtin.TimeAfter ? long.MaxValue : limits[^1].Integer;
        return from <= until
            ? new(variables.TimeOfDay, now => Logic.Of(now.Integer >= from && now.Integer < until), limits, TruthSets.Only(value), new(ValueKind.Duration, from, until - 1))
            : new(variables.TimeOfDay, now => Logic.Of(now.Integer >= from || now.Integer < until), limits, TruthSets.Only(value), null);
    }

    private Interval? Hull(Value[] constants)
    {
        // Two spellings of a Guid or of a duration can equal one value.
        if (constants.Length == 0 || Array.Exists(constants, constant => constant.Kind != constants[0].Kind || Samples.OtherReading(constant).IsKnown))
        {
            return null;
        }

        var points = Array.ConvertAll(constants, constant => constant.Kind switch
        {
            ValueKind.Text => variables.KeyOf(constant.Text),
            ValueKind.Number => (double)constant.Number,
            _ => constant.Integer,
        });
        return new(constants[0].Kind, points.Min(), points.Max());
    }
}
