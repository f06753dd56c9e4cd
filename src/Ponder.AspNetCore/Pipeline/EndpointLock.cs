using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Matching;
using Microsoft.Extensions.DependencyInjection;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>
/// Has routing hand out each guarded endpoint in a form that runs only for an admitted request, however the middleware is arranged.
/// That form is built into the route table. Only where something may swap endpoints during a request is it put in place each time.
/// </summary>
internal sealed class EndpointLock(EndpointPlans plans, IServiceProvider services) : MatcherPolicy, INodeBuilderPolicy, IEndpointSelectorPolicy
{
    /// <summary>Last, so that dynamic endpoints have been replaced by the real ones.</summary>
    public override int Order => int.MaxValue;

    // On first use, since this is one of the policies itself.
    private IEndpointSelectorPolicy[] OtherSelectors => field ??= [.. services.GetServices<MatcherPolicy>().Where(policy => policy is not EndpointLock).OfType<IEndpointSelectorPolicy>()];

    bool INodeBuilderPolicy.AppliesToEndpoints(IReadOnlyList<Endpoint> endpoints) => !MayBeSwapped(endpoints) && HasUnlocked(endpoints);

    public IReadOnlyList<PolicyNodeEdge> GetEdges(IReadOnlyList<Endpoint> endpoints) => [new(this, [.. endpoints.Select(endpoint => plans.Of(endpoint).Locked ?? endpoint)])];

    public PolicyJumpTable BuildJumpTable(int exitDestination, IReadOnlyList<PolicyJumpTableEdge> edges) => new OneWay(edges[0].Destination);

    bool IEndpointSelectorPolicy.AppliesToEndpoints(IReadOnlyList<Endpoint> endpoints) => MayBeSwapped(endpoints) || HasUnlocked(endpoints);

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

    private bool MayBeSwapped(IReadOnlyList<Endpoint> endpoints) =>
        ContainsDynamicEndpoints(endpoints) || (endpoints.Count > 0 && Array.Exists(OtherSelectors, selector => selector.AppliesToEndpoints(endpoints)));

    private bool HasUnlocked(IReadOnlyList<Endpoint> endpoints) => endpoints.Any(endpoint => plans.Of(endpoint).Locked is { } locked && locked != endpoint);

    private sealed class OneWay(int destination) : PolicyJumpTable
    {
        public override int GetDestination(HttpContext httpContext) => destination;
    }
}
