using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Castle.DynamicProxy;
using Ponder.Decisions;
using Ponder.Values;

namespace Ponder.Interception;

/// <summary>One guarded interface in one engine: it makes the proxies, and keeps the plan of each method that has been called.</summary>
internal sealed class GuardedService(ServiceDeclaration declaration, PonderEngine engine)
{
    private const int RecentSlots = 64;

    private static readonly DefaultProxyBuilder Proxies = new();

    private readonly ConcurrentDictionary<MethodInfo, MethodPlan> _plans = new();
    private readonly MethodPlan?[] _recent = new MethodPlan?[RecentSlots];
    private ConstructorInvoker? _newProxy;
    private Type? _proxyType;

    public ServiceDeclaration Declaration => declaration;

    public Authorizer Authorizer { get; } = Authorizer.Behind(engine.Authorizer);

    public ShapeCatalog Shapes => Authorizer.Snapshot.World.Shapes;

    /// <summary>The engine's container, if it has one.</summary>
    public IServiceProvider? Root => engine.Surroundings.Services;

    public TargetParameter[] TargetsOf(MethodInfo method) => TargetParameter.Of(method, declaration, Shapes, engine.Surroundings.TargetResolvers);

    /// <param name="instance">The service.</param>
    /// <param name="scope">The scope that it lives in, if any.</param>
    /// <param name="forwardsDisposal">False if a container disposes of the instance, or must not.</param>
    public object Wrap(object instance, IServiceProvider? scope, bool forwardsDisposal)
    {
        _newProxy ??= ConstructorInvoker.Create((_proxyType = CreateProxyType()).GetConstructors().Single(constructor => constructor.GetParameters().Length == 2));

        // One registration may forward to another, and a filter must not run twice.
        if (instance.GetType() == _proxyType && ((IProxyTargetAccessor)instance).GetInterceptors() is [GuardInterceptor inner] && inner.Service == this)
        {
            return instance;
        }

        // A factory's class is known only now.
        declaration.RequireNoStrayTargets(instance.GetType());
        IInterceptor[] interceptors = [new GuardInterceptor(this, scope, forwardsDisposal)];
        return _newProxy.Invoke(interceptors, instance);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public MethodPlan PlanOf(MethodInfo method)
    {
        var slot = RuntimeHelpers.GetHashCode(method) & (RecentSlots - 1);
        return _recent[slot] is { } recent && ReferenceEquals(recent.Method, method) ? recent : FindPlan(method, slot);
    }

    private MethodPlan FindPlan(MethodInfo method, int slot)
    {
        var plan = _plans.GetOrAdd(method, static (method, service) => new(method, service), this);
        _recent[slot] ??= plan;
        return plan;
    }

    // A container disposes of the proxy too, and would refuse to do so synchronously if it were only asynchronously disposable.
    private Type CreateProxyType() => Proxies.CreateInterfaceProxyTypeWithTargetInterface(
        declaration.Type,
        declaration.Type.IsAssignableTo(typeof(IAsyncDisposable)) && !declaration.Type.IsAssignableTo(typeof(IDisposable)) ? [typeof(IDisposable)] : [],
        ProxyGenerationOptions.Default);
}
