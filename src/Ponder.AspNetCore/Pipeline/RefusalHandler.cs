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
        var passage = Passage.Of(context) is { IsNew: true } found ? found : null;
        passage?.IsNew = false;
        if (passage is not null && !authorizeResult.Succeeded && (passage.Call.Refusal is not null || refusals.HidesTargets))
        {
            return refusals.AnswerAsync(context, passage.Call, policy);
        }

        var inner = context.RequestServices.GetRequiredKeyedService<IAuthorizationMiddlewareResultHandler>(innerKey);
        return passage is not null && authorizeResult.Succeeded
            ? RunAsync(passage, inner, next, context, policy, authorizeResult)
            : inner.HandleAsync(next, context, policy, authorizeResult);
    }

    // Middleware that stands before Ponder's own may answer the request too, so the watch begins here.
    private async Task RunAsync(
        Passage passage, IAuthorizationMiddlewareResultHandler inner, RequestDelegate next, HttpContext http, AuthorizationPolicy policy, PolicyAuthorizationResult result)
    {
        try
        {
            using var gate = passage.GateWhilePending(http);
            await inner.HandleAsync(next, http, policy, result);
            gate?.Pass();
        }
        catch (AccessDeniedException refusal)
        {
            await refusals.ReplaceAsync(http, refusal);
        }
        finally
        {
            passage.Call.Report();
        }
    }
}
