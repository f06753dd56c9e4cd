using Ponder.Compilation;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Solving;

/// <summary>Turns scopes and conditions into formulas. What it cannot look into becomes a variable of its own, so no real request is ever ruled out.</summary>
internal sealed partial class Translator(Givens givens, Variables variables)
{
    // Spelling out xor and if repeats their operands, which would double the formula at each level of nesting.
    private const int MostNodesRepeated = 24;

    private static readonly Value[] SystemTypes = [Value.Of(SystemObjects.Policy), Value.Of(SystemObjects.Script), Value.Of(SystemObjects.Domain)];

    // One scope is translated for many parties, and what the engine compiles for it is kept by instance.
    private readonly Dictionary<Scope, Expr?[]> _conditions = new(ReferenceEqualityComparer.Instance);

    /// <summary>The requests for which a condition is surely <paramref name="value"/>. No condition is a true one.</summary>
    public Formula Is(Expr? condition, bool value) => condition switch
    {
        null => Formula.Of(value),
        UnaryExpr { Operator: UnaryOperator.Not } not => Is(not.Operand, !value),
        BinaryExpr { Operator: BinaryOperator.And } and => Formula.Join(value, Is(and.Left, value), Is(and.Right, value)),
        BinaryExpr { Operator: BinaryOperator.Or } or => Formula.Join(!value, Is(or.Left, value), Is(or.Right, value)),
        BinaryExpr { Operator: BinaryOperator.Implies } implies => Formula.Join(!value, Is(implies.Left, !value), Is(implies.Right, value)),
        BinaryExpr { Operator: BinaryOperator.Xor } xor when IsSmall(xor) =>
            Formula.Any(Formula.All(Is(xor.Left, true), Is(xor.Right, !value)), Formula.All(Is(xor.Left, false), Is(xor.Right, value))),
        ConditionalExpr branch when IsSmall(branch) =>
            Formula.Any(Formula.All(Is(branch.Condition, true), Is(branch.Then, value)), Formula.All(Is(branch.Condition, false), Is(branch.Else, value))),
        InScopeExpr { Item: PartyExpr party } test => In(party.Party, test.Scope, value),
        KindOfExpr { Operand: PartyExpr party } test => OfType(party.Party, test.TypeName, value),
        _ => givens.ValueOf(condition) is { } known ? Settled(known.Truth, value) : Comparison(condition, value) ?? Flag(variables.Term(condition), value),
    };

    /// <summary>The requests whose party is surely in a policy's scope, or surely not. Unless it prohibits, a system object needs a mark.</summary>
    public Formula Holds(Party party, Scope scope, bool prohibits, bool value = true)
    {
        var ordinary = prohibits ? Formula.True : Ordinary(party);
        if (ordinary == Formula.True)
        {
            return In(party, scope, value);
        }

        var hasSystemType = variables.TypesOverlap ? Formula.Of(value) : OneOf(variables.TypeOf(party), SystemTypes, value);
        return Formula.Join(
            !value,
            Formula.Join(value, value ? ordinary : ordinary.Negated, In(party, scope, value)),
            Formula.Join(value, value ? ordinary.Negated : ordinary, hasSystemType, In(party, SystemScopes.MarkedPart(scope), value)));
    }

    /// <summary>The requests for which all of some scopes and a condition are surely true, or one is surely false.</summary>
    public Formula Applies(ReadOnlySpan<(Party Party, Scope Scope)> scopes, Expr? condition, bool prohibits, bool value)
    {
        List<Formula> parts = [];
        foreach (var (party, scope) in scopes)
        {
            parts.Add(Holds(party, scope, prohibits, value));
            if (parts[^1] == Formula.Of(!value))
            {
                return parts[^1];
            }
        }

        parts.Add(Is(condition, value));
        return Formula.Join(value, parts);
    }

    /// <summary>The party is not a policy, a script or a domain.</summary>
    public Formula Ordinary(Party party) => givens.IsSystem(party) is { } isSystem ? Formula.Of(!isSystem) : Flag(variables.IsSystem(party), false);

    private static Formula Settled(Truth truth, bool value) => Formula.Of(truth == Logic.Of(value));

    private static bool IsSmall(Expr expr) => Trees.Nodes(expr).Count <= MostNodesRepeated;

    private static Value[]? IdsOf(Scope scope) =>
        scope is IdScope { Id: ConstantExpr { Value: var value } } && (value.Kind == ValueKind.List ? value.ToArray() : [value]) is var ids
        && Array.TrueForAll(ids, id => id.Kind is ValueKind.Text or ValueKind.Number)
            ? Array.ConvertAll(ids, id => id.Kind == ValueKind.Number ? id.AsId() : id)
            : null;

    private Formula In(Party party, Scope scope, bool value) => scope switch
    {
        DomainScope { Path.IsRoot: true } => Formula.Of(value),
        DomainScope domain => givens.IsIn(party, domain.Path) is { } isIn ? Formula.Of(isIn == value) : new InDomain(variables.PlaceOf(party), variables.NumberOf(domain.Path), value),
        UnionScope union => InUnion(party, union, value),
        IntersectionScope both => Formula.Join(value, In(party, both.Left, value), In(party, both.Right, value)),
        DifferenceScope except => Formula.Join(value, In(party, except.Left, value), In(party, except.Right, !value)),
        SelectScope select => Formula.Join(value, In(party, select.Source, value), Is(ConditionOf(party, select), value)),
        TypedScope typed => Formula.Join(value, OfType(party, typed.TypeName, value), In(party, typed.Source, value)),
        _ => IdsOf(scope) is { } ids ? HasId(party, ids, value)
            : givens.ValueOf(ConditionOf(party, scope)) is { } known ? Settled(known.Truth, value)
            : Flag(variables.Term(ConditionOf(party, scope)), value),
    };

    // However many ids a union lists, they are one test.
    private Formula InUnion(Party party, UnionScope union, bool value)
    {
        Value[] ids = [.. union.Parts.SelectMany(part => IdsOf(part) ?? [])];
        var others = union.Parts.Where(part => IdsOf(part) is null).Select(part => In(party, part, value));
        return Formula.Join(!value, ids.Length == 0 ? others : others.Append(HasId(party, ids, value)));
    }

    private Formula HasId(Party party, Value[] ids, bool value) =>
        givens.ValueOf(variables.IdOf(party).Read) is { } id ? Settled(Collections.Includes(Value.OfList(ids), id), value) : OneOf(variables.IdOf(party), ids, value);

    private Formula OfType(Party party, string type, bool value) =>
        !variables.TypesOverlap ? OneOf(variables.TypeOf(party), [Value.Of(type)], value)
        : givens.ValueOf(variables.IsOfType(party, type).Read) is { } known ? Settled(known.Truth, value)
        : Flag(variables.IsOfType(party, type), value);

    private Expr ConditionOf(Party party, Scope scope) => (_conditions.GetValueOrDefault(scope) ?? (_conditions[scope] = new Expr?[(int)Party.Grantee + 1]))[(int)party] ??=
        scope is SelectScope select ? select.ConditionFor(new PartyExpr(party)) : new InScopeExpr(new PartyExpr(party), scope) { Span = scope.Span };
}
