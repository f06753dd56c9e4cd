using Microsoft.AspNetCore.Http;
using Ponder.AspNetCore.Handlers;
using Ponder.AspNetCore.Subjects;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Runs the rest of a request as its user, and answers the denials that come back as exceptions.</summary>
internal sealed class PonderMiddleware(RequestDelegate next, EndpointPlans plans, ClaimsMapping mapping, Refusals refusals)
{
    public Task InvokeAsync(HttpContext http)
    {
        if (http.GetEndpoint() is not { } endpoint)
        {
            return RunAsync(http, passage: null);
        }

        var plan = plans.Of(endpoint);
        if (plan.IsHub)
        {
            HubRoute.Keep(http);
        }

        if (plan.Handler is null)
        {
            return plans.IsDeniedByFallback(plan) ? refusals.AnswerAsync(http, call: null) : RunAsync(http, passage: null);
        }

        var passage = Passage.Find(http, plan) ?? throw Mistakes.NotAsked(plan.Name);
        if (passage.Call.Refusal is not null)
        {
            return refusals.AnswerAsync(http, passage.Call);
        }

        passage.HasPassedMiddleware = true;
        if (!plan.Handler.Signature.ShowsArguments)
        {
            passage.Call.Report();
        }

        return RunAsync(http, passage);
    }

    private async Task RunAsync(HttpContext http, Passage? passage)
    {
        var call = passage?.Call;
        using var lease = call is null ? new SubjectLease(mapping, http) : new SubjectLease(call.Caller.Subject);
        CurrentSubject.Set(lease);
        try
        {
            // Authorization has a gate of its own, unless the application replaced its result handler.
            using var gate = passage?.GateWhilePending(http);
            await next(http);
            gate?.Pass();
        }
        catch (AccessDeniedException refusal)
        {
            await refusals.ReplaceAsync(http, refusal);
        }
        catch (AggregateException errors) when (errors.Flatten().InnerExceptions is [AccessDeniedException refusal, ..] all && all.All(error => error is AccessDeniedException))
        {
            await refusals.ReplaceAsync(http, refusal);
        }
        finally
        {
            call?.Report();
        }
    }
}
