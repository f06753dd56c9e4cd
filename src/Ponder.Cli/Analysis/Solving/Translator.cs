using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>Turns scopes and conditions into formulas. What it cannot look into becomes a <see cref="Choice"/>, so no real request is ever ruled out.</summary>
internal sealed partial class Translator(Snapshot snapshot, Variables variables)
{
    // Spelling out xor and if repeats their operands, which would double the formula at each level of nesting.
    private const int MostNodesRepeated = 24;

    private static readonly Value[] SystemTypes = [Value.Of(SystemObjects.Policy), Value.Of(SystemObjects.Script), Value.Of(SystemObjects.Domain)];

    /// <summary>The requests for which a condition is surely <paramref name="value"/>. No condition is a true one.</summary>
    public Formula Is(Expr? condition, bool value) => condition switch
    {
        null => value ? Formula.True : Formula.False,
        ConstantExpr constant => Settled(constant.Value.Truth, value),
        UnaryExpr { Operator: UnaryOperator.Not } not => Is(not.Operand, !value),
        BinaryExpr { Operator: BinaryOperator.And } and => Join(value, Is(and.Left, value), Is(and.Right, value)),
        BinaryExpr { Operator: BinaryOperator.Or } or => Join(!value, Is(or.Left, value), Is(or.Right, value)),
        BinaryExpr { Operator: BinaryOperator.Implies } implies => Join(!value, Is(implies.Left, !value), Is(implies.Right, value)),
        BinaryExpr { Operator: BinaryOperator.Xor } xor when IsSmall(xor) =>
            Formula.Any(Formula.All(Is(xor.Left, true), Is(xor.Right, !value)), Formula.All(Is(xor.Left, false), Is(xor.Right, value))),
        ConditionalExpr branch when IsSmall(branch) =>
            Formula.Any(Formula.All(Is(branch.Condition, true), Is(branch.Then, value)), Formula.All(Is(branch.Condition, false), Is(branch.Else, value))),
        InScopeExpr { Item: PartyExpr party } test => In(party.Party, test.Scope, value),
        KindOfExpr { Operand: PartyExpr party } test => OneOf(variables.TypeOf(party.Party), [Value.Of(test.TypeName)], value),
        _ => Comparison(condition, value) ?? Opaque(condition, value),
    };

    /// <summary>The requests whose party is surely in a policy's scope, or surely not. Unless it prohibits, a system object needs a mark.</summary>
    public Formula Holds(Party party, Scope scope, bool prohibits, bool value = true)
    {
        if (prohibits)
        {
            return In(party, scope, value);
        }

        var marked = SystemScopes.MarkedPart(scope);
        var system = Formula.All(Ordinary(party).Negated, OneOf(variables.TypeOf(party), SystemTypes, true));
        return Formula.Any(Formula.All(Ordinary(party), In(party, scope, value)), Formula.All(system, In(party, marked, value)));
    }

    /// <summary>The party is not a policy, a script or a domain.</summary>
    public static Formula Ordinary(Party party) => new Choice(Variables.SystemKey(party), states: 1, allStates: 3, source: null, Truths.Any);

    private static Formula Join(bool isAll, params IEnumerable<Formula> parts) => isAll ? Formula.All(parts) : Formula.Any(parts);

    private static Formula Settled(Truth truth, bool value) => truth == Logic.Of(value) ? Formula.True : Formula.False;

    private static bool IsSmall(Expr expr) => Trees.Nodes(expr).Count <= MostNodesRepeated;

    private static bool ReadsRequest(object node) => node is PartyExpr or ArgumentExpr or ContextExpr or VariableExpr or ResultExpr or ScopeExpr or HostCallExpr
        or BuiltinExpr { Function: >= Builtin.TimeBetween };

    private static Value[]? IdsOf(Scope scope) =>
        scope is IdScope { Id: ConstantExpr { Value: var value } } && (value.Kind == ValueKind.List ? value.ToArray() : [value]) is var ids
        && Array.TrueForAll(ids, id => id.Kind is ValueKind.Text or ValueKind.Number)
            ? Array.ConvertAll(ids, id => id.Kind == ValueKind.Number ? id.AsId() : id)
            : null;

    private Formula In(Party party, Scope scope, bool value) => scope switch
    {
        DomainScope { Path.IsRoot: true } => Settled(Truth.True, value),
        DomainScope domain => new InDomain(party, snapshot.Compiler.NumberOf(domain.Path), value),
        UnionScope union => InUnion(party, union, value),
        IntersectionScope both => Join(value, In(party, both.Left, value), In(party, both.Right, value)),
        DifferenceScope except => Join(value, In(party, except.Left, value), In(party, except.Right, !value)),
        SelectScope select => Join(value, In(party, select.Source, value), Is(select.ConditionFor(new PartyExpr(party)), value)),
        TypedScope typed => Join(value, OneOf(variables.TypeOf(party), [Value.Of(typed.TypeName)], value), In(party, typed.Source, value)),
        _ => IdsOf(scope) is { } ids ? OneOf(variables.IdOf(party), ids, value) : Opaque(new InScopeExpr(new PartyExpr(party), scope), value),
    };

    // However many ids a union lists, they are one test.
    private Formula InUnion(Party party, UnionScope union, bool value)
    {
        Value[] ids = [.. union.Parts.SelectMany(part => IdsOf(part) ?? [])];
        var others = union.Parts.Where(part => IdsOf(part) is null).Select(part => In(party, part, value));
        return Join(!value, ids.Length == 0 ? others : others.Append(OneOf(variables.IdOf(party), ids, value)));
    }

    private Formula Opaque(Expr condition, bool value)
    {
        if (Trees.Nodes(condition).Exists(ReadsRequest))
        {
            return new Choice(variables.KeyOf(condition), (int)TruthSets.Only(value), (int)Truths.Any, condition, TruthSets.Only(value));
        }

        var request = snapshot.NewRequest();
        return Settled(snapshot.Compiler.CompileTest(condition).Evaluate(ref request), value);
    }
}
