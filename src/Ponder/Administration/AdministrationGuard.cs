using Ponder.Decisions;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Administration;

/// <summary>Asks the policies, as they were before a change, whether its author may make each part of it.</summary>
/// <param name="authorizer">Decides; its snapshot stands still during the writer's turn.</param>
/// <param name="subject">The author.</param>
internal sealed class AdministrationGuard(Authorizer authorizer, object? subject)
{
    /// <summary>A change to a domain's members, whose target is the domain.</summary>
    public void DemandOnDomain(string action, DomainPath domain, ObjectRef member) =>
        authorizer.Demand(subject, action, new ObjectRef(SystemObjects.Domain, domain.Text), Argument("member", Value.Of(member)));

    /// <summary>A change to a policy, and so to all that it holds.</summary>
    public void DemandOnPolicy(string action, Policy policy)
    {
        foreach (var affected in policy is CompositePolicy composite ? composite.Descendants().Where(inner => inner is not CompositePolicy).DefaultIfEmpty(policy) : [policy])
        {
            DemandOnPolicy(action, affected.Path);
        }
    }

    public void DemandOnPolicy(string action, DomainPath name, string type = SystemObjects.Policy)
    {
        var target = new ObjectRef(type, name.Text);
        authorizer.Demand(subject, action, target, Argument("policy", Value.Of(target)));
    }

    private static Value Argument(string name, Value value) => Value.Of(AttributeBag.Empty.With(name, value));
}
