using Ponder.Decisions;

namespace Ponder.Hosting;

/// <summary>Counts and traces decisions.</summary>
internal sealed class DecisionTelemetry(EngineMetrics metrics) : IDecisionObserver
{
    public const string OutcomeTag = "ponder.outcome";
    public const string ActionTag = "ponder.action";
    public const string VersionTag = "ponder.policy.version";

    public static string NameOf(Outcome outcome) => outcome switch
    {
        Outcome.Permit => "permit",
        Outcome.Refrain => "refrain",
        _ => "deny",
    };

    public void Observe(in DecisionRecord record)
    {
        if (metrics.Decisions.Enabled)
        {
            metrics.CountDecision(record);
        }

        // Ids stay out of traces, which often leave the organisation.
        using var activity = DecisionObservers.Tracing.StartActivity("ponder.decision");
        if (activity is { IsAllDataRequested: true })
        {
            activity.SetTag(OutcomeTag, NameOf(record.Decision.Outcome))
                .SetTag(ActionTag, DecisionLogger.Safe(record.Action))
                .SetTag("ponder.subject.type", DecisionLogger.Safe(record.Subject.Type))
                .SetTag("ponder.target.type", DecisionLogger.Safe(record.Target.Type))
                .SetTag("ponder.policy.name", record.Decision.Policy?.Name)
                .SetTag(VersionTag, record.Snapshot.Index.Policies.Version);
        }
    }
}
