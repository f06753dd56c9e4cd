using Ponder.Model;
using Ponder.Syntax;

namespace Ponder.Binding;

/// <summary>Turns the instances of a <see cref="DefinitionTree"/> into the model. This part walks the tree and makes the composites.</summary>
internal sealed partial class PolicyBinder(DefinitionTree definitions, TermBinder terms, HostSchema host, Reporter reporter, Budget budget)
{
    private readonly ActionBinder _actions = new(definitions, terms, reporter, budget);
    private readonly EventBinder _events = new(definitions, terms, reporter, budget);

    // The constraints and events that have been checked on their own; once is enough for all the instances of a type.
    private readonly HashSet<SyntaxNode> _checked = new(ReferenceEqualityComparer.Instance);

    public List<Policy> Policies { get; } = [];

    public List<Script> Scripts { get; } = [];

    public void BindAll()
    {
        // Real instances come first, so that a mistake in a type is reported with an instantiation that led to it.
        BindMembers(definitions.Members, parent: null);
        foreach (var probe in definitions.Probes)
        {
            Visit(probe, parent: null);
        }
    }

    private void BindMembers(List<Symbol> members, CompositePolicy? parent)
    {
        // Declarations come before their users, so that a mistake of their own is reported without one.
        foreach (var member in members)
        {
            switch (member)
            {
                case ValueSymbol constant:
                    terms.Check(constant);
                    break;
                case ConstraintSymbol constraint when _checked.Add(constraint.Syntax):
                    terms.Check(constraint);
                    break;
                case EventSymbol named when _checked.Add(named.Syntax):
                    _events.Check(named);
                    break;
                case ScriptSymbol script when NewActivityBinder().BindScript(script, script.Span, Place.Of(script.Table)) is { } bound:
                    Scripts.AddRange(script.Table.Owner is { IsInProbe: true } ? [] : [bound.Script]);
                    break;
            }
        }

        foreach (var member in members)
        {
            if (member is Instance instance)
            {
                Visit(instance, parent);
            }
        }
    }

    private void Visit(Instance instance, CompositePolicy? parent)
    {
        var policy = PolicyOf(instance);
        if (policy is not null && !instance.IsInProbe)
        {
            Policies.Add(policy);
            parent?.Add(policy);
        }
        else if (!instance.IsInProbe && !reporter.HasErrors)
        {
            // Leaving a policy out in silence could leave out a denial.
            throw new InvalidOperationException($"The policy {instance.Path} was not bound, and no error was reported.");
        }

        if (instance.Members is not null)
        {
            BindMembers(instance.Members, policy as CompositePolicy);
        }
    }

    /// <summary>Binds an instance on first use. Null after an error, and for a probe that lacks what its instances will bring.</summary>
    private Policy? PolicyOf(Instance instance)
    {
        if (instance.IsBound)
        {
            return instance.Policy;
        }

        if (instance.IsBinding)
        {
            reporter.Report(instance.Table, Problems.DependsOnItself, instance.Span, instance.Name, "it is passed a role that it defines");
            return null;
        }

        instance.IsBinding = true;
        var isReadable = !instance.IsBroken;
        foreach (var layer in instance.Layers!)
        {
            isReadable &= !layer.Syntax.HasErrors;
            foreach (var parameter in layer.Syntax.IsType ? layer.Table.Parameters : [])
            {
                terms.Check(parameter);
            }
        }

        var parent = instance.Parent is null ? null : PolicyOf(instance.Parent) as CompositePolicy;
        instance.Policy = !isReadable ? null : instance.Syntax.IsComposite ? BindComposite(instance, parent) : BindLeaf(instance, parent);
        (instance.IsBinding, instance.IsBound) = (false, true);
        return instance.Policy;
    }

    private CompositePolicy BindComposite(Instance instance, CompositePolicy? parent)
    {
        var (path, span, typeName) = (instance.Path, instance.Span, instance.TypeName);
        return instance.Kind switch
        {
            DefinitionKind.Group => new GroupPolicy { Path = path, Span = span, Parent = parent, TypeName = typeName },
            DefinitionKind.Role => new RolePolicy
            {
                Path = path,
                Span = span,
                Parent = parent,
                TypeName = typeName,
                SubjectPath = terms.SubjectOf(instance, span, Place.Of(instance.Table)) is DomainScope domain ? domain.Path : path,
            },
            DefinitionKind.Relationship => new RelationshipPolicy { Path = path, Span = span, Parent = parent, TypeName = typeName, RoleArguments = RolesPassedTo(instance) },
            _ => new ManagementStructure { Path = path, Span = span, Parent = parent, TypeName = typeName },
        };
    }

    private Items<RolePolicy> RolesPassedTo(Instance relationship)
    {
        List<RolePolicy> roles = [];
        var place = Place.Of(relationship.Table);
        budget.Enter(relationship.Span, place);
        foreach (var parameter in relationship.Layers!.SelectMany(layer => layer.Table.Parameters))
        {
            if (parameter.RoleType is not null
                && terms.Follow(parameter, NameSpace.Value) is Instance role
                && role.Parent != relationship
                && PolicyOf(role) is RolePolicy policy
                && !roles.Contains(policy))
            {
                roles.Add(policy);
            }
        }

        budget.Leave();
        return [.. roles];
    }

    private ActivityBinder NewActivityBinder() => new(definitions, terms, host, reporter, budget);
}
