using Microsoft.AspNetCore.Http;
using Ponder.AspNetCore.Calls;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>The feature by which a request carries its guarded call from authorization to its handler.</summary>
internal sealed class Passage(EndpointPlan plan, GuardedCall call)
{
    public EndpointPlan Plan => plan;

    public GuardedCall Call => call;

    public bool HasPassedMiddleware { get; set; }

    /// <summary>The request's passage, if it is for this endpoint: an error page runs another in the same request.</summary>
    public static Passage? Find(HttpContext http, EndpointPlan plan) => http.Features.Get<Passage>() is { } passage && passage.Plan == plan ? passage : null;

    /// <exception cref="InvalidOperationException">The request came here without being admitted.</exception>
    public static GuardedCall Admitted(HttpContext http, EndpointPlan plan) =>
        Find(http, plan) is { HasPassedMiddleware: true } passage ? passage.Call : throw Mistakes.OutOfOrder(plan.Name);
}
