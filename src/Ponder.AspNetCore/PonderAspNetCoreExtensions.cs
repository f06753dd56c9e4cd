using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Ponder.AspNetCore.Handlers;
using Ponder.AspNetCore.Pipeline;

namespace Ponder;

/// <summary>Adds Ponder to a web application.</summary>
public static class PonderAspNetCoreExtensions
{
    /// <summary>Joins Ponder to ASP.NET Core's authorization. The application must also call <see cref="UsePonder"/>, or it does not start.</summary>
    public static PonderBuilder AddAspNetCore(this PonderBuilder builder, Action<PonderAspNetCoreOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        AdapterServices.AddTo(builder);
        if (configure is not null)
        {
            builder.Services.Configure(configure);
        }

        return builder;
    }

    /// <summary>
    /// Makes the signed-in user the <see cref="CurrentSubject"/> for the rest of the request, and answers an <see cref="AccessDeniedException"/>
    /// with 401 or 403. It goes after <c>UseRouting</c>, <c>UseAuthentication</c> and <c>UseAuthorization</c>, where the application calls those.
    /// </summary>
    /// <exception cref="InvalidOperationException"><see cref="AddAspNetCore"/> was not called.</exception>
    public static IApplicationBuilder UsePonder(this IApplicationBuilder app)
    {
        ArgumentNullException.ThrowIfNull(app);
        var checks = app.ApplicationServices.GetService<StartupChecks>() ?? throw Mistakes.NoAdapter();
        checks.HasMiddleware = true;
        return app.Use(next => ActivatorUtilities.CreateInstance<PonderMiddleware>(app.ApplicationServices, next).InvokeAsync);
    }

    /// <summary>Lets a request through only if the policies permit an action to the signed-in user. Those of enclosing groups apply too.</summary>
    /// <param name="endpoints">An endpoint, or a group of them.</param>
    /// <param name="action">The action, as policies name it.</param>
    /// <param name="target">
    /// <c>Type:id</c>, or <c>Type:{name}</c> to take the id from a route value or a bound argument.
    /// Without one, the target is the endpoint itself, in <c>/endpoints</c>.
    /// </param>
    /// <param name="domain">A domain that the target is in, such as <c>/docs/{team}</c>. Each value is exactly one segment.</param>
    public static TBuilder RequirePonder<TBuilder>(this TBuilder endpoints, string action, string? target = null, string? domain = null)
        where TBuilder : IEndpointConventionBuilder => Require(endpoints, new(action, target, domain) { IsConvention = true });

    /// <summary>Lets a request through only if the policies permit an action to the signed-in user, on a target that a resolver finds.</summary>
    /// <param name="endpoints">An endpoint, or a group of them.</param>
    /// <param name="action">The action, as policies name it.</param>
    /// <param name="target">Gives a target as for <see cref="IAuthorizer"/>, or null for 404. It runs before arguments are bound, and only for a signed-in user.</param>
    public static TBuilder RequirePonder<TBuilder>(this TBuilder endpoints, string action, Func<HttpContext, ValueTask<object?>> target)
        where TBuilder : IEndpointConventionBuilder
    {
        ArgumentNullException.ThrowIfNull(target);
        return Require(endpoints, new(action) { Resolver = target, IsConvention = true });
    }

    private static TBuilder Require<TBuilder>(TBuilder endpoints, RequirePonderAttribute requirement)
        where TBuilder : IEndpointConventionBuilder
    {
        ArgumentNullException.ThrowIfNull(endpoints);
        endpoints.Add(endpoint =>
        {
            endpoint.Metadata.Add(requirement);
            endpoint.FilterFactories.Add((factory, next) => RouteHandlerFilter.Create(endpoint, factory, next));
        });
        return endpoints;
    }
}
