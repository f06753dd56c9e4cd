using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Matching;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Has routing hand out each guarded endpoint in a form that runs only for an admitted request, however the middleware is arranged.</summary>
internal sealed class EndpointLock(EndpointPlans plans) : MatcherPolicy, IEndpointSelectorPolicy
{
    /// <summary>Last, so that dynamic endpoints have been replaced by the real ones.</summary>
    public override int Order => int.MaxValue;

    public bool AppliesToEndpoints(IReadOnlyList<Endpoint> endpoints) => ContainsDynamicEndpoints(endpoints) || endpoints.Any(endpoint => plans.Of(endpoint).Locked is not null);

    public Task ApplyAsync(HttpContext httpContext, CandidateSet candidates)
    {
        for (var i = 0; i < candidates.Count; i++)
        {
            if (candidates.IsValidCandidate(i) && plans.Of(candidates[i].Endpoint).Locked is { } locked)
            {
                candidates.ReplaceEndpoint(i, locked, candidates[i].Values);
            }
        }

        return Task.CompletedTask;
    }
}
