using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Comparing;

/// <summary>
/// Turns one version's conditions into formulas. What the chosen parties settle is evaluated by the engine; comparisons with
/// constants and time windows become tests of a variable; anything else is a variable of its own, which may have any value.
/// </summary>
internal sealed class Translator(Snapshot snapshot, Vocabulary vocabulary)
{
    private readonly Dictionary<Expr, Needs> _needs = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Expr, CompiledValue> _compiled = new(ReferenceEqualityComparer.Instance);
    private Request _request = snapshot.NewRequest();
    private Needs _known;
    private Needs _newcomers;
    private string _occasion = "";

    /// <summary>Leaves every party open, and the stored objects too.</summary>
    public void Forget() => (_known, _newcomers) = (Needs.Nothing, Needs.Nothing);

    public void Choose(Cohort subject, Cohort target)
    {
        (_request.Subject, _request.Target) = (snapshot.World.Place(subject.Sample), snapshot.World.Place(target.Sample));
        _newcomers = (subject.IsNewcomer ? Needs.Subject : 0) | (target.IsNewcomer ? Needs.Target : 0);
        _known = (Needs.Subject | Needs.Target | Needs.Directory) & ~_newcomers;
    }

    /// <param name="condition">A condition from <see cref="ScopeConditions"/>.</param>
    /// <param name="occasion">When it is tested, if not with the request: what it reads may then have other values.</param>
    public Cases Translate(Expr condition, string occasion = "")
    {
        _occasion = occasion;
        return Logical(condition);
    }

    private static Cases Test(Variable variable, Func<Value, Truth> test, params Value[] boundaries) =>
        new(new Atom(variable, value => test(value) == Truth.True, boundaries), new Atom(variable, value => test(value) == Truth.False, boundaries));

    private static bool IsScalar(Value value) => value.Kind is not (ValueKind.Object or ValueKind.Record or ValueKind.List);

    private static BinaryOperator Mirrored(BinaryOperator comparison) => comparison switch
    {
        BinaryOperator.Less => BinaryOperator.Greater,
        BinaryOperator.LessOrEqual => BinaryOperator.GreaterOrEqual,
        BinaryOperator.Greater => BinaryOperator.Less,
        BinaryOperator.GreaterOrEqual => BinaryOperator.LessOrEqual,
        _ => comparison,
    };

    private static Truth Compare(BinaryOperator comparison, Value left, Value right) => comparison switch
    {
        BinaryOperator.Equal => Comparisons.Equal(left, right),
        BinaryOperator.NotEqual => Logic.Not(Comparisons.Equal(left, right)),
        BinaryOperator.Less => Comparisons.Less(left, right),
        BinaryOperator.LessOrEqual => Comparisons.LessOrEqual(left, right),
        _ => Compare(Mirrored(comparison), right, left),
    };

    private Cases Logical(Expr expr)
    {
        switch (expr)
        {
            case UnaryExpr { Operator: UnaryOperator.Not } not:
                return Logical(not.Operand).Negated;
            case BinaryExpr { Operator: BinaryOperator.And or BinaryOperator.Or } both:
                var isAnd = both.Operator == BinaryOperator.And;
                var left = Logical(both.Left);
                if ((isAnd ? left.IsFalse : left.IsTrue) == Formula.True)
                {
                    return left;
                }

                var right = Logical(both.Right);
                return new(Formula.Join(isAnd, [left.IsTrue, right.IsTrue]), Formula.Join(!isAnd, [left.IsFalse, right.IsFalse]));
            case IsSystemExpr system when IsChosen(system.Party):
                return Cases.Of(Logic.Of(PartyTest.PartyOf(ref _request, system.Party).IsSystem));
            case IsSystemExpr:
                return Opaque(expr);
            case InScopeExpr { Item: PartyExpr party, Scope: DomainScope domain }:
                return IsChosen(party.Party)
                    ? Cases.Of(Logic.Of(PartyTest.PartyOf(ref _request, party.Party).Profile!.IsIn(snapshot.Compiler.NumberOf(domain.Path))))
                    : Test(vocabulary.Membership(_occasion, party.Party, domain.Path), value => value.Truth);
            default:
                return Known(expr) is { } known ? Cases.Of(known.Truth) : Open(expr) ?? Opaque(expr);
        }
    }

    private Cases? Open(Expr expr) => expr switch
    {
        BinaryExpr { Operator: >= BinaryOperator.Equal and <= BinaryOperator.GreaterOrEqual } test => Comparison(test.Operator, test.Left, test.Right),
        UnaryExpr { Operator: UnaryOperator.IsNull } test => Term(test.Operand, value => Comparisons.IsNull(value)),
        BuiltinExpr { Function: Builtin.Includes, Arguments: [var source, var item] } => Includes(source, item),
        BuiltinExpr { Function: Builtin.Excludes, Arguments: [var source, var item] } => Includes(source, item)?.Negated,
        BuiltinExpr { Function: Builtin.TimeAfter, Arguments: [var start] } => Before(vocabulary.TimeOfDay(_occasion), start)?.Negated,
        BuiltinExpr { Function: Builtin.TimeBefore, Arguments: [var end] } => Before(vocabulary.TimeOfDay(_occasion), end),
        BuiltinExpr { Function: Builtin.GrantYoungerThan, Arguments: [var age] } => Before(vocabulary.GrantAge(_occasion), age),
        BuiltinExpr { Function: Builtin.TimeBetween, Arguments: [var start, var end] }
            when Known(start) is { Kind: ValueKind.Duration } from && Known(end) is { Kind: ValueKind.Duration } until => Test(
                vocabulary.TimeOfDay(_occasion),
                now => Logic.Of(from.Integer <= until.Integer ? now.Integer >= from.Integer && now.Integer < until.Integer : now.Integer >= from.Integer || now.Integer < until.Integer),
                from,
                until),
        _ => null,
    };

    private Cases Comparison(BinaryOperator comparison, Expr left, Expr right) =>
        Known(right) is { } limit && IsScalar(limit) ? Against(left, comparison, limit)
        : Known(left) is { } floor && IsScalar(floor) ? Against(right, Mirrored(comparison), floor)
        : string.CompareOrdinal(vocabulary.FingerprintOf(left), vocabulary.FingerprintOf(right)) > 0 ? Comparison(Mirrored(comparison), right, left)
        : Test(vocabulary.Relation(_occasion, left, right), relation => Vocabulary.Holds(comparison, relation));

    private Cases Against(Expr term, BinaryOperator comparison, Value constant) =>
        constant.IsKnown ? Term(term, value => Compare(comparison, value, constant), constant) : Cases.Of(Truth.Unknown);

    private Cases? Includes(Expr source, Expr item) => Known(source) is { Kind: ValueKind.List } list && list.ToArray() is var items && items.All(IsScalar)
        ? Term(item, value => Collections.Includes(list, value), items)
        : null;

    private Cases? Before(Variable clock, Expr end) => Known(end) is { Kind: ValueKind.Duration } limit ? Test(clock, now => Logic.Of(now.Integer < limit.Integer), limit) : null;

    private Cases Opaque(Expr expr) => Test(vocabulary.Term(_occasion, expr), value => value.Truth, Value.Of(true));

    // A newcomer is nobody in particular, so it has none of the ids that the policies name.
    private Cases Term(Expr term, Func<Value, Truth> test, params Value[] boundaries) =>
        term is MemberExpr { Owner: PartyExpr party, Key: "id" } && _newcomers.HasFlag(Dependence.Of(party.Party))
            ? Cases.Of(test(Variable.OtherText))
            : Test(vocabulary.Term(_occasion, term), test, boundaries);

    private bool IsChosen(Party party) => (_known | _newcomers).HasFlag(Dependence.Of(party));

    private Value? Known(Expr expr)
    {
        if (expr is ConstantExpr constant)
        {
            return constant.Value;
        }

        if (!_needs.TryGetValue(expr, out var needs))
        {
            _needs[expr] = needs = Dependence.Of(expr);
        }

        if (!_known.HasFlag(needs))
        {
            return null;
        }

        if (!_compiled.TryGetValue(expr, out var compiled))
        {
            _compiled[expr] = compiled = snapshot.Compiler.CompileValue(expr);
        }

        return compiled.Evaluate(ref _request);
    }
}
