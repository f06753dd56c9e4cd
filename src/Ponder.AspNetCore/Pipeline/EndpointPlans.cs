using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Abstractions;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Routing;
using Ponder.AspNetCore.Calls;
using Ponder.AspNetCore.Handlers;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Plans each endpoint once. Endpoints can come and go while the application runs, so a plan lives only as long as its endpoint.</summary>
internal sealed class EndpointPlans(Enforcer enforcer)
{
    private readonly ConditionalWeakTable<Endpoint, EndpointPlan> _plans = [];

    /// <exception cref="InvalidOperationException">One of its requirements cannot work.</exception>
    public EndpointPlan Of(Endpoint endpoint) => _plans.TryGetValue(endpoint, out var plan) ? plan : _plans.GetValue(endpoint, Create);

    public bool IsDeniedByFallback(EndpointPlan plan) => plan.IsUnannotated && enforcer.Options.DenyUnannotatedEndpoints;

    // Routing answers a wrong method or content type with a bare endpoint of its own, which serves nothing.
    private static bool IsUnannotated(Endpoint endpoint) => (endpoint is RouteEndpoint || endpoint.Metadata.Count > 0)
        && !endpoint.Metadata.Any(item => item is IAuthorizeData or IAllowAnonymous or AuthorizationPolicy or IAuthorizationRequirementData);

    private EndpointPlan Create(Endpoint endpoint)
    {
        var requirements = Requirements.Of(endpoint);
        var action = endpoint.Metadata.GetMetadata<ActionDescriptor>();
        if (action is null && requirements.Length > 0 && endpoint.Metadata.GetMetadata<IDynamicEndpointMetadata>() is { IsDynamic: true })
        {
            throw Mistakes.BadRequirement(requirements[0], endpoint.DisplayName, "routing swaps this endpoint for another, and drops its rules. Put it on the action or the page.");
        }

        var page = action as CompiledPageActionDescriptor;
        var plan = new EndpointPlan(endpoint)
        {
            IsUnannotated = IsUnannotated(endpoint),
            Requirements = requirements,
            PageHandlers = page is null ? null : PlanPage(endpoint, page, requirements),
            BarePage = page is null ? null : PlanBarePage(endpoint, page, requirements),
            Handler = requirements.Length == 0 ? null : enforcer.Plan(SignatureOf(endpoint, action), requirements),
        };
        if (endpoint.RequestDelegate is { } run && (plan.Handler is not null || IsDeniedByFallback(plan)))
        {
            RequestDelegate locked = http => Passage.Admitted(http, plan).Refusal is { } refusal ? throw refusal : run(http);
            plan.Locked = endpoint is RouteEndpoint route
                ? new RouteEndpoint(locked, route.RoutePattern, route.Order, route.Metadata, route.DisplayName)
                : new Endpoint(locked, endpoint.Metadata, endpoint.DisplayName);
            _plans.Add(plan.Locked, plan);
        }

        return plan;
    }

    private Signature SignatureOf(Endpoint endpoint, ActionDescriptor? action) => action switch
    {
        ControllerActionDescriptor controller => MvcSignatures.Of(endpoint, controller),
        CompiledPageActionDescriptor page => MvcSignatures.Of(endpoint, page, page.HandlerMethods),
        _ => RouteHandlerSignatures.Of(endpoint, enforcer.Container),
    };

    private GuardedHandler? PlanBarePage(Endpoint endpoint, CompiledPageActionDescriptor page, RequirePonderAttribute[] requirements)
    {
        try
        {
            return enforcer.Plan(MvcSignatures.Of(endpoint, page, []), requirements);
        }
        catch (InvalidOperationException)
        {
            // Its target comes from a handler's parameter. Any other fault shows when the page itself is planned.
            return null;
        }
    }

    private Dictionary<MethodInfo, GuardedHandler> PlanPage(Endpoint endpoint, CompiledPageActionDescriptor page, RequirePonderAttribute[] requirements)
    {
        Dictionary<MethodInfo, GuardedHandler> handlers = [];
        foreach (var handler in page.HandlerMethods)
        {
            RequirePonderAttribute[] own = [.. handler.MethodInfo.GetCustomAttributes<RequirePonderAttribute>(inherit: true)];
            if (requirements.Length > 0)
            {
                handlers[handler.MethodInfo] = enforcer.Plan(MvcSignatures.Of(endpoint, page, [handler]), [.. requirements, .. own]);
            }
            else if (own.Length > 0)
            {
                throw Mistakes.BadRequirement(own[0], $"{page.ViewEnginePath} {handler.MethodInfo.Name}", "ASP.NET Core authorizes a page as a whole, so the page needs a requirement too.");
            }
        }

        return handlers;
    }
}
