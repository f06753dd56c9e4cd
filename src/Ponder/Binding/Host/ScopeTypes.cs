using Ponder.Model;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>Works out from a scope's text which described classes and protected methods it is about.</summary>
internal sealed class ScopeTypes(HostSchema host)
{
    private readonly Dictionary<DomainPath, HostType> _byDomain = [];
    private readonly Dictionary<string, HostType> _byName = [];
    private readonly ILookup<string, GuardedMethod> _methods = host.Methods.ToLookup(method => Names.ActionKey(method.Action));

    /// <summary>Whether requests come from the web too, with subjects made of claims and actions that are endpoints.</summary>
    public bool HasEndpoints { get; } = host.OpenDomains.Any(open => !host.Methods.Any(method => method.Service.Paths.Contains(open)));

    /// <summary>As <see cref="ClassesOf"/>, but a type's name alone says nothing of subjects that may be made of claims.</summary>
    public HostType SubjectsOf(Scope scope) => HasEndpoints && !Trees.Nodes(scope).Exists(node => node is DomainScope domain && OfDomain(domain.Path).IsKnown)
        ? HostType.Unknown
        : ClassesOf(scope);

    /// <summary>The classes of a scope's objects; unknown if it may hold others.</summary>
    public HostType ClassesOf(Scope scope) => scope switch
    {
        DomainScope domain => OfDomain(domain.Path),
        UnionScope { Parts.Count: > 0 } union => union.Parts.Select(ClassesOf).Aggregate((all, part) => all.Or(part)),
        IntersectionScope both => Narrow(ClassesOf(both.Left), ClassesOf(both.Right)),
        DifferenceScope except => ClassesOf(except.Left),
        SelectScope select => ClassesOf(select.Source),

        // Claims bring objects of a described type's name that are not instances of it.
        TypedScope typed when !Trees.Nodes(typed.Source).Exists(node => node is DomainScope { Path.IsRoot: false } domain && IsOpen(domain.Path)) => OfName(typed.TypeName),
        _ => HostType.Unknown,
    };

    /// <summary>The classes of a policy's targets: by its scope or, if that is the root, by the methods of its actions.</summary>
    public HostType TargetsOf(BasicPolicy policy)
    {
        if (ClassesOf(policy.TargetScope!) is { IsKnown: true } classes)
        {
            return classes;
        }

        var targets = policy.ActionPatterns.SelectMany(action => MethodsOf(policy, action).Select(method => method.TargetType).DefaultIfEmpty()).ToList();
        return targets.TrueForAll(type => type is not null && HostType.KindOf(type, host.Shapes) == TypeKind.Object)
            ? HostType.Declared(targets!) with { Domains = [DomainPath.Root] }
            : HostType.Unknown;
    }

    /// <summary>The protected methods that an action stands for; none if the policy may mean other things by it too.</summary>
    public List<GuardedMethod> MethodsOf(BasicPolicy policy, ActionPattern action)
    {
        var methods = Named(policy, action.Key).ToList();
        return methods.Count > 0 && IsAimedAt(policy.TargetScope!, methods, rootCounts: true) ? methods : [];
    }

    /// <summary>The protected methods of that action which the policy can apply to.</summary>
    public IEnumerable<GuardedMethod> Named(BasicPolicy policy, string actionKey) =>
        _methods[actionKey].Where(method => (!method.RefrainsOnly || policy is RefrainPolicy) && MayHold(policy.TargetScope!, method));

    /// <summary>Whether every part of a scope is about the target of one of the methods.</summary>
    public bool IsAimedAt(Scope scope, IReadOnlyList<GuardedMethod> methods, bool rootCounts) => scope switch
    {
        DomainScope domain => domain.Path.IsRoot ? rootCounts : methods.Any(method => Produces(method, domain.Path)),
        UnionScope union => union.Parts.Count > 0 && union.Parts.All(part => IsAimedAt(part, methods, rootCounts)),
        IntersectionScope both => IsAimedAt(both.Left, methods, rootCounts: false) || IsAimedAt(both.Right, methods, rootCounts: false),
        DifferenceScope except => IsAimedAt(except.Left, methods, rootCounts),
        SelectScope select => IsAimedAt(select.Source, methods, rootCounts),
        TypedScope typed => methods.Any(method => IsOfKind(method, typed.TypeName) && MayHold(typed.Source, method)),
        _ => false,
    };

    /// <summary>False only if the scope is plainly about something other than the method's target.</summary>
    public bool MayHold(Scope scope, GuardedMethod method) => scope switch
    {
        _ when method.TargetType is { } type && HostType.KindOf(type, host.Shapes) != TypeKind.Object => true,
        DomainScope domain => Produces(method, domain.Path) || !(OfDomain(domain.Path).IsKnown || IsServices(domain.Path)),
        UnionScope union => union.Parts.Any(part => MayHold(part, method)),
        IntersectionScope both => MayHold(both.Left, method) && MayHold(both.Right, method),
        DifferenceScope except => MayHold(except.Left, method),
        SelectScope select => MayHold(select.Source, method),
        TypedScope typed => IsOfKind(method, typed.TypeName) && MayHold(typed.Source, method),
        _ => true,
    };

    /// <summary>What is known of an object that is of both.</summary>
    public static HostType Narrow(HostType first, HostType second) => !first.IsKnown ? second
        : !second.IsKnown || (first.Domains.Length == 0 && second.Domains.Length > 0) ? first
        : second.Domains.Length == 0 && first.Domains.Length > 0 ? second
        : first.Or(second);

    private static bool AreRelated(Type first, Type second) =>
        first.IsAssignableFrom(second) || second.IsAssignableFrom(first)
        || ((first.IsInterface || second.IsInterface) && Subclasses.Of(first.IsInterface ? second : first).Any((first.IsInterface ? first : second).IsAssignableFrom));

    private bool Produces(GuardedMethod method, DomainPath domain) => method.TargetType is { } type
        ? host.Shapes.Descriptions.Any(description => description.CanProduce(domain) && AreRelated(description.ClrType, type))
        : Array.Exists(method.Service.Paths, path => path.IsWithin(domain));

    private bool IsOfKind(GuardedMethod method, string typeName) =>
        method.TargetType is { } type ? Array.Exists(OfName(typeName).Types, named => AreRelated(named, type)) : method.Service.Type == typeName;

    private bool IsServices(DomainPath domain) => host.Methods.Any(method => method.Service.Paths.Contains(domain));

    private bool IsOpen(DomainPath domain) => host.OpenDomains.Any(open => open.IsWithin(domain) || domain.IsWithin(open));

    private HostType OfDomain(DomainPath domain)
    {
        if (!_byDomain.TryGetValue(domain, out var type))
        {
            _byDomain[domain] = type = domain.IsRoot || IsOpen(domain)
                ? HostType.Unknown
                : HostType.Declared(host.Shapes.Descriptions.Where(description => description.CanProduce(domain)).Select(description => description.ClrType)) with { Domains = [domain] };
        }

        return type;
    }

    // The name may also be that of a base, an interface or a subclass of described classes.
    private HostType OfName(string name)
    {
        if (!_byName.TryGetValue(name, out var type))
        {
            var described = host.Shapes.Descriptions.Select(description => description.ClrType).ToList();
            _byName[name] = type = HostType.Declared(host.Shapes.Named(name) is { } own ? [own.ClrType] : described.SelectMany(root =>
                IsKind(root) ? [root] : Subclasses.Of(root).Where(sub => !sub.ContainsGenericParameters && IsKind(sub) && !IsKind(sub.BaseType!))));
        }

        return type;

        bool IsKind(Type candidate) => host.Shapes.ClassOf(candidate)?.IsKindOf(name) == true;
    }
}
