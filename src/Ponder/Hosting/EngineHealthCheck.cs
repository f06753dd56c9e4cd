using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Ponder.Hosting;

/// <summary>Reports the worst of the engine's parts. It takes the engine late, so that one that cannot start is a failed check.</summary>
internal sealed class EngineHealthCheck(IServiceProvider services) : IHealthCheck
{
    public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default)
    {
        var engine = services.GetService<PonderEngine>() ?? throw new InvalidOperationException("There is no engine to check: call services.AddPonder(...).");
        var ailing = engine.Health.Parts.Where(part => part.Status != HealthStatus.Healthy).ToList();
        var worst = ailing.Select(part => part.Status).DefaultIfEmpty(HealthStatus.Healthy).Min();
        var snapshot = engine.Keeper.Snapshot;
        var data = ailing.ToDictionary(part => part.Name, object (part) => part.Status.ToString());
        (data["policyVersion"], data["stateVersion"]) = (snapshot.Index.Policies.Version, snapshot.Version);
        var description = ailing.Count == 0 ? null : string.Join(" ", ailing.Select(part => $"{part.Name}: {part.Message ?? part.Status.ToString()}"));
        return Task.FromResult(new HealthCheckResult(worst == HealthStatus.Unhealthy ? context.Registration.FailureStatus : worst, description, data: data));
    }
}
