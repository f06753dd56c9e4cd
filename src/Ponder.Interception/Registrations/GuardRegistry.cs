using Ponder.Hosting;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Interception;

/// <summary>The guarded interfaces of one builder.</summary>
internal sealed class GuardRegistry(PonderBuilder builder)
{
    private readonly List<ServiceDeclaration> _services = [];

    public static GuardRegistry Of(PonderBuilder builder)
    {
        ArgumentNullException.ThrowIfNull(builder);
        if (builder.Recipe.Preparations.Find(prepare => prepare.Target is GuardRegistry)?.Target is not GuardRegistry registry)
        {
            registry = new(builder);
            builder.Recipe.Preparations.Add(registry.Prepare);
        }

        return registry;
    }

    public void Guard(ServiceDeclaration service)
    {
        if (_services.Find(known => known.Type == service.Type) is { } earlier)
        {
            throw new InvalidOperationException($"{earlier.Call} has already been called. Guard an interface once, after all its registrations; Protect applies refrains too.");
        }

        if (builder.HasServices)
        {
            WrappedRegistration.WrapAll(builder.Services, service);
        }

        _services.Add(service);
    }

    /// <summary>Checks the registrations, now that all have been made, and says what policies are checked against.</summary>
    private HostSchema Prepare(HostSchema host, EngineSurroundings surroundings)
    {
        List<GuardedMethod> methods = [.. host.Methods];
        List<DomainPath> domains = [.. host.OpenDomains];
        foreach (var service in _services)
        {
            if (builder.HasServices)
            {
                WrappedRegistration.RequireAllWrapped(builder.Services, service);
            }

            domains.AddRange(service.Service.Paths);
            foreach (var method in service.Methods)
            {
                var targets = TargetParameter.Of(method, service, host.Shapes, builder.Recipe.TargetResolvers);
                var guarded = new GuardedMethod(InterfaceMethods.ActionOf(method), method, TargetType: null, service.Service, service.IsOutgoing);
                Array.ForEach(targets, target => target.Validate(method));
                methods.AddRange(targets.Length == 0 ? [guarded] : targets.Select(target => guarded with { TargetType = target.TargetType }).Distinct());
            }
        }

        EngineGuards.Declare(surroundings, [.. _services]);
        return host with { Methods = methods, OpenDomains = domains };
    }
}
