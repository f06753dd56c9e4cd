using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Ponder.Hosting;

namespace Ponder;

public sealed partial class PonderEngine
{
    private Reloader _reloader = null!;

    internal EngineHealth Health { get; } = new();

    /// <summary>
    /// Loads the policy and domains files now, as one change, without waiting for them to stand still.
    /// If it throws, the last good files stay in force.
    /// </summary>
    /// <returns>False if they are the same as those in force.</returns>
    /// <exception cref="PolicyException">A file is missing, has been emptied or has errors.</exception>
    /// <exception cref="ChangeRefusedException">With the changes made at run time, they would violate a meta-policy or form a cycle.</exception>
    public Task<bool> ReloadAsync(CancellationToken cancellationToken = default) => _reloader.ReloadAsync(cancellationToken);

    /// <summary>Comes before the other parts, so that no decision of theirs goes unaudited.</summary>
    private void StartTelemetry(EngineRecipe recipe, FileVersion files, ILogger logger)
    {
        var observers = Keeper.Authorizer.Observers;
        observers.Auditor = Auditor.For(recipe, Surroundings);
        var metrics = new EngineMetrics(Keeper, Surroundings.Services);
        observers.Measure(new DecisionTelemetry(metrics), metrics.Decisions);
        _parts.Push(new Telemetry(metrics, new(Keeper.Authorizer, Surroundings)));
        _reloader = new(Keeper, files, Health, metrics, logger);
    }

    /// <summary>Comes after the other parts, so that none misses a snapshot while it starts.</summary>
    private void StartReloading(FileVersion files)
    {
        _parts.Push(_reloader);
        if (files.HasFiles && (Surroundings.Options.ReloadOnChange ?? Surroundings.Services?.GetService<IHostEnvironment>() is not null))
        {
            _reloader.StartPolling(Surroundings.Time, Surroundings.Options.ReloadInterval);
        }
    }

    private sealed class Telemetry(EngineMetrics metrics, DecisionLogger logger) : IAsyncDisposable
    {
        public ValueTask DisposeAsync()
        {
            logger.Dispose();
            metrics.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
