using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Ponder.Hosting;

namespace Ponder.Interception;

/// <summary>The guarded interfaces of one running engine.</summary>
internal sealed class EngineGuards(PonderEngine engine, ServiceDeclaration[] declared)
{
    // The engine knows nothing of this package, so what belongs to it is attached from outside.
    private static readonly ConditionalWeakTable<EngineSurroundings, ServiceDeclaration[]> Declarations = [];
    private static readonly ConditionalWeakTable<PonderEngine, EngineGuards> Running = [];

    private readonly ConcurrentDictionary<(Type, bool), GuardedService> _services = new();

    public static void Declare(EngineSurroundings surroundings, ServiceDeclaration[] services) => Declarations.AddOrUpdate(surroundings, services);

    public static EngineGuards Of(PonderEngine engine) =>
        Running.GetValue(engine, static engine => new(engine, Declarations.TryGetValue(engine.Surroundings, out var declared) ? declared : []));

    public GuardedService For(Type type, bool isOutgoing) =>
        _services.GetOrAdd((type, isOutgoing), static (key, guards) => guards.Create(key.Item1, key.Item2), this);

    private GuardedService Create(Type type, bool isOutgoing)
    {
        var known = Array.Find(declared, service => service.Type == type);
        if (known is not null && known.IsOutgoing != isOutgoing)
        {
            throw new InvalidOperationException($"{known.Call} declared this interface, so its instances must be wrapped in the same way.");
        }

        var service = new GuardedService(known ?? new(type, isOutgoing, domain: null, targets: null), engine);
        foreach (var method in known is null ? service.Declaration.Methods : [])
        {
            Array.ForEach(service.TargetsOf(method), target => target.Validate(method));
        }

        return service;
    }
}
