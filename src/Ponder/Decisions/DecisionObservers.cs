using Ponder.Compilation;
using Ponder.Values;

namespace Ponder.Decisions;

/// <summary>A check or an enforced call, once it has been decided. A party that was missing or unreadable is empty.</summary>
internal readonly record struct DecisionRecord(Snapshot Snapshot, Decision Decision, ObjectRef Subject, string Action, ObjectRef Target, Value Arguments)
{
    /// <summary>It is an obligation's own action, which raises no access event.</summary>
    public bool IsObligation { get; init; }

    public static DecisionRecord Of(Snapshot snapshot, Decision decision, string? action, in Request request) =>
        new(snapshot, decision, request.Subject.Ref, action ?? "", request.Target.Ref, request.Arguments);
}

internal interface IDecisionObserver
{
    /// <summary>Called on the caller's thread. If it throws, the caller gets the exception instead of the decision.</summary>
    void Observe(in DecisionRecord record);
}

/// <summary>Whoever wants to hear of decisions. An observer joins only while it has a use for them, so that they cost nothing otherwise.</summary>
internal sealed class DecisionObservers
{
    private readonly Lock _gate = new();
    private volatile IDecisionObserver[]? _listening;

    public bool Any => _listening is not null;

    public void Set(IDecisionObserver observer, bool listens)
    {
        lock (_gate)
        {
            IDecisionObserver[] others = [.. (_listening ?? []).Where(other => other != observer)];
            _listening = listens ? [.. others, observer] : others.Length > 0 ? others : null;
        }
    }

    public void Tell(in DecisionRecord record)
    {
        foreach (var observer in _listening ?? [])
        {
            observer.Observe(record);
        }
    }
}
