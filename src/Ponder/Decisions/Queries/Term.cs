using Ponder.Values;

namespace Ponder.Decisions.Queries;

internal readonly record struct Case(Predicate When, Operand Value);

/// <summary>
/// What an expression gives, row by row, as cases that exclude each other. For a row that no case covers it is unknown.
/// A condition thus has two predicates, <see cref="IsTrue"/> and <see cref="IsFalse"/>, and neither holds where it is unknown.
/// </summary>
internal sealed class Term
{
    private Predicate? _isTrue;
    private Predicate? _isFalse;

    private Term(List<Case> cases) => Cases = cases;

    public static Term Unknown => new([]);

    public List<Case> Cases { get; }

    public Predicate IsTrue => _isTrue ??= Is(value => value is Fixed { Value.Truth: Truth.True });

    public Predicate IsFalse => _isFalse ??= Is(value => value is Fixed { Value.Truth: Truth.False });

    public Predicate IsDecided => Junction.AnyOfSeparate([IsTrue, IsFalse]);

    /// <summary>Where it is neither unknown nor missing.</summary>
    public Predicate IsPresent => Is(value => value is not Fixed { Value.Kind: ValueKind.Missing });

    public Term Not => OfTruth(IsFalse, IsTrue);

    public static Term Of(Value value) => value.Kind == ValueKind.Unknown ? Unknown : Of(new Fixed(value));

    public static Term Of(Operand value) => new([new(Predicate.True, value)]);

    /// <summary>A condition that is never unknown.</summary>
    public static Term Of(Predicate holds) => OfTruth(holds, holds.Not);

    public static Term OfTruth(Predicate isTrue, Predicate isFalse)
    {
        List<Case> cases = [new(isTrue, new Fixed(Value.Of(true))), new(isFalse, new Fixed(Value.Of(false)))];
        cases.RemoveAll(each => each.When == Predicate.False);
        return new(cases) { _isTrue = isTrue, _isFalse = isFalse };
    }

    /// <summary>Three-valued <c>or</c>, which reads no further once a part is true for every row.</summary>
    public static Term Any(params IEnumerable<Term> parts)
    {
        List<Term> open = [];
        foreach (var part in parts)
        {
            if (part.IsTrue == Predicate.True)
            {
                return Of(Predicate.True);
            }

            open.Add(part);
        }

        return OfTruth(Junction.AnyOfSeparate(open.Select(part => part.IsTrue)), Junction.AnyOfSeparate(open.Select(part => part.IsFalse.Not)).Not);
    }

    public static Term All(params IEnumerable<Term> parts) => Any(parts.Select(part => part.Not)).Not;

    /// <summary>Puts together terms that never cover the same row.</summary>
    public static Term Join(params IEnumerable<Term> parts) => new([.. parts
        .SelectMany(part => part.Cases)
        .GroupBy(each => each.Value, each => each.When)
        .Select(alike => new Case(Junction.AnyOfSeparate(alike), alike.Key))]);

    /// <summary>Three-valued <c>and</c>, which leaves the right side alone if this is false for every row.</summary>
    public Term And(Func<Term> right) => IsFalse == Predicate.True ? this : All(this, right());

    /// <summary>The same, but unknown for the rows that fail the guard.</summary>
    public Term Where(Predicate guard) => guard == Predicate.True
        ? this
        : new([.. Cases.Select(each => each with { When = Predicate.All(guard, each.When) }).Where(each => each.When != Predicate.False)]);

    /// <summary>Applies an operation to each case.</summary>
    public Term Then(Func<Operand, Term> operation) => Cases is [var only]
        ? Apply(only, operation)
        : Join(Cases.Select(each => Apply(each, operation)));

    /// <summary>Where its value is of some sort.</summary>
    public Predicate Is(Func<Operand, bool> test) => Junction.AnyOfSeparate(Cases.Select(each =>
        each.Value is Opaque opaque ? Predicate.All(each.When, opaque.Obstacle) : test(each.Value) ? each.When : Predicate.False));

    private static Term Apply(Case each, Func<Operand, Term> operation) => (each.Value is Opaque ? Of(each.Value) : operation(each.Value)).Where(each.When);
}
