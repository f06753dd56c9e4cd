using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Ponder.Decisions;

namespace Ponder.Hosting;

/// <summary>Hands each decision to the audit sinks, and lets no permit stand that one of them failed to take.</summary>
internal sealed class Auditor(IAuditSink[] given, EngineSurroundings surroundings) : IDecisionObserver
{
    [ThreadStatic]
    private static bool _isRecording;

    private readonly ILogger _logger = surroundings.Loggers.CreateLogger(DecisionLogger.Category);
    private IAuditSink[]? _sinks;

    /// <returns>Null if there is no sink.</returns>
    public static Auditor? For(EngineRecipe recipe, EngineSurroundings surroundings) =>
        recipe.AuditSinks.Count > 0 || IsRegistered(surroundings.Services) ? new([.. recipe.AuditSinks], surroundings) : null;

    public void Observe(in DecisionRecord record)
    {
        if (_isRecording)
        {
            throw new InvalidOperationException("An audit sink asked for a decision, which would have to be audited in turn.");
        }

        var entry = new AuditEntry
        {
            Time = surroundings.Time.GetUtcNow(),
            Subject = record.Subject,
            Action = record.Action,
            Target = record.Target,
            Outcome = record.Decision.Outcome,
            Policy = record.Decision.Policy?.Name,
            PolicyVersion = record.Snapshot.Index.Policies.Version,
            Arguments = surroundings.Options.RecordArguments ? ArgumentsJson.Of(record) : null,
        };
        Exception? failure = null;
        _isRecording = true;
        try
        {
            // Resolved at first use, since a sink may itself depend on something that needs the engine.
            foreach (var sink in _sinks ??= [.. given.Union(surroundings.Services?.GetServices<IAuditSink>() ?? [])])
            {
                failure = TryRecord(sink, entry) ?? failure;
            }
        }
        finally
        {
            _isRecording = false;
        }

        if (failure is not null && record.Decision.IsPermitted)
        {
            throw new InvalidOperationException("The request is permitted, but an audit sink failed to record that, so it does not go ahead.", failure);
        }
    }

    private static bool IsRegistered(IServiceProvider? services) =>
        services?.GetService<IServiceProviderIsService>()?.IsService(typeof(IAuditSink)) ?? services?.GetService<IAuditSink>() is not null;

    private Exception? TryRecord(IAuditSink sink, AuditEntry entry)
    {
        try
        {
            sink.Record(entry);
            return null;
        }
        catch (Exception error)
        {
            var (subject, action, target) = (DecisionLogger.Safe(entry.Subject.ToString()), DecisionLogger.Safe(entry.Action), DecisionLogger.Safe(entry.Target.ToString()));
            DecisionLogger.AuditFailed(_logger, sink.GetType().Name, entry.Outcome, subject, action, target, error);
            return error;
        }
    }
}
