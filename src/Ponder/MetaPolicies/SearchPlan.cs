using Ponder.Model;

namespace Ponder.MetaPolicies;

/// <summary>One of the conditions that must all hold for an iterator to find an element.</summary>
internal readonly record struct Conjunct(Expr Expr, bool IsNegated);

/// <summary>An iterator's body, split by the variables that each part needs. <c>and</c> gives the same in any order, also with unknowns.</summary>
internal sealed class SearchPlan
{
    public SearchPlan(IterateExpr iterate, FreeVariables free)
    {
        var (first, second) = (iterate.Level, iterate.Level + 1);
        foreach (var conjunct in Split(iterate.Body, Findings.SeeksFalse(iterate.Iterator)))
        {
            var levels = free.Of(conjunct.Expr);
            (levels is [] || Uses(levels, first) ? First : iterate.Variables == 2 && Uses(levels, second) ? Second : Rest).Add(conjunct);
        }

        foreach (var conjunct in iterate.Variables == 2 ? Rest : [])
        {
            if (Meeting is null && NeedsElementOf(conjunct) is BuiltinExpr { Function: Builtin.Intersection, Arguments: [var left, var right] })
            {
                Meeting = Uses(free.Of(left), first) && Uses(free.Of(right), second) ? (left, right)
                    : Uses(free.Of(left), second) && Uses(free.Of(right), first) ? (right, left)
                    : null;
            }
        }
    }

    /// <summary>The parts that need no variable but the first.</summary>
    public List<Conjunct> First { get; } = [];

    public List<Conjunct> Second { get; } = [];

    public List<Conjunct> Rest { get; } = [];

    /// <summary>An expression of the first variable and one of the second, if no pair is found unless the two meet.</summary>
    public (Expr First, Expr Second)? Meeting { get; }

    private static bool Uses(int[] levels, int level) => levels is [var only] && only == level;

    private static List<Conjunct> Split(Expr expr, bool negated) => expr switch
    {
        UnaryExpr { Operator: UnaryOperator.Not } not => Split(not.Operand, !negated),
        BinaryExpr { Operator: BinaryOperator.And } both when !negated => [.. Split(both.Left, false), .. Split(both.Right, false)],
        BinaryExpr { Operator: BinaryOperator.Or } either when negated => [.. Split(either.Left, true), .. Split(either.Right, true)],
        BinaryExpr { Operator: BinaryOperator.Implies } implies when negated => [.. Split(implies.Left, false), .. Split(implies.Right, true)],
        _ => [new(expr, negated)],
    };

    /// <summary>A collection whose being empty makes the conjunct false.</summary>
    private static Expr? NeedsElementOf(Conjunct conjunct) => (conjunct.Expr, conjunct.IsNegated) switch
    {
        (BuiltinExpr { Function: Builtin.NotEmpty } test, false) => test.Arguments[0],
        (BuiltinExpr { Function: Builtin.IsEmpty } test, true) => test.Arguments[0],
        (BuiltinExpr { Function: Builtin.ExcludesAll } test, true) => test with { Function = Builtin.Intersection },
        (KindOfExpr kind, false) => kind.Operand,
        (BinaryExpr
        {
            Operator: BinaryOperator.Greater,
            Left: BuiltinExpr { Function: Builtin.Size } size,
            Right: ConstantExpr { Value: { Kind: Values.ValueKind.Number, Number: >= 0 } },
        }, false) => size.Arguments[0],
        _ => null,
    };
}
