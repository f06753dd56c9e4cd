using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Answers the requests that Ponder refused during authorization, and leaves all others to the handler registered under <paramref name="innerKey"/>.</summary>
internal sealed class RefusalHandler(Refusals refusals, object innerKey) : IAuthorizationMiddlewareResultHandler
{
    public Task HandleAsync(RequestDelegate next, HttpContext context, AuthorizationPolicy policy, PolicyAuthorizationResult authorizeResult)
    {
        if (!authorizeResult.Succeeded && Passage.Of(context) is { HasPassedMiddleware: false } passage
            && policy.Requirements.Any(requirement => requirement is EndpointRequirement)
            && (passage.Call.Refusal is not null || refusals.HidesTargets))
        {
            return refusals.AnswerAsync(context, passage.Call, policy);
        }

        return context.RequestServices.GetRequiredKeyedService<IAuthorizationMiddlewareResultHandler>(innerKey).HandleAsync(next, context, policy, authorizeResult);
    }
}
