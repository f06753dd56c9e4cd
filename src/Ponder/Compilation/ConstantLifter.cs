using Ponder.Model;
using Ponder.Values;

namespace Ponder.Compilation;

/// <summary>In a template, the constant at that index.</summary>
internal sealed record LiftedValue(int Index) : Expr;

/// <summary>In a template, the union of the set of domains at that index.</summary>
internal sealed record LiftedDomains(int Index) : Scope;

/// <summary>In a template, a scope's stored objects; the scope itself is the constant at that index.</summary>
internal sealed record LiftedMembers(int Index) : Expr;

/// <summary>Splits an expression into a template, which is its shape, and its constants.</summary>
internal sealed class ConstantLifter(Compiler compiler)
{
    private readonly List<Value> _values = [];
    private readonly List<int[]> _domains = [];

    public Constants Constants => _values.Count + _domains.Count == 0 ? Constants.None : new([.. _values], [.. _domains]);

    public Expr Lift(Expr expr) => expr switch
    {
        ConstantExpr constant => new LiftedValue(Add(constant.Value)),
        ScopeExpr members => new LiftedMembers(Add(Value.OfUnbound(new ScopeMembers(members.Scope, compiler)))),
        _ => expr.MapChildren(Lift, Lift),
    };

    private Scope Lift(Scope scope) => scope switch
    {
        DomainScope domain => LiftDomains([domain]),
        UnionScope union => LiftUnion(union),
        _ => scope.MapChildren(Lift, Lift),
    };

    // However many paths and ids a union lists, they are two constants and two tests.
    private UnionScope LiftUnion(UnionScope union)
    {
        List<DomainScope> domains = [];
        List<Value> ids = [];
        List<Scope> parts = [];
        foreach (var part in union.Parts)
        {
            switch (part)
            {
                case DomainScope domain:
                    domains.Add(domain);
                    break;
                case IdScope { Id: ConstantExpr { Value.Kind: not ValueKind.List } id }:
                    ids.Add(id.Value);
                    break;
                default:
                    parts.Add(Lift(part));
                    break;
            }
        }

        if (ids.Count > 0)
        {
            parts.Insert(0, new IdScope(new LiftedValue(Add(Value.OfList([.. ids])))));
        }

        return new(domains.Count > 0 ? [LiftDomains(domains), .. parts] : [.. parts]);
    }

    private LiftedDomains LiftDomains(List<DomainScope> domains)
    {
        var numbers = domains.ConvertAll(domain => compiler.NumberOf(domain.Path));
        numbers.Sort();
        _domains.Add([.. numbers]);
        return new(_domains.Count - 1);
    }

    private int Add(Value value)
    {
        _values.Add(value);
        return _values.Count - 1;
    }
}
