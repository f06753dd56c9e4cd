using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Solving;

// The conditions that are looked into. Their tests are the engine's own operations, so the two cannot disagree.
internal sealed partial class Translator
{
    private static readonly Value[] Booleans = [Value.Of(true), Value.Of(false)];

    /// <summary>A grant has been passed on fewer times than this.</summary>
    public Formula RelayedFewerThan(int count) => Below(variables.Relays, Value.OfInteger(count), true);

    private static bool IsSimple(Value value) => value.Kind is ValueKind.Boolean or ValueKind.Number or ValueKind.Text or ValueKind.Instant or ValueKind.Date or ValueKind.Duration;

    private static BinaryOperator Mirrored(BinaryOperator comparison) => comparison switch
    {
        BinaryOperator.Less => BinaryOperator.Greater,
        BinaryOperator.LessOrEqual => BinaryOperator.GreaterOrEqual,
        BinaryOperator.Greater => BinaryOperator.Less,
        BinaryOperator.GreaterOrEqual => BinaryOperator.LessOrEqual,
        _ => comparison,
    };

    private static Truth Holds(BinaryOperator comparison, Standing standing) => (comparison, standing) switch
    {
        (_, Standing.Incomparable) => Truth.Unknown,
        (BinaryOperator.Equal, _) => Logic.Of(standing is Standing.Level or Standing.Same),
        (_, Standing.Same or Standing.Different) => Truth.Unknown,
        (BinaryOperator.Less, _) => Logic.Of(standing == Standing.Below),
        (BinaryOperator.LessOrEqual, _) => Logic.Of(standing != Standing.Above),
        (BinaryOperator.Greater, _) => Logic.Of(standing == Standing.Above),
        _ => Logic.Of(standing != Standing.Below),
    };

    private static ValueTest Below(Variable count, Value limit, bool value) => new(count, given => Logic.Of(given.Integer < limit.Integer), [limit], TruthSets.Only(value));

    private static ValueTest Flag(Variable variable, bool value) =>
        new(variable, given => given.Truth, Booleans, TruthSets.Only(value)) { Source = variable.Kind == VariableKind.Computed ? variable.Read : null };

    private Formula? Comparison(Expr condition, bool value) => condition switch
    {
        BinaryExpr { Operator: BinaryOperator.NotEqual } differs => Compare(differs with { Operator = BinaryOperator.Equal }, !value),
        BinaryExpr { Operator: >= BinaryOperator.Equal and <= BinaryOperator.GreaterOrEqual } comparison => Compare(comparison, value),
        UnaryExpr { Operator: UnaryOperator.IsNull } test => Test(variables.Term(test.Operand), given => Comparisons.IsNull(given), [], value, test),
        BuiltinExpr { Function: Builtin.Excludes } excludes => Includes(excludes with { Function = Builtin.Includes }, !value),
        BuiltinExpr { Function: Builtin.Includes } includes => Includes(includes, value),
        BuiltinExpr { Function: Builtin.NotEmpty } notEmpty => Flag(variables.Term(notEmpty with { Function = Builtin.IsEmpty }), !value),
        BuiltinExpr { Function: Builtin.TimeBetween or Builtin.TimeAfter or Builtin.TimeBefore } window when Durations(window) is { } limits => Window(window.Function, limits, value),
        BuiltinExpr { Function: Builtin.GrantYoungerThan } age when Durations(age) is [var limit] => Below(variables.GrantAge, limit, value),
        _ => null,
    };

    private Value[]? Durations(BuiltinExpr call) =>
        call.Arguments.Select(argument => givens.ValueOf(argument) ?? Value.Unknown).ToArray() is var values && Array.TrueForAll(values, each => each.Kind == ValueKind.Duration) ? values : null;

    private Formula Includes(BuiltinExpr includes, bool value) =>
        givens.ValueOf(includes.Arguments[0]) is { Kind: ValueKind.List } set && set.ToArray() is var items && Array.TrueForAll(items, IsSimple)
            ? OneOf(variables.Term(includes.Arguments[1]), items, value, includes)
            : Flag(variables.Term(includes), value);

    private Formula Compare(BinaryExpr comparison, bool value)
    {
        var (term, other, how) = givens.ValueOf(comparison.Left) is { } left
            ? (comparison.Right, left, Mirrored(comparison.Operator))
            : (comparison.Left, givens.ValueOf(comparison.Right), comparison.Operator);
        if (other is { IsKnown: false })
        {
            return Settled(Truth.Unknown, value);
        }

        if (other is not { } limit || !IsSimple(limit))
        {
            return Relate(comparison, value);
        }

        if (how == BinaryOperator.Equal)
        {
            return OneOf(variables.Term(term), [limit], value, comparison);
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
        return Test(variables.Term(term), test, [limit], value, comparison, hull);
    }

    // All comparisons of the same two terms are one variable, so a < b rules out a = b and b < a.
    private ValueTest Relate(BinaryExpr comparison, bool value)
    {
        var (standing, isMirrored) = variables.StandingOf(comparison.Left, comparison.Right);
        var how = isMirrored ? Mirrored(comparison.Operator) : comparison.Operator;
        return new(standing, given => Holds(how, (Standing)given.Integer), [], TruthSets.Only(value)) { Source = comparison };
    }

    private Formula OneOf(Variable variable, Value[] constants, bool value, Expr? source = null)
    {
        var set = Value.OfList(constants);
        return Test(variable, given => Collections.Includes(set, given), constants, value, source, Hull(constants), isListing: true);
    }

    // A newcomer is nobody in particular, so it has none of the ids that the policies name.
    private Formula Test(Variable variable, Func<Value, Truth> test, Value[] constants, bool value, Expr? source, Interval? hull = null, bool isListing = false) =>
        variable is { Kind: VariableKind.Id, Owner: { } party } && givens.IsNewcomer(party)
            ? Settled(test(Samples.NobodysId), value)
            : new ValueTest(variable, test, constants, TruthSets.Only(value)) { Hull = hull, IsListing = isListing, Source = variable.Kind == VariableKind.Computed ? source : null };

    private ValueTest Window(Builtin window, Value[] limits, bool value)
    {
        var from = window == Builtin.TimeBefore ? 0 : limits[0].Integer;
        var until = window == Builtin.TimeAfter ? long.MaxValue : limits[^1].Integer;
        return from <= until
            ? new(variables.TimeOfDay, now => Logic.Of(now.Integer >= from && now.Integer < until), limits, TruthSets.Only(value)) { Hull = new(ValueKind.Duration, from, until - 1) }
            : new(variables.TimeOfDay, now => Logic.Of(now.Integer >= from || now.Integer < until), limits, TruthSets.Only(value));
    }

    private Interval? Hull(Value[] constants)
    {
        // Two spellings of a Guid or of a duration can equal one value.
        if (constants.Length == 0 || Array.Exists(constants, constant => constant.Kind != constants[0].Kind || constant.Kind == ValueKind.Duration || Samples.OtherReading(constant).IsKnown))
        {
            return null;
        }

        var points = Array.ConvertAll(constants, constant => constant.Kind switch
        {
            ValueKind.Text => variables.NumberOf(constant.Text),
            ValueKind.Number => (double)constant.Number,
            _ => constant.Integer,
        });
        return new(constants[0].Kind, points.Min(), points.Max());
    }
}
