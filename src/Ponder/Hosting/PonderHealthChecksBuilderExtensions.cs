using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Ponder.Hosting;

namespace Ponder;

/// <summary>Adds Ponder's health check.</summary>
public static class PonderHealthChecksBuilderExtensions
{
    /// <summary>Adds a check that fails while changed files cannot be loaded, or a store or a mirrored directory is out of reach.</summary>
    /// <param name="builder">What <c>AddHealthChecks</c> returned.</param>
    /// <param name="name">The check's name.</param>
    /// <param name="failureStatus">What to report in place of <see cref="HealthStatus.Unhealthy"/>.</param>
    /// <param name="tags">Tags by which an endpoint can pick the check.</param>
    public static IHealthChecksBuilder AddPonder(this IHealthChecksBuilder builder, string name = "ponder", HealthStatus? failureStatus = null, IEnumerable<string>? tags = null)
    {
        ArgumentNullException.ThrowIfNull(builder);
        return builder.Add(new(name, services => new EngineHealthCheck(services), failureStatus, tags));
    }
}
