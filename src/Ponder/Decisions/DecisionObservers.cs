using System.Diagnostics;
using System.Diagnostics.Metrics;
using System.Runtime.CompilerServices;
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
    /// <summary>The name of the meter and of the activity source.</summary>
    public const string SourceName = "Ponder";

    public static readonly ActivitySource Tracing = new(SourceName);

    private readonly Lock _gate = new();
    private volatile IDecisionObserver[] _listening = [];
    private volatile bool _hasObservers;
    private IDecisionObserver? _telemetry;
    private Instrument? _counter;

    /// <summary>Meters and activity sources do not say when a listener comes, so their own fields are read.</summary>
    public bool Any
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _hasObservers || _counter is { Enabled: true } || Tracing.HasListeners();
    }

    /// <summary>Hears before the others, so that they never report a permit that it then stops by throwing.</summary>
    public IDecisionObserver? Auditor
    {
        get;
        set
        {
            lock (_gate)
            {
                field = value;
                _hasObservers = value is not null || _listening.Length > 0;
            }
        }
    }

    /// <summary>Hears of each enforced call that is refused, without slowing any that is not.</summary>
    public Action<AccessDeniedException>? OnRefusal { get; set; }

    /// <summary>Adds the observer that serves the listeners of <paramref name="counter"/> and of <see cref="Tracing"/>.</summary>
    public void Measure(IDecisionObserver telemetry, Instrument counter) => (_telemetry, _counter) = (telemetry, counter);

    public void Set(IDecisionObserver observer, bool listens)
    {
        lock (_gate)
        {
            IDecisionObserver[] others = [.. _listening.Where(other => other != observer)];
            _listening = listens ? [.. others, observer] : others;
            _hasObservers = Auditor is not null || _listening.Length > 0;
        }
    }

    /// <param name="record">The decision.</param>
    /// <param name="isAudited">The <see cref="Auditor"/> has had it already.</param>
    public void Tell(in DecisionRecord record, bool isAudited = false)
    {
        if (!isAudited)
        {
            Auditor?.Observe(record);
        }

        _telemetry?.Observe(record);
        foreach (var observer in _listening)
        {
            observer.Observe(record);
        }
    }

    /// <summary>Reports a refusal, and hands it back.</summary>
    public AccessDeniedException Refused(AccessDeniedException refusal)
    {
        OnRefusal?.Invoke(refusal);
        return refusal;
    }
}
