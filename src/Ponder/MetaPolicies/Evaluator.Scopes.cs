using Ponder.Compilation;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.MetaPolicies;

// Tests objects and domains against scopes.
internal sealed partial class Evaluator
{
    public bool Holds(Region region, in Element element)
    {
        Tracker.Spend();
        return region.Form switch
        {
            WrittenRegion written => Holds(written.Scope, element, written.Bindings) != Truth.False,
            DoubtfulRegion { Written: var written } => !element.IsDomain && Holds(written.Scope, element, written.Bindings) == Truth.Unknown,
            CommonRegion both => Holds(both.Left, element) && Holds(both.Right, element),
            JointRegion either => Holds(either.Left, element) || Holds(either.Right, element),
            RemainingRegion rest => Holds(rest.Left, element) && !Holds(rest.Right, element),
            KindRegion kind => element.IsDomain
                ? IsMarked(kind.Source, element, kind.TypeName)
                : IsKind(element.Ref.Type, kind.TypeName) && Holds(kind.Source, element),
            SiftedRegion sifted => !element.IsDomain && Holds(sifted.Source, element)
                && Test(sifted.Iterator.Body, sifted.Bindings.With(sifted.Iterator.Level, Value.Of(element.Ref))) == sifted.Outcome,
            _ => throw new InvalidOperationException($"A {region.Form.GetType().Name} cannot be tested."),
        };
    }

    // A policy's selection may come to hold members of any domain of its source, so whether it covers one is unknown.
    private Truth Holds(Scope scope, in Element element, Bindings bindings) => scope switch
    {
        DomainScope domain => Logic.Of(element.Profile.IsIn(census.Index.Policies.Compiler.NumberOf(domain.Path))),
        IdScope id => element.IsDomain ? Truth.False : ScopeTests.HasId(Value.Of(element.Ref), Plain(Evaluate(id.Id, bindings))),
        UnionScope union => HoldsAny(union.Parts, element, bindings),
        IntersectionScope both => Holds(both.Left, element, bindings) is not Truth.False and var left ? Logic.And(left, Holds(both.Right, element, bindings)) : Truth.False,
        DifferenceScope except => Holds(except.Left, element, bindings) is not Truth.False and var left
            ? Logic.And(left, Logic.Not(Holds(except.Right, element, bindings)))
            : Truth.False,
        SelectScope { IsQuery: true } when element.IsDomain => Truth.False,
        SelectScope select => Holds(select.Source, element, bindings) is not Truth.False and var source
            ? Logic.And(source, element.IsDomain ? Truth.Unknown : Test(select.Condition, bindings.With(select.Level, Value.Of(element.Ref))))
            : Truth.False,
        TypedScope typed => element.IsDomain || IsKind(element.Ref.Type, typed.TypeName) ? Holds(typed.Source, element, bindings) : Truth.False,
        _ => Truth.Unknown,
    };

    private Truth HoldsAny(Items<Scope> parts, in Element element, Bindings bindings)
    {
        Tracker.Spend(parts.Count);
        var holds = Truth.False;
        for (var i = 0; i < parts.Count && holds != Truth.True; i++)
        {
            holds = Logic.Or(holds, Holds(parts[i], element, bindings));
        }

        return holds;
    }

    /// <summary>Whether a region holds a domain that came from a scope marked with that type.</summary>
    private bool IsMarked(Region region, in Element domain, string type) => Holds(region, domain) && region.Form switch
    {
        WrittenRegion written => IsMarked(written.Scope, domain, type),
        CommonRegion both => IsMarked(both.Left, domain, type) || IsMarked(both.Right, domain, type),
        JointRegion either => IsMarked(either.Left, domain, type) || IsMarked(either.Right, domain, type),
        RemainingRegion rest => IsMarked(rest.Left, domain, type),
        _ => false,
    };

    private bool IsMarked(Scope scope, Element domain, string type) => Holds(scope, domain, Bindings.None) != Truth.False && scope switch
    {
        TypedScope typed => IsKind(typed.TypeName, type) || IsMarked(typed.Source, domain, type),
        UnionScope union => union.Parts.Any(part => IsMarked(part, domain, type)),
        IntersectionScope both => IsMarked(both.Left, domain, type) || IsMarked(both.Right, domain, type),
        DifferenceScope except => IsMarked(except.Left, domain, type),
        SelectScope select => IsMarked(select.Source, domain, type),
        _ => false,
    };

    private bool IsKind(string type, string kind) => census.World.Shapes.IsKindOf(type, kind);

    private Truth IsKindOf(in Value value, string type) => View.In(value) switch
    {
        Region region => Logic.Of(!IsEmpty(new KindRegion(region, type))),
        _ => ScopeTests.IsKindOf(ref _request, Plain(value), type),
    };

    private bool IsEmpty(RegionForm form) => census.Count(census.Regions.Of(form)).IsEmpty();

    private Region RegionOf(Scope scope, Bindings bindings) => census.Regions.Of(scope, scope is DomainScope ? Bindings.None : bindings.Only(Free.Of(scope)));

    // What an expression selects is unknown as a whole if any membership is. Outside a meta-policy, a scope is its stored objects alone.
    private Value ScopeValue(Scope scope, Bindings bindings)
    {
        var region = RegionOf(scope, bindings);
        var isStrict = !region.IsPlain && (bindings.Frame is null || Trees.Nodes(scope).Exists(node => node is SelectScope { IsQuery: true }));
        return isStrict && !IsEmpty(new DoubtfulRegion(region, (WrittenRegion)region.Form)) ? Value.Unknown
            : bindings.Frame is null ? Value.OfList(census.Count(region).ListObjects())
            : Value.OfUnbound(region);
    }

    private Truth InScope(in Value item, Scope scope, Bindings bindings) =>
        View.In(item) is Region inner ? Logic.Of(IsEmpty(new RemainingRegion(inner, RegionOf(scope, bindings))))
        : ElementOf(item) is { Exists: true } element ? Holds(scope, element, bindings)
        : Truth.Unknown;

    private Element ElementOf(in Value item) => View.In(item) is PolicyView { Policy: { } policy } view
        ? new(census.World.Hierarchy.ProfileOf(policy.Path.Parent, census.World.Directory), new(view.Plain.ObjectType, policy.Name))
        : item is { Kind: ValueKind.Object, Form: ValueForm.Plain } ? census.Look(new(item.ObjectType, item.ObjectId.Text)) : default;
}
