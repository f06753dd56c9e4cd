using Ponder.Compilation;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Comparing;

/// <summary>Whether a party is a policy, a script or a domain.</summary>
internal sealed record IsSystemExpr(Party Party) : Expr;

/// <summary>Rewrites the scopes of parties as conditions, so that a scope and a <c>when</c> that say the same can be seen to.</summary>
internal static class ScopeConditions
{
    /// <summary>Whether a party is in a policy's scope. Unless the policy prohibits, a system object needs a mark.</summary>
    public static Expr Holds(Party party, Scope scope, bool prohibits)
    {
        if (prohibits)
        {
            return Expand(new(party), scope);
        }

        var isSystem = new IsSystemExpr(party);
        var marked = SystemScopes.MarkedPart(scope);
        var ordinary = And(Expand(new(party), scope), Not(isSystem));
        return ReferenceEquals(marked, SystemScopes.Nothing) ? ordinary : new BinaryExpr(BinaryOperator.Or, ordinary, And(Expand(new(party), marked), isSystem));
    }

    /// <summary>A condition with the scopes in its outer logic rewritten; true if there is none.</summary>
    public static Expr Expand(Expr? condition) => condition switch
    {
        null => new ConstantExpr(Value.Of(true)),
        InScopeExpr { Item: PartyExpr party } test => Expand(party, test.Scope),
        UnaryExpr { Operator: UnaryOperator.Not } not => Not(Expand(not.Operand)),
        BinaryExpr { Operator: BinaryOperator.Implies } implies => new BinaryExpr(BinaryOperator.Or, Not(Expand(implies.Left)), Expand(implies.Right)),
        BinaryExpr { Operator: BinaryOperator.And or BinaryOperator.Or } both => both with { Left = Expand(both.Left), Right = Expand(both.Right) },
        _ => condition,
    };

    public static Expr And(params Expr[] parts) => parts.Aggregate((left, right) => new BinaryExpr(BinaryOperator.And, left, right));

    /// <summary>The same condition, with the grantee where it has the subject.</summary>
    public static Expr OfGrantee(Expr expr) => expr switch
    {
        PartyExpr { Party: Party.Subject } => new PartyExpr(Party.Grantee),
        IsSystemExpr { Party: Party.Subject } => new IsSystemExpr(Party.Grantee),
        _ => expr.MapChildren(OfGrantee, OfGrantee),
    };

    private static Scope OfGrantee(Scope scope) => scope.MapChildren(OfGrantee, OfGrantee);

    private static UnaryExpr Not(Expr operand) => new(UnaryOperator.Not, operand);

    private static Expr Expand(PartyExpr party, Scope scope) => scope switch
    {
        DomainScope { Path.IsRoot: true } => new ConstantExpr(Value.Of(true)),
        UnionScope union => Any(union.Parts.Map(part => Expand(party, part)), 0, union.Parts.Count),
        IntersectionScope both => And(Expand(party, both.Left), Expand(party, both.Right)),
        DifferenceScope except => And(Expand(party, except.Left), Not(Expand(party, except.Right))),
        TypedScope typed => And(Expand(party, typed.Source), new KindOfExpr(party, typed.TypeName)),
        SelectScope select => And(Expand(party, select.Source), Expand(Replace(select.Condition, select.Level, party))),
        IdScope { Id: ConstantExpr { Value.Kind: ValueKind.Text or ValueKind.Number } id } when id.Value.AsId().IsKnown =>
            new BinaryExpr(BinaryOperator.Equal, new MemberExpr(party, "id"), new ConstantExpr(Value.Of(id.Value.AsId().Text))),
        _ => new InScopeExpr(party, scope) { Span = scope.Span },
    };

    // By halves, since a union is a flat list of any length.
    private static Expr Any(Items<Expr> parts, int start, int count) => count switch
    {
        0 => new ConstantExpr(Value.Of(false)),
        1 => parts[start],
        _ => new BinaryExpr(BinaryOperator.Or, Any(parts, start, count / 2), Any(parts, start + (count / 2), count - (count / 2))),
    };

    // An inner iterator or selection that declares the same level hides the outer one.
    private static Expr Replace(Expr expr, int level, PartyExpr party) => expr switch
    {
        ElementExpr element when element.Level == level => party,
        IterateExpr inner when level >= inner.Level && level < inner.Level + inner.Variables => inner with { Source = Replace(inner.Source, level, party) },
        _ => expr.MapChildren(child => Replace(child, level, party), child => Replace(child, level, party)),
    };

    private static Scope Replace(Scope scope, int level, PartyExpr party) => scope is SelectScope inner && inner.Level == level
        ? inner with { Source = Replace(inner.Source, level, party) }
        : scope.MapChildren(child => Replace(child, level, party), child => Replace(child, level, party));
}
