using System.Runtime.CompilerServices;
using Ponder.Compilation;
using Ponder.Domains;
using Ponder.Values;

namespace Ponder.Decisions;

/// <summary>
/// Decides the calls that are enforced, not merely checked. Each <c>Admit</c> returns the refusal, or null for a permit. It reports
/// the call, unless it hands back filters, which then do.
/// </summary>
internal sealed partial class Authorizer
{
    /// <summary>Whether the index alone permits the call, with nothing to apply and nobody to tell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AdmitsAtOnce(object? subject, PonderAction action, object? target)
    {
        var snapshot = _snapshot;
        return subject is PonderObject subjectObject && target is PonderObject targetObject
            && snapshot.World.QuickProfile(subjectObject) is { } from && snapshot.World.QuickProfile(targetObject) is { } to
            && QuickVerdict(snapshot, action.In(snapshot.Index), subjectObject.Ref, from, to) is not RuleIndex.Undecided and var verdict
            && Verdict.StepOf(verdict) == DecisionStep.Permit;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public AccessDeniedException? Admit(object? subject, PonderAction action, object? target, in Value arguments, object? context, out CallFilters? filters)
    {
        var snapshot = _snapshot;
        var request = new Request(snapshot.World, snapshot.Clock);
        snapshot.World.PlaceInto(ref request.Subject, subject);
        snapshot.World.PlaceInto(ref request.Target, target);
        request.Arguments = arguments;
        request.Give(arguments: null, context);
        filters = null;
        var decision = Decider.Decide(snapshot, action.In(snapshot.Index), action.Name, ref request);
        return decision.HasFilters
            ? AdmitFiltered(snapshot, action.Name, ref request, subject, target, out filters)
            : Conclude(snapshot, decision, action.Name, request, subject, target, cause: null);
    }

    /// <summary>A call on the subject's own side, which only a refrain stops.</summary>
    public AccessDeniedException? AdmitOutgoing(object? subject, PonderAction action, object? target, in Value arguments)
    {
        var snapshot = _snapshot;
        var request = snapshot.NewRequest(subject, target, arguments: null, context: null);
        request.Arguments = arguments;
        return Conclude(snapshot, Decider.DecideRefrains(snapshot, action.Name, ref request), action.Name, request, subject, target, cause: null);
    }

    /// <summary>A call on one or more targets, all of which must be permitted. A denial is reported for the first that is not, and a permit for each.</summary>
    public AccessDeniedException? AdmitAll(object? subject, PonderAction action, List<object?> targets, in Value arguments, bool isOutgoing, out CallFilters? filters)
    {
        ArgumentOutOfRangeException.ThrowIfZero(targets.Count);
        filters = null;
        var snapshot = _snapshot;
        var request = snapshot.NewRequest(subject, target: null, arguments: null, context: null);
        request.Arguments = arguments;
        var permits = new (Decision Decision, Request Request)[targets.Count];
        List<(Match, PlacedObject)> owed = [];
        List<Match> matches = [];
        for (var i = 0; i < permits.Length; i++)
        {
            matches.Clear();
            request.Target = snapshot.World.Place(targets[i]);
            var decision = isOutgoing ? Decider.DecideRefrains(snapshot, action.Name, ref request) : Decider.Decide(snapshot, action.Name, ref request, matches);
            if (!decision.IsPermitted)
            {
                return Conclude(snapshot, decision, action.Name, request, subject, targets[i], cause: null);
            }

            permits[i] = (decision, request);
            foreach (var match in decision.HasFilters ? matches : [])
            {
                owed.Add((match, request.Target));
            }
        }

        if (owed.Count == 0)
        {
            Array.ForEach(permits, permit => Report(snapshot, permit.Decision, action.Name, permit.Request));
            return null;
        }

        var run = new FilterRun(request, owed);
        var passes = run.Before();
        var call = new CallFilters(this, snapshot, action.Name, permits, run);
        filters = passes ? call : null;
        return passes ? null : call.Withhold(run.Failure);
    }

    /// <summary>Denies a call whose target could not be had.</summary>
    public AccessDeniedException RefuseWithoutTarget(object? subject, PonderAction action, in Value arguments, string cause)
    {
        var snapshot = _snapshot;
        var request = snapshot.NewRequest(subject, target: null, arguments: null, context: null);
        request.Arguments = arguments;
        return Conclude(snapshot, Decider.Decide(snapshot, action.Name, ref request), action.Name, request, subject, target: null, request.Subject.IsValid ? cause : null)!;
    }

    // Out of line, so that a call without filters does not clear stack for a second request.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private AccessDeniedException? AdmitFiltered(Snapshot snapshot, string action, ref Request request, object? subject, object? target, out CallFilters? filters)
    {
        var decision = Enforcement.Begin(snapshot, action, ref request, [], out var run);
        filters = decision.HasFilters ? new(this, snapshot, action, [(decision, request)], run!) : null;
        return filters is null ? Conclude(snapshot, decision, action, request, subject, target, run?.Failure) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private AccessDeniedException? Conclude(Snapshot snapshot, Decision decision, string action, in Request request, object? subject, object? target, string? cause)
    {
        Report(snapshot, decision, action, request);
        return decision.IsPermitted ? null : Refuse(snapshot, decision, action, request, subject, target, cause);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private AccessDeniedException Refuse(Snapshot snapshot, Decision decision, string action, in Request request, object? subject, object? target, string? cause) =>
        Observers.Refused(Enforcement.Refusal(decision, request, action, cause ?? Enforcement.Fault(snapshot, subject, action, target)));
}
