using Microsoft.AspNetCore.Http;
using Ponder.AspNetCore.Calls;
using Ponder.AspNetCore.Subjects;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Runs the rest of a request as its user, and answers the denials that come back as exceptions.</summary>
internal sealed class PonderMiddleware(RequestDelegate next, EndpointPlans plans, ClaimsMapping mapping, Refusals refusals)
{
    // The mark by which the framework's own endpoint middleware tells that authorization ran after routing.
    private const string AuthorizationRan = "__AuthorizationMiddlewareWithEndpointInvoked";

    public Task InvokeAsync(HttpContext http)
    {
        if (http.GetEndpoint() is not { } endpoint)
        {
            return RunAsync(http, call: null);
        }

        // Until then the user may be another scheme's than the endpoint names.
        if (!http.Items.ContainsKey(AuthorizationRan))
        {
            throw Mistakes.OutOfOrder(endpoint.DisplayName);
        }

        var plan = plans.Of(endpoint);
        if (plan.Handler is null)
        {
            return plans.IsDeniedByFallback(plan) ? refusals.AnswerAsync(http, call: null) : RunAsync(http, call: null);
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

        return RunAsync(http, passage.Call);
    }

    private static bool IsSuccess(HttpResponse response) => response.StatusCode is < StatusCodes.Status300MultipleChoices or StatusCodes.Status304NotModified;

    private async Task RunAsync(HttpContext http, GuardedCall? call)
    {
        using var lease = call is null ? new SubjectLease(mapping, http.User) : new SubjectLease(call.Caller.Subject);

        // It needs no undoing: what an async method sets does not flow back to its caller.
        CurrentSubject.Use(lease);
        try
        {
            await (call is { IsPending: true } ? RunPendingAsync(http, call) : next(http));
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

    // A cache or a filter could answer in the handler's place, and the handler's own filter is where a pending call is decided.
    private async Task RunPendingAsync(HttpContext http, GuardedCall call)
    {
        using var gate = new ResponseGate(http, () => call.IsPending && IsSuccess(http.Response) ? call.RefuseUndecided() : null);
        await next(http);
        gate.Pass();
    }
}
