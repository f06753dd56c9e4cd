using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Abstractions;
using Microsoft.Extensions.DependencyInjection;
using Ponder.AspNetCore.Calls;
using Ponder.AspNetCore.Pipeline;

namespace Ponder.AspNetCore.Handlers;

/// <summary>Stands between binding and a minimal API's handler. It is also in the endpoint's metadata, which is how the plan knows of it.</summary>
internal sealed class RouteHandlerFilter(MethodInfo method, EndpointPlans plans, Refusals refusals, EndpointFilterDelegate next)
{
    public MethodInfo Method => method;

    /// <summary>The filter, once for each endpoint however many requirements it has.</summary>
    public static EndpointFilterDelegate Create(EndpointBuilder endpoint, EndpointFilterFactoryContext factory, EndpointFilterDelegate next)
    {
        var plans = factory.ApplicationServices.GetService<EndpointPlans>() ?? throw Mistakes.NoAdapter();
        var isPlain = factory.MethodInfo.ReturnType == typeof(Task) && factory.MethodInfo.GetParameters() is [var only] && only.ParameterType == typeof(HttpContext);
        if (isPlain || endpoint.Metadata.Any(item => item is RouteHandlerFilter or ActionDescriptor))
        {
            return next;
        }

        var filter = new RouteHandlerFilter(factory.MethodInfo, plans, factory.ApplicationServices.GetRequiredService<Refusals>(), next);
        endpoint.Metadata.Add(filter);
        return filter.InvokeAsync;
    }

    private ValueTask<object?> InvokeAsync(EndpointFilterInvocationContext context)
    {
        var http = context.HttpContext;
        var plan = plans.Of(http.GetEndpoint() ?? throw Mistakes.OutOfOrder(method.Name));
        if (plan.Handler is null)
        {
            return next(context);
        }

        // The framework runs filters even when binding has failed, with made-up arguments.
        var call = Passage.Admitted(http, plan);
        return http.Response.StatusCode >= StatusCodes.Status400BadRequest ? new(Results.Empty)
            : call.TryBeginAsAdmitted(plan.Handler, context) ? next(context)
            : DecideAndRunAsync(context, call, plan.Handler);
    }

    private async ValueTask<object?> DecideAndRunAsync(EndpointFilterInvocationContext context, GuardedCall call, GuardedHandler handler)
    {
        if (!await call.BeginAsync(handler, context, filtersResults: !Upgrades.IsPossible(context.HttpContext)))
        {
            return new DeferredResult(http => refusals.AnswerAsync(http, call));
        }

        return call.OwesResult ? await RunFilteredAsync(context, call) : await next(context);
    }

    private async ValueTask<object?> RunFilteredAsync(EndpointFilterInvocationContext context, GuardedCall call)
    {
        try
        {
            object? result;
            using (new ResponseGate(context.HttpContext, () => call.Withhold(HttpResults.WroteItself)))
            {
                result = await next(context);
            }

            result = call.Refusal is null ? HttpResults.Filter(call, result) : throw call.Refusal;
            call.Report();
            return result;
        }
        catch (Exception) when (call.Refusal is { } refusal)
        {
            return new DeferredResult(http => refusals.ReplaceAsync(http, refusal));
        }
    }
}
