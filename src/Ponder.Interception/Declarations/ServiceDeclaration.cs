using System.Collections.Concurrent;
using System.Reflection;
using Ponder.Values;

namespace Ponder.Interception;

/// <summary>What the application said of one guarded interface.</summary>
internal sealed class ServiceDeclaration
{
    private readonly TargetMap _targets = new();
    private readonly ConcurrentDictionary<Type, bool> _vetted = new();

    /// <exception cref="InvalidOperationException">The interface cannot be guarded, or a target names something that it lacks.</exception>
    public ServiceDeclaration(Type type, bool isOutgoing, string? domain, Action<TargetMap>? targets)
    {
        var name = ClassShape.NameOf(type);
        Type = type;
        IsOutgoing = isOutgoing;
        Methods = InterfaceMethods.Of(type);
        Service = domain is null ? new PonderObject(name, name).In("/services", name) : new PonderObject(name, name).In(domain);
        targets?.Invoke(_targets);
        foreach (var (method, parameter, _) in _targets.Entries)
        {
            var overloads = Methods.FindAll(candidate => IsCalled(candidate, method));
            if (!overloads.Exists(overload => Array.Exists(overload.GetParameters(), candidate => IsCalled(candidate, parameter))))
            {
                throw new InvalidOperationException(overloads.Count == 0
                    ? $"A target names the method '{method}', which {Name} lacks. It has: {string.Join(", ", Methods.Select(known => known.Name).Distinct())}."
                    : $"A target names the parameter '{parameter}', which {InterfaceMethods.NameOf(overloads[0])} lacks.");
            }
        }
    }

    public Type Type { get; }

    public string Name => InterfaceMethods.NameOf(Type);

    /// <summary>It is a client on the subject's side, so only refrains apply.</summary>
    public bool IsOutgoing { get; }

    /// <summary>The call that declared it, for messages.</summary>
    public string Call => $"{(IsOutgoing ? "Restrain" : "Protect")}<{Name}>()";

    public List<MethodInfo> Methods { get; }

    /// <summary>The target of the methods that name none.</summary>
    public PonderObject Service { get; }

    /// <summary>Whether the parameter is a target, and if it is an id, of what. Registration code wins over the attribute.</summary>
    public bool IsTarget(MethodInfo method, ParameterInfo parameter, out Type? resolvesTo)
    {
        foreach (var entry in _targets.Entries)
        {
            if (IsCalled(method, entry.Method) && IsCalled(parameter, entry.Parameter))
            {
                resolvesTo = entry.ResolvesTo;
                return true;
            }
        }

        var attribute = parameter.GetCustomAttribute<TargetAttribute>();
        resolvesTo = attribute?.ResolvesTo;
        return attribute is not null;
    }

    /// <summary>Refuses a class that marks a target where its interface does not: the mark would be silently ignored.</summary>
    public void RequireNoStrayTargets(Type implementation)
    {
        if (_vetted.ContainsKey(implementation))
        {
            return;
        }

        foreach (var (name, method) in MethodsOf(implementation))
        {
            if (Array.Find(method.GetParameters(), parameter => parameter.IsDefined(typeof(TargetAttribute), inherit: false)) is { } marked
                && Methods.FindAll(declared => declared.Name == name && declared.GetParameters().Length == method.GetParameters().Length) is [_, ..] overloads
                && !overloads.Exists(declared => IsTarget(declared, declared.GetParameters()[marked.Position], out _)))
            {
                throw new InvalidOperationException($"{InterfaceMethods.NameOf(method.DeclaringType!)}.{name} marks '{marked.Name}' as its [Target], but only the interface counts: mark it in {Name}.");
            }
        }

        _vetted[implementation] = true;
    }

    // An explicit implementation is private to the class that has it, and its name starts with its interface's.
    private static IEnumerable<(string Name, MethodInfo Method)> MethodsOf(Type implementation) =>
        from owner in ObjectCopier.Lineage(implementation)
        from method in owner.GetMethods(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.DeclaredOnly)
        let dot = method.Name.LastIndexOf('.')
        where method.IsPublic || dot > 0
        select (method.Name[(dot + 1)..], method);

    private static bool IsCalled(MethodInfo method, string name) => Names.ActionKey(method.Name) == Names.ActionKey(name);

    private static bool IsCalled(ParameterInfo parameter, string name) => Names.Key(parameter.Name ?? "") == Names.Key(name);
}
