namespace Ponder;

/// <summary>
/// Marks the parameter of an interface's method that is the call's target. A method without one has the service as its target.
/// With a collection, or several marked parameters, every target must be permitted. A null target and an empty collection are denied.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class TargetAttribute : Attribute
{
    /// <summary>The argument is the target: an instance of a described class, an <see cref="ObjectRef"/> or a <see cref="PonderObject"/>.</summary>
    public TargetAttribute()
    {
    }

    /// <summary>The argument is the id of a <paramref name="resolvesTo"/>, which the resolver given to <c>AddTargetResolver</c> loads.</summary>
    public TargetAttribute(Type resolvesTo) => ResolvesTo = resolvesTo;

    /// <summary>The type that the argument is an id of; null if it is the target itself.</summary>
    public Type? ResolvesTo { get; }
}
