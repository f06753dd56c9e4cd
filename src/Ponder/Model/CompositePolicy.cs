using Ponder.Values;

namespace Ponder.Model;

/// <summary>A policy that holds others: a group, a role, a relationship or a management structure.</summary>
public abstract class CompositePolicy : Policy
{
    private readonly List<Policy> _policies = [];

    private protected CompositePolicy()
    {
    }

    /// <summary>The policies that are defined directly inside it.</summary>
    public IReadOnlyList<Policy> Policies => _policies.AsReadOnly();

    /// <summary>Called only while binding, since a policy and its parent refer to each other.</summary>
    internal void Add(Policy policy) => _policies.Add(policy);

    internal IEnumerable<Policy> Descendants() =>
        _policies.SelectMany(policy => policy is CompositePolicy composite ? composite.Descendants().Prepend(policy) : [policy]);
}

/// <summary>A <c>group</c>: policies that belong together.</summary>
public sealed class GroupPolicy : CompositePolicy
{
    internal GroupPolicy()
    {
    }

    /// <inheritdoc/>
    public override string Kind => "group";
}

/// <summary>A <c>role</c>: policies that share one subject domain.</summary>
public sealed class RolePolicy : CompositePolicy
{
    internal RolePolicy()
    {
    }

    /// <summary>The path of the domain whose members hold the role.</summary>
    public string SubjectDomain => SubjectPath.Text;

    /// <inheritdoc/>
    public override string Kind => "role";

    internal DomainPath SubjectPath { get; init; }
}

/// <summary>A <c>rel</c>: the policies between some roles.</summary>
public sealed class RelationshipPolicy : CompositePolicy
{
    internal RelationshipPolicy()
    {
    }

    /// <summary>The roles that were passed to it, and those that it defines.</summary>
    public IReadOnlyList<RolePolicy> Roles => [.. RoleArguments, .. Policies.OfType<RolePolicy>()];

    /// <inheritdoc/>
    public override string Kind => "rel";

    internal Items<RolePolicy> RoleArguments { get; init; }
}

/// <summary>An <c>mstruct</c>: an organisational unit, with its roles, relationships and inner units.</summary>
public sealed class ManagementStructure : CompositePolicy
{
    internal ManagementStructure()
    {
    }

    /// <inheritdoc/>
    public override string Kind => "mstruct";
}
