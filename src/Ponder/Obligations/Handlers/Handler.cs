using System.Reflection;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>What <c>AddHandler</c> was told: a class or an instance, for either a type or a domain.</summary>
internal sealed record HandlerRegistration(Type Class, object? Instance, string? TypeName, DomainPath Domain);

/// <summary>A class that carries out actions for some objects. Its public methods are the actions.</summary>
internal sealed class Handler
{
    private readonly ILookup<string, HandlerMethod> _methods;

    public Handler(HandlerRegistration registration, IServiceProvider? services, ShapeCatalog shapes)
    {
        Registration = registration;
        var type = registration.Class;
        var source = new HandlerSource(type, registration.Instance, services);
        _methods = (type.IsInterface ? type.GetInterfaces() : []).Prepend(type)
            .SelectMany(part => part.GetMethods().OrderBy(method => method.MetadataToken))
            .Where(method => IsAction(method, type))
            .ToLookup(method => Names.ActionKey(method.Name), method => new HandlerMethod(source, method, method, $"{ClassShape.NameOf(type)}.{method.Name}", shapes));
        ActionNames = [.. type.GetMethods().Where(method => IsAction(method, type)).Select(method => method.Name).Distinct()];
    }

    public HandlerRegistration Registration { get; }

    public string[] ActionNames { get; }

    /// <summary>The overloads of an action, in written order.</summary>
    public IEnumerable<HandlerMethod> MethodsOf(string actionKey) => _methods[actionKey];

    private static bool IsAction(MethodInfo method, Type type) =>
        !method.IsSpecialName
        && method.GetBaseDefinition().DeclaringType != typeof(object)
        && !(method.Name == nameof(IDisposable.Dispose) && typeof(IDisposable).IsAssignableFrom(type))
        && !(method.Name == nameof(IAsyncDisposable.DisposeAsync) && typeof(IAsyncDisposable).IsAssignableFrom(type));
}
