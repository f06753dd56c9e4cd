using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Filters;
using Ponder.AspNetCore.Calls;
using Ponder.AspNetCore.Pipeline;

namespace Ponder.AspNetCore.Handlers;

/// <summary>Stands between model binding and a controller's action or a page's handler.</summary>
internal sealed class MvcFilter(EndpointPlans plans, Refusals refusals) : IAsyncActionFilter, IAsyncPageFilter, IOrderedFilter
{
    /// <summary>Innermost, so that it decides on the arguments that the handler gets, and other filters see only the filtered result.</summary>
    public int Order => int.MaxValue;

    public async Task OnActionExecutionAsync(ActionExecutingContext context, ActionExecutionDelegate next)
    {
        var http = context.HttpContext;
        if (PlanOf(context) is not { Handler: { } handler } plan)
        {
            if (await next() is { Exception: AccessDeniedException denial } unguarded)
            {
                (unguarded.Exception, unguarded.Result) = (null, AnswerTo(denial));
            }

            return;
        }

        var call = Passage.Admitted(http, plan);
        if (!await call.BeginAsync(handler, new MvcArguments(context.Controller, context.ActionArguments), filtersResults: !Upgrades.IsPossible(http)))
        {
            context.Result = new DeferredResult(http => refusals.AnswerAsync(http, call));
            return;
        }

        ActionExecutedContext executed;
        using (call.OwesResult ? new ResponseGate(http, () => call.Withhold(HttpResults.WroteItself)) : null)
        {
            executed = await next();
        }

        if ((call.Refusal ?? executed.Exception as AccessDeniedException ?? FilterResult(call, executed)) is { } refusal)
        {
            (executed.Exception, executed.Result) = (null, AnswerTo(refusal));
        }
    }

    public Task OnPageHandlerSelectionAsync(PageHandlerSelectedContext context) => Task.CompletedTask;

    public async Task OnPageHandlerExecutionAsync(PageHandlerExecutingContext context, PageHandlerExecutionDelegate next)
    {
        if (PlanOf(context) is { Handler: not null } plan)
        {
            var call = Passage.Admitted(context.HttpContext, plan);
            var handler = context.HandlerMethod is { } chosen ? plan.PageHandlers![chosen.MethodInfo] : plan.BarePage;
            if (handler is null)
            {
                call.RefuseUndecided();
            }

            if (handler is null || !await call.BeginAsync(handler, new MvcArguments(context.HandlerInstance, context.HandlerArguments), filtersResults: false))
            {
                context.Result = new DeferredResult(http => refusals.AnswerAsync(http, call));
                return;
            }
        }

        if (await next() is { Exception: AccessDeniedException refusal } executed)
        {
            (executed.Exception, executed.Result) = (null, AnswerTo(refusal));
        }
    }

    private static AccessDeniedException? FilterResult(GuardedCall call, ActionExecutedContext executed)
    {
        if (!call.OwesResult)
        {
            return null;
        }

        // If filtering throws, the unfiltered result must not be left for another filter to send.
        var result = executed.Result;
        executed.Result = null;
        try
        {
            executed.Result = ActionResults.Filter(call, result);
            call.Report();
            return null;
        }
        catch (AccessDeniedException refusal)
        {
            return refusal;
        }
    }

    // A denial is answered here rather than by the middleware, because an exception filter might show the caller its message.
    private DeferredResult AnswerTo(AccessDeniedException refusal) => new(http => refusals.ReplaceAsync(http, refusal));

    private EndpointPlan? PlanOf(ActionContext context) => context.HttpContext.GetEndpoint() is { } endpoint ? plans.Of(endpoint)
        : context.ActionDescriptor.EndpointMetadata.Any(item => item is RequirePonderAttribute) ? throw Mistakes.OutOfOrder(context.ActionDescriptor.DisplayName)
        : null;
}
