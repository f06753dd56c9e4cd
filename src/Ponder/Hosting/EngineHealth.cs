using System.Collections.Concurrent;
using Microsoft.Extensions.Diagnostics.HealthChecks;

namespace Ponder.Hosting;

/// <summary>How the engine's parts are doing. Each reports under its own name, and its latest report stands.</summary>
internal sealed class EngineHealth
{
    private readonly ConcurrentDictionary<string, PartHealth> _parts = new();

    /// <summary>The latest reports, in order of name.</summary>
    public IReadOnlyList<PartHealth> Parts => [.. _parts.Values.OrderBy(part => part.Name, StringComparer.Ordinal)];

    /// <summary>The worst of the reports.</summary>
    public HealthStatus Status => _parts.Values.Select(part => part.Status).DefaultIfEmpty(HealthStatus.Healthy).Min();

    public void Set(string name, HealthStatus status, string? message = null) => _parts[name] = new(name, status, message);
}

internal sealed record PartHealth(string Name, HealthStatus Status, string? Message);
