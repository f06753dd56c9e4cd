using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.SignalR;
using Ponder.AspNetCore.Calls;
using Ponder.AspNetCore.Pipeline;
using Ponder.AspNetCore.Subjects;

namespace Ponder.AspNetCore.Handlers;

/// <summary>
/// Runs each hub call as the connection's user. It decides the hub's own requirements afresh along with the method's,
/// so that a revocation holds on a connection that is already open.
/// </summary>
internal sealed class HubFilter(Enforcer enforcer, EndpointPlans plans, Refusals refusals) : IHubFilter
{
    private static readonly object NoEndpoint = new();

    private readonly ConditionalWeakTable<object, ConcurrentDictionary<(Type Hub, MethodInfo Method), GuardedHandler>> _handlers = [];

    /// <summary>Plans a hub's methods now, so that a wrong requirement stops the host.</summary>
    public void Check(Type hub, Endpoint endpoint)
    {
        foreach (var method in hub.GetMethods().Where(method => method.IsDefined(typeof(RequirePonderAttribute), inherit: true)))
        {
            if (method.GetBaseDefinition().DeclaringType == typeof(Hub))
            {
                throw Mistakes.BadRequirement(method.GetCustomAttributes<RequirePonderAttribute>().First(), $"{hub.Name}.{method.Name}", "clients do not call this method. Put it on the hub.");
            }

            Plan(hub, method, endpoint);
        }
    }

    public async ValueTask<object?> InvokeMethodAsync(HubInvocationContext invocationContext, Func<HubInvocationContext, ValueTask<object?>> next)
    {
        var (hub, method, connection) = (invocationContext.Hub.GetType(), invocationContext.HubMethod, invocationContext.Context);
        var http = connection.GetHttpContext();
        var endpoint = http?.GetEndpoint();
        var handler = _handlers.GetOrCreateValue(endpoint ?? NoEndpoint).GetOrAdd((hub, method), static (key, given) => given.Filter.Plan(key.Hub, key.Method, given.endpoint), (Filter: this, endpoint));
        var call = handler.Guards.Length == 0 ? null : enforcer.Start(connection.User, http, invocationContext);
        var lease = call is null ? new SubjectLease(enforcer.Mapping, connection.User) : new SubjectLease(call.Caller.Subject);
        var scope = new HubCallScope(lease, refusal => Refuse(handler, refusal));
        var stream = HubStream.Of(method.ReturnType);
        try
        {
            CurrentSubject.Use(lease);
            var result = call is null ? await next(invocationContext) : await RunAsync(call, handler, invocationContext, stream, next);
            return stream is null || result is null ? scope.End(result) : stream.Serve(result, scope);
        }
        catch (Exception error)
        {
            lease.Dispose();
            if (error is AccessDeniedException refusal)
            {
                throw scope.Refuse(refusal);
            }

            throw;
        }
    }

    public async Task OnConnectedAsync(HubLifetimeContext context, Func<HubLifetimeContext, Task> next)
    {
        HubRoute.Restore(context.Context.GetHttpContext());
        using var lease = new SubjectLease(enforcer.Mapping, context.Context.User);
        CurrentSubject.Use(lease);
        try
        {
            await next(context);
        }
        catch (AccessDeniedException refusal)
        {
            refusals.Log(context.Hub.GetType().Name, refusal);
            throw Denied();
        }
    }

    public async Task OnDisconnectedAsync(HubLifetimeContext context, Exception? exception, Func<HubLifetimeContext, Exception?, Task> next)
    {
        using var lease = new SubjectLease(enforcer.Mapping, context.Context.User);
        CurrentSubject.Use(lease);
        await next(context, exception);
    }

    // SignalR can be told to send exceptions' messages to clients, and a denial's names policies.
    private static HubException Denied() => new("Access denied.");

    private static async ValueTask<object?> RunAsync(
        GuardedCall call, GuardedHandler handler, HubInvocationContext asked, HubStream? stream, Func<HubInvocationContext, ValueTask<object?>> next)
    {
        object?[] arguments = [.. asked.HubMethodArguments];
        var returns = HubStream.ResultOf(asked.HubMethod.ReturnType);
        if (!await call.BeginAsync(handler, arguments, filtersResults: returns != typeof(void)))
        {
            throw call.Refusal!;
        }

        try
        {
            var result = await next(new(asked.Context, asked.ServiceProvider, asked.Hub, asked.HubMethod, arguments));
            return !call.OwesResult ? result
                : stream is not null && result is not null ? stream.Filter(call, result)
                : ResultValues.Filter(call, result, returns);
        }
        finally
        {
            call.Report();
        }
    }

    private HubException Refuse(GuardedHandler handler, AccessDeniedException refusal)
    {
        refusals.Log(handler.Signature.Name, refusal);
        return Denied();
    }

    private GuardedHandler Plan(Type hub, MethodInfo method, Endpoint? endpoint)
    {
        Slot[] slots = [.. method.GetParameters()
            .Where(parameter => parameter.Name is not null && Slot.IsData(parameter.ParameterType, parameter.GetCustomAttributes(inherit: true), enforcer.Container))
            .Select(p => new Slot(p.Name!, p.Name!, p.ParameterType, call => ((object?[])call)[p.Position], (call, value) => ((object?[])call)[p.Position] = value))];
        var route = RouteValue.AllOf(endpoint);
        var signature = new Signature($"{hub.Name}.{method.Name}", slots, route, showsArguments: true);

        // The hub's own requirements keep the targets that they had when the connection opened.
        var ofHub = enforcer.Plan(
            new(hub.Name, [], route, showsArguments: false),
            endpoint is null ? hub.GetCustomAttributes<RequirePonderAttribute>(inherit: true) : plans.Of(endpoint).Requirements);
        return new(signature, [.. ofHub.Guards, .. enforcer.Plan(signature, method.GetCustomAttributes<RequirePonderAttribute>(inherit: true)).Guards]);
    }
}
