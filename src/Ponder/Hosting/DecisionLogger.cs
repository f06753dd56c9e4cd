using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Ponder.Decisions;
using Ponder.Values;

namespace Ponder.Hosting;

/// <summary>Log events 200 to 299: decisions. It observes them only while their level is on.</summary>
internal sealed partial class DecisionLogger : IDecisionObserver, IDisposable
{
    public const string Category = "Ponder.Decisions";

    private const int LongestText = 500;

    private readonly Authorizer _authorizer;
    private readonly ILogger _logger;
    private readonly bool _recordsArguments;
    private readonly Ticker? _ticker;
    private bool _listens;

    public DecisionLogger(Authorizer authorizer, EngineSurroundings surroundings)
    {
        (_authorizer, _recordsArguments) = (authorizer, surroundings.Options.RecordArguments);
        _logger = surroundings.Loggers.CreateLogger(Category);
        if (surroundings.Loggers is not NullLoggerFactory)
        {
            authorizer.Observers.OnRefusal = LogRefusal;
            FollowLevel();

            // A logger does not say when its level changes, and asking it at every check would cost too much.
            _ticker = new(surroundings.Time, TimeSpan.FromSeconds(1), FollowLevel);
        }
    }

    /// <summary>A caller's text, made fit for a line of a log.</summary>
    public static string Safe(string? text) => ValueText.OneLine(text?.Length > LongestText ? text[..LongestText] + "..." : text ?? "");

    [LoggerMessage(210, LogLevel.Error, "Audit sink {Sink} failed on the {Outcome} of '{Action}' by {Subject} on {Target}")]
    public static partial void AuditFailed(ILogger logger, string sink, Outcome outcome, string subject, string action, string target, Exception error);

    public void Observe(in DecisionRecord record)
    {
        if (!_logger.IsEnabled(LogLevel.Debug))
        {
            return;
        }

        var (subject, action, target) = (NameOf(record.Subject.ToString()), Safe(record.Action), NameOf(record.Target.ToString()));
        var (policy, version) = (record.Decision.Policy is { } deciding ? Safe(deciding.Name) : null, record.Snapshot.Index.Policies.Version);
        if (record.Decision.IsPermitted)
        {
            Permitted(_logger, subject, action, target, policy, version);
        }
        else
        {
            NotPermitted(_logger, subject, action, target, record.Decision.Outcome, policy, version);
        }

        if (_recordsArguments && ArgumentsJson.Of(record) is { } arguments)
        {
            Arguments(_logger, subject, action, target, arguments);
        }
    }

    public void Dispose() => _ticker?.Dispose();

    [LoggerMessage(200, LogLevel.Debug, "{Subject} may '{Action}' on {Target}: policy {Policy}, version {PolicyVersion}", SkipEnabledCheck = true)]
    private static partial void Permitted(ILogger logger, string subject, string action, string target, string? policy, string policyVersion);

    [LoggerMessage(201, LogLevel.Debug, "{Subject} may not '{Action}' on {Target}: {Outcome}, policy {Policy}, version {PolicyVersion}", SkipEnabledCheck = true)]
    private static partial void NotPermitted(ILogger logger, string subject, string action, string target, Outcome outcome, string? policy, string policyVersion);

    [LoggerMessage(202, LogLevel.Information, "Refused '{Action}' by {Subject} on {Target}: {Reason}", SkipEnabledCheck = true)]
    private static partial void Refused(ILogger logger, string subject, string action, string target, string reason);

    [LoggerMessage(203, LogLevel.Debug, "The arguments of '{Action}' by {Subject} on {Target}: {Arguments}", SkipEnabledCheck = true)]
    private static partial void Arguments(ILogger logger, string subject, string action, string target, string arguments);

    private static string NameOf(string? item) => string.IsNullOrEmpty(item) ? "(none)" : Safe(item);

    private void LogRefusal(AccessDeniedException refusal)
    {
        if (_logger.IsEnabled(LogLevel.Information))
        {
            var (subject, action, target, reason) = (NameOf(refusal.Subject.ToString()), Safe(refusal.Action), NameOf(refusal.Target.ToString()), Safe(refusal.Decision.ToString()));
            Refused(_logger, subject, action, target, reason);
        }
    }

    private Task FollowLevel()
    {
        if (_logger.IsEnabled(LogLevel.Debug) != _listens)
        {
            _authorizer.Observers.Set(this, _listens = !_listens);
        }

        return Task.CompletedTask;
    }
}
