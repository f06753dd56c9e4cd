using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.SignalR;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Ponder.AspNetCore.Handlers;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Stops the host, once its pipeline is built, if a call is missing or a requirement cannot work; and lists the endpoints that nobody annotated.</summary>
internal sealed class StartupChecks(Enforcer enforcer, EndpointPlans plans, HubFilter hubs, ILoggerFactory loggers) : IStartupFilter
{
    public bool HasMiddleware { get; set; }

    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) => app =>
    {
        next(app);
        if (!HasMiddleware)
        {
            throw Mistakes.NoMiddleware();
        }

        CheckEndpoints(app.ApplicationServices.GetService<EndpointDataSource>()?.Endpoints ?? []);
        if (!app.ApplicationServices.GetRequiredService<IOptions<AuthenticationOptions>>().Value.Schemes.Any())
        {
            WebLog.NoAuthentication(loggers.CreateLogger(WebLog.Category));
        }
    };

    private void CheckEndpoints(IReadOnlyList<Endpoint> endpoints)
    {
        List<string> unannotated = [];

        // The rest exist only to generate links.
        foreach (var endpoint in endpoints.Where(endpoint => endpoint is RouteEndpoint && endpoint.Metadata.GetMetadata<ISuppressMatchingMetadata>() is not { SuppressMatching: true }))
        {
            if (plans.Of(endpoint) is { IsUnannotated: true } plan)
            {
                unannotated.Add(plan.Name ?? "(no name)");
            }

            if (endpoint.Metadata.GetMetadata<HubMetadata>() is { } hub)
            {
                hubs.Check(hub.HubType, endpoint);
            }
        }

        var logger = loggers.CreateLogger(WebLog.Category);
        if (unannotated.Count > 0 && enforcer.Options.DenyUnannotatedEndpoints)
        {
            WebLog.UnannotatedDenied(logger, unannotated);
        }
        else if (unannotated.Count > 0)
        {
            WebLog.UnannotatedOpen(logger, unannotated);
        }
    }
}
