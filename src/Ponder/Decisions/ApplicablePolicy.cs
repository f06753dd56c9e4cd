using Ponder.Model;

namespace Ponder;

/// <summary>A policy in force whose scopes hold an object, or may hold it, depending on the request.</summary>
public sealed class ApplicablePolicy
{
    internal ApplicablePolicy(BasicPolicy policy, bool asSubject, bool asTarget) => (Policy, AsSubject, AsTarget) = (policy, asSubject, asTarget);

    /// <summary>The policy.</summary>
    public BasicPolicy Policy { get; }

    /// <summary>Whether the object is among its subjects, or a delegation's grantees.</summary>
    public bool AsSubject { get; }

    /// <summary>Whether the object is among its targets.</summary>
    public bool AsTarget { get; }

    /// <summary>The policy's name.</summary>
    public override string ToString() => Policy.Name;
}
