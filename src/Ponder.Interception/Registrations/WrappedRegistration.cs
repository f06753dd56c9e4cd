using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Ponder.Interception;

/// <summary>One registration of a guarded interface, which now gives a proxy around what it gave before.</summary>
internal sealed class WrappedRegistration(ServiceDeclaration service, ServiceLifetime lifetime, Func<IServiceProvider, object?, object?> createRaw)
{
    public static void WrapAll(IServiceCollection services, ServiceDeclaration service)
    {
        RequireNoOpenGeneric(services, service);
        if (!services.Any(descriptor => descriptor.ServiceType == service.Type))
        {
            throw new InvalidOperationException($"{service.Name} is not registered: add it to the container before calling {service.Call}.");
        }

        for (int i = 0, count = services.Count; i < count; i++)
        {
            if (services[i] is var original && original.ServiceType == service.Type)
            {
                var wrapped = new WrappedRegistration(service, original.Lifetime, RawFactory(services, original, service));
                services[i] = original.IsKeyedService
                    ? new(service.Type, original.ServiceKey, wrapped.CreateKeyed, original.Lifetime)
                    : new(service.Type, wrapped.Create, original.Lifetime);
            }
        }
    }

    /// <exception cref="InvalidOperationException">A later registration would hand out the service unguarded.</exception>
    public static void RequireAllWrapped(IServiceCollection services, ServiceDeclaration service)
    {
        RequireNoOpenGeneric(services, service);
        foreach (var descriptor in services)
        {
            if (descriptor.ServiceType == service.Type && FactoryOf(descriptor)?.Target is not WrappedRegistration)
            {
                throw new InvalidOperationException(
                    $"{service.Name} was registered again after {service.Call}, so that registration is unguarded: {Describe(descriptor)}. Move it before that call.");
            }
        }
    }

    private static Delegate? FactoryOf(ServiceDescriptor descriptor) => descriptor.IsKeyedService ? descriptor.KeyedImplementationFactory : descriptor.ImplementationFactory;

    private static Type? ClassOf(ServiceDescriptor descriptor) => descriptor.IsKeyedService ? descriptor.KeyedImplementationType : descriptor.ImplementationType;

    private static object? InstanceOf(ServiceDescriptor descriptor) => descriptor.IsKeyedService ? descriptor.KeyedImplementationInstance : descriptor.ImplementationInstance;

    private static string Describe(ServiceDescriptor descriptor) =>
        ((ClassOf(descriptor) ?? InstanceOf(descriptor)?.GetType()) is { } type ? InterfaceMethods.NameOf(type) : $"a factory in {FactoryOf(descriptor)!.Method.DeclaringType}")
        + $" ({descriptor.Lifetime}{(descriptor.IsKeyedService ? $", key '{descriptor.ServiceKey}'" : "")})";

    // Even beside a closed registration, the open one would be handed out in an IEnumerable of the service.
    private static void RequireNoOpenGeneric(IServiceCollection services, ServiceDeclaration service)
    {
        if (service.Type.IsGenericType && services.FirstOrDefault(descriptor => descriptor.ServiceType == service.Type.GetGenericTypeDefinition()) is { } open)
        {
            throw new InvalidOperationException(
                $"{service.Name} is provided by an open generic registration, {Describe(open)}, which cannot be wrapped: "
                + "replace it with one registration for each closed type, and guard those.");
        }
    }

    private static Func<IServiceProvider, object?, object?> RawFactory(IServiceCollection services, ServiceDescriptor original, ServiceDeclaration service)
    {
        if (InstanceOf(original) is { } instance)
        {
            service.RequireNoStrayTargets(instance.GetType());
            return (_, _) => instance;
        }

        if (ClassOf(original) is not { } type)
        {
            return Owned(services, original.IsKeyedService ? original.KeyedImplementationFactory! : (provider, _) => original.ImplementationFactory!(provider));
        }

        service.RequireNoStrayTargets(type);
        if (KeyAwareClass.FactoryOf(type) is { } factory)
        {
            return Owned(services, factory);
        }

        // The container still builds, validates and disposes of the class, but under a key that nobody else holds, and not as the interface.
        var hidden = new object();
        var lifetime = original.ServiceKey == KeyedService.AnyKey ? ServiceLifetime.Transient : original.Lifetime;
        services.Add(new(typeof(object), hidden, type, lifetime));
        return (provider, _) => provider.GetRequiredKeyedService(typeof(object), hidden);
    }

    private static Func<IServiceProvider, object?, object?> Owned(IServiceCollection services, Func<IServiceProvider, object?, object?> create)
    {
        services.TryAddTransient(_ => new ServiceOwner());
        return (provider, key) =>
        {
            var raw = create(provider, key);
            if (raw is IDisposable or IAsyncDisposable)
            {
                provider.GetRequiredService<ServiceOwner>().Service = raw;
            }

            return raw;
        };
    }

    private object Create(IServiceProvider provider) => CreateKeyed(provider, key: null);

    private object CreateKeyed(IServiceProvider provider, object? key)
    {
        var engine = provider.GetRequiredService<PonderEngine>();
        var guarded = EngineGuards.Of(engine).For(service.Type, service.IsOutgoing);
        var isInScope = lifetime != ServiceLifetime.Singleton && provider != engine.Surroundings.Services;
        return createRaw(provider, key) is { } raw ? guarded.Wrap(raw, isInScope ? provider : null, forwardsDisposal: false) : null!;
    }
}
