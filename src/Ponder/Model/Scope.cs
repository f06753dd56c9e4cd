using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Model;

/// <summary>A bound set of objects. Named sets, parameters and roles are put in place.</summary>
internal abstract record Scope
{
    /// <summary>Where it was written. Equality leaves this out.</summary>
    public SourceSpan Span { get; init; }

    public virtual bool Equals(Scope? other) => other is not null && EqualityContract == other.EqualityContract;

    public override int GetHashCode() => EqualityContract.GetHashCode();
}

/// <summary>How a domain came to be named, which settles what is said if the directory lacks it.</summary>
internal enum DomainOrigin
{
    Path,

    /// <summary>A bare name that nothing declares, read as <c>/name</c>.</summary>
    BareName,

    /// <summary>A role's own full name, which its definition brings into being.</summary>
    Role,
}

/// <summary>A domain's members, direct and indirect. The root holds every object.</summary>
internal sealed record DomainScope(DomainPath Path, DomainOrigin Origin = DomainOrigin.Path) : Scope;

/// <summary>The objects whose id is the value. If the value is an object, that object; if a collection, those of each element.</summary>
internal sealed record IdScope(Expr Id) : Scope;

/// <summary><c>a + b</c> and <c>{a, b, ...}</c>; with no parts it is empty.</summary>
internal sealed record UnionScope(Items<Scope> Parts) : Scope;

internal sealed record IntersectionScope(Scope Left, Scope Right) : Scope;

internal sealed record DifferenceScope(Scope Left, Scope Right) : Scope;

/// <summary>The members that pass; the condition sees each as the <see cref="ElementExpr"/> of <paramref name="Level"/>.</summary>
internal sealed record SelectScope(Scope Source, int Level, Expr Condition) : Scope
{
    /// <summary>A meta-policy wrote it to pick out objects, so it covers no domain. One in a named set means there what it means in a policy.</summary>
    public bool IsQuery { get; init; }
}

internal sealed record TypedScope(string TypeName, Scope Source) : Scope;
