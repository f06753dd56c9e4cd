using Ponder.Compilation;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>Makes regions, one for each form, and finds their anchors.</summary>
internal sealed class Regions(Compiler compiler, Population population, Tracker tracker)
{
    // Weighs the memory that a region and its count take, so that the limit on steps bounds that too.
    private const int StepsToMake = 20;

    private readonly Dictionary<RegionForm, Region> _known = [];

    public int Count => _known.Count;

    public Region Of(Scope scope, Bindings bindings) => Of(new WrittenRegion(scope, bindings));

    public Region Common(Region left, Region right) => left == right ? left : Of(new CommonRegion(left, right));

    public Region Of(RegionForm form)
    {
        if (!_known.TryGetValue(form, out var region))
        {
            _known[form] = region = form switch
            {
                WrittenRegion written => new(form, AnchorsOf(written.Scope), !Trees.Nodes(written.Scope).Exists(node => node is Expr)),
                CommonRegion both => new(form, Narrower(both.Left.Anchors, both.Right.Anchors), both.Left.IsPlain && both.Right.IsPlain),
                JointRegion either => new(form, [.. either.Left.Anchors.Union(either.Right.Anchors)], either.Left.IsPlain && either.Right.IsPlain),
                RemainingRegion rest => new(form, rest.Left.Anchors, rest.Left.IsPlain && rest.Right.IsPlain),
                DoubtfulRegion doubtful => new(form, doubtful.Source.Anchors, isPlain: false),
                KindRegion kind => new(form, kind.Source.Anchors, kind.Source.IsPlain),
                _ => new(form, ((SiftedRegion)form).Source.Anchors, isPlain: false),
            };
            tracker.Spend(StepsToMake + region.Anchors.Length);
        }

        return region;
    }

    private Anchor[] Narrower(Anchor[] left, Anchor[] right) => population.WidthOf(left) <= population.WidthOf(right) ? left : right;

    private Anchor[] AnchorsOf(Scope scope) => scope switch
    {
        DomainScope domain => [new(compiler.NumberOf(domain.Path), domain.Path.Text)],
        IdScope { Id: ConstantExpr { Value: { Kind: ValueKind.Text or ValueKind.Number, Form: not ValueForm.Guid } id } } when id.AsId().IsKnown => [Anchor.OfId(id.AsId().Text)],
        UnionScope union => [.. union.Parts.SelectMany(AnchorsOf).Distinct()],
        IntersectionScope both => Narrower(AnchorsOf(both.Left), AnchorsOf(both.Right)),
        DifferenceScope except => AnchorsOf(except.Left),
        SelectScope select => AnchorsOf(select.Source),
        TypedScope typed => AnchorsOf(typed.Source),
        _ => [Anchor.Root],
    };
}
