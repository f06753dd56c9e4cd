using System.Linq.Expressions;

namespace Ponder.Decisions.Queries;

/// <summary>
/// A two-valued test of a row. Negation is pushed down to the leaves, and a leaf that reads something nullable stands behind
/// a test for null, so the same tree is right under C#'s short-circuiting and under SQL's NULL.
/// </summary>
internal abstract class Predicate
{
    private Predicate? _not;
    private Expression? _expression;

    public static Predicate True { get; } = new Leaf(Expression.Constant(true), Expression.Constant(false));

    public static Predicate False { get; } = True.Not;

    /// <summary>Why this cannot be a query, if it holds a part that cannot. Folding may yet remove that part.</summary>
    public virtual Obstacle? Blocker => null;

    public Predicate Not
    {
        get
        {
            if (_not is null)
            {
                _not = Negate();
                _not._not ??= this;
            }

            return _not;
        }
    }

    public static Predicate Of(bool holds) => holds ? True : False;

    public static Predicate Of(Expression test) => new Leaf(test, Expression.Not(test));

    public static Predicate NotNull(Expression data)
    {
        if (data.Type.IsValueType && Nullable.GetUnderlyingType(data.Type) is null)
        {
            return True;
        }

        // By reference, since the application's own == is not what a check asks.
        var nothing = Expression.Constant(null, data.Type);
        return data.Type.IsValueType
            ? Of(Expression.Property(data, nameof(Nullable<>.HasValue)))
            : new Leaf(Expression.ReferenceNotEqual(data, nothing), Expression.ReferenceEqual(data, nothing));
    }

    public static Predicate All(params IEnumerable<Predicate> parts) => Junction.Of(isAll: true, parts);

    public static Predicate Any(params IEnumerable<Predicate> parts) => Junction.Of(isAll: false, parts);

    /// <summary>Whether an element of <paramref name="source"/> passes.</summary>
    public static Predicate Exists(Expression source, ParameterExpression element, Predicate passes) =>
        passes == False ? False : new Quantifier(source, element, passes, isNegated: false);

    public Expression ToExpression() => _expression ??= Build();

    /// <summary>Whether its negation, if that has been made, is among <paramref name="others"/>.</summary>
    public bool HasNegationIn(HashSet<Predicate> others) => _not is not null && Blocker is null && others.Contains(_not);

    protected abstract Predicate Negate();

    protected abstract Expression Build();

    private sealed class Leaf(Expression holds, Expression fails) : Predicate
    {
        protected override Predicate Negate() => new Leaf(fails, holds);

        protected override Expression Build() => holds;
    }

    private sealed class Quantifier(Expression source, ParameterExpression element, Predicate passes, bool isNegated) : Predicate
    {
        public override Obstacle? Blocker { get; } = passes.Blocker;

        protected override Predicate Negate() => new Quantifier(source, element, passes, !isNegated);

        protected override Expression Build()
        {
            Expression[] arguments = passes == True ? [source] : [source, Expression.Lambda(passes.ToExpression(), element)];
            var any = Expression.Call(typeof(Enumerable), nameof(Enumerable.Any), [element.Type], arguments);
            return isNegated ? Expression.Not(any) : any;
        }
    }
}
