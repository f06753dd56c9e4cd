using Ponder.Model;
using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>A scope as a meta-policy sees it: a test of objects and domains, which is never listed unless it has to be. Equal forms share one region.</summary>
/// <param name="form">What it holds.</param>
/// <param name="anchors">All that it holds lies under one of these.</param>
/// <param name="isPlain">An object's type and domains settle whether it is held.</param>
internal sealed class Region(RegionForm form, Anchor[] anchors, bool isPlain)
{
    public RegionForm Form => form;

    public Anchor[] Anchors => anchors;

    public bool IsPlain => isPlain;

    public Headcount? Headcount { get; set; }
}

internal abstract record RegionForm;

/// <summary>A scope, where an unknown membership counts as in.</summary>
internal sealed record WrittenRegion(Scope Scope, Bindings Bindings) : RegionForm;

/// <summary>The objects whose membership of a scope is unknown.</summary>
internal sealed record DoubtfulRegion(Region Source, WrittenRegion Written) : RegionForm;

internal sealed record CommonRegion(Region Left, Region Right) : RegionForm;

internal sealed record JointRegion(Region Left, Region Right) : RegionForm;

internal sealed record RemainingRegion(Region Left, Region Right) : RegionForm;

/// <summary>The objects of a type, and the domains that came from a scope marked with it.</summary>
internal sealed record KindRegion(Region Source, string TypeName) : RegionForm;

/// <summary>The objects for which an iterator's body has that outcome.</summary>
internal sealed record SiftedRegion(Region Source, IterateExpr Iterator, Bindings Bindings, Truth Outcome) : RegionForm;
