using System.Linq.Expressions;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;
using static System.Linq.Expressions.Expression;

namespace Ponder.Compilation;

// The trees that test an object against a scope.
internal sealed partial class TreeBuilder
{
    private static MemberExpression ObjectOf(Expression placed) => Field(placed, nameof(PlacedObject.Object));

    /// <summary>The <see cref="PlacedObject"/> that an expression names, if it needs no look-up.</summary>
    private Expression? Placed(Expr expr) => expr switch
    {
        PartyExpr party => Field(_request, party.Party.ToString()),
        ElementExpr element when _elements[element.Level].Type == typeof(PlacedObject) => _elements[element.Level],
        _ => null,
    };

    private MethodCallExpression KindOf(Expression value, string typeName) =>
        Static(typeof(ScopeTests), nameof(ScopeTests.IsKindOf), _request, value, Constant(typeName));

    private Expression BuildInScope(InScopeExpr test)
    {
        if (Placed(test.Item) is { } placed)
        {
            return Holds(test.Scope, placed);
        }

        var item = Variable(typeof(PlacedObject));
        var place = Assign(item, Static(typeof(ScopeTests), nameof(ScopeTests.Place), _request, AsValue(test.Item)));
        _items.Push(item);
        var holds = Holds(test.Scope, item);
        _items.Pop();
        return Block([item], place, Condition(Property(item, nameof(PlacedObject.IsValid)), holds, Constant(Truth.Unknown)));
    }

    private Expression Holds(Scope scope, Expression item) => Counted(_nodes, HoldsNode(scope, item));

    private Expression HoldsNode(Scope scope, Expression item) => scope switch
    {
        LiftedDomains domains =>
            Static(typeof(ScopeTests), nameof(ScopeTests.InAny), item, ArrayIndex(Field(_constants, nameof(Constants.Domains)), Constant(domains.Index))),
        IdScope id => Static(typeof(ScopeTests), nameof(ScopeTests.HasId), ObjectOf(item), AsValue(id.Id)),
        UnionScope union => HoldsAny(union.Parts, 0, union.Parts.Count, item),
        IntersectionScope both => Junction(Holds(both.Left, item), Holds(both.Right, item), settles: Truth.False),
        DifferenceScope except => Junction(Holds(except.Left, item), Negated(Holds(except.Right, item)), settles: Truth.False),
        SelectScope select => Junction(Holds(select.Source, item), WithElements(select.Level, [item], () => AsTruth(select.Condition)), settles: Truth.False),
        TypedScope typed => Junction(KindOf(ObjectOf(item), typed.TypeName), Holds(typed.Source, item), settles: Truth.False),
        _ => throw new InvalidOperationException($"A {scope.GetType().Name} cannot be compiled."),
    };

    // By halves, since a union is a flat list of any length.
    private Expression HoldsAny(Items<Scope> parts, int start, int count, Expression item) => count switch
    {
        0 => Constant(Truth.False),
        1 => Holds(parts[start], item),
        _ => Counted(_nodes, Junction(HoldsAny(parts, start, count / 2, item), HoldsAny(parts, start + (count / 2), count - (count / 2), item), settles: Truth.True)),
    };
}
