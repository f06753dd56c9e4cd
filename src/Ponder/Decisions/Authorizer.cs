using System.Runtime.CompilerServices;
using Ponder.Compilation;
using Ponder.Domains;
using Ponder.Values;

namespace Ponder.Decisions;

/// <summary>Holds the current snapshot, and answers from it. Where the index alone settles a check, no request is even built.</summary>
internal sealed partial class Authorizer(Snapshot first) : IAuthorizer
{
    private volatile Snapshot _snapshot = first;

    public Snapshot Snapshot
    {
        get => _snapshot;
        set => _snapshot = value;
    }

    public DecisionObservers Observers { get; } = new();

    /// <summary>The engine behind an authorizer, for the extensions that need more than its interface.</summary>
    public static Authorizer Behind(IAuthorizer authorizer) => authorizer as Authorizer
        ?? throw new ArgumentException("This needs Ponder's own IAuthorizer, not a substitute or a wrapper.", nameof(authorizer));

    public Decision Check(ObjectRef subject, string action, ObjectRef target, object? arguments = null, object? context = null)
    {
        var snapshot = _snapshot;
        var world = snapshot.World;
        if (world.QuickProfile(subject, out var ofSubject) is not { } from || world.QuickProfile(target, out var ofTarget) is not { } to || string.IsNullOrEmpty(action))
        {
            return Check((object)subject, action, (object)target, arguments, context);
        }

        var entry = snapshot.Index.Actions.Find(action);
        var verdict = QuickVerdict(snapshot, entry, subject, from, to);
        return verdict != RuleIndex.Undecided
            ? new(snapshot.Policies, verdict)
            : CheckStored(snapshot, entry, action, subject, from, ofSubject, target, to, ofTarget, arguments, context);
    }

    public Decision Check(object? subject, PonderAction action, object? target, object? arguments = null, object? context = null)
    {
        var snapshot = _snapshot;
        return Check(snapshot, action?.In(snapshot.Index) ?? snapshot.Index.Actions.Wildcard, action?.Name, subject, target, arguments, context);
    }

    public Decision Check(object? subject, string action, object? target, object? arguments = null, object? context = null)
    {
        var snapshot = _snapshot;
        return Check(snapshot, snapshot.Index.Actions.Find(action ?? ""), action, subject, target, arguments, context);
    }

    public Decision Check(ObjectRef subject, string action, object? target, object? arguments = null, object? context = null)
    {
        var snapshot = _snapshot;
        var request = snapshot.NewRequest();
        request.Subject = snapshot.World.Place(subject);
        snapshot.World.PlaceInto(ref request.Target, target);
        request.Give(arguments, context);
        return Finish(snapshot, snapshot.Index.Actions.Find(action ?? ""), action, ref request);
    }

    public Decision Check(object? subject, string action, ObjectRef target, object? arguments = null, object? context = null)
    {
        var snapshot = _snapshot;
        var request = snapshot.NewRequest();
        snapshot.World.PlaceInto(ref request.Subject, subject);
        request.Target = snapshot.World.Place(target);
        request.Give(arguments, context);
        return Finish(snapshot, snapshot.Index.Actions.Find(action ?? ""), action, ref request);
    }

    public void Demand(object? subject, string action, object? target, object? arguments = null, object? context = null)
    {
        var snapshot = _snapshot;
        var request = snapshot.NewRequest(subject, target, arguments, context);
        var decision = Decider.Decide(snapshot, action, ref request);
        var cause = decision.HasFilters ? "Demand cannot apply filters: call Invoke, or guard the service with Protect." : null;
        decision = decision.HasFilters ? decision.Withheld() : decision;
        Report(snapshot, decision, action, request);
        if (!decision.IsPermitted)
        {
            throw Refuse(snapshot, decision, action, request, subject, target, cause);
        }
    }

    public Explanation Explain(object? subject, string action, object? target, object? arguments = null, object? context = null)
    {
        var snapshot = _snapshot;
        return new Explainer(snapshot, action, snapshot.NewRequest(subject, target, arguments, context)).Explain(Enforcement.Fault(snapshot, subject, action, target));
    }

    public IReadOnlyList<ObjectRef> ListTargets(object? subject, string action, object? arguments = null, object? context = null) =>
        new Listing(_snapshot, subject, null, arguments, context).Targets(action);

    public IReadOnlyList<ObjectRef> ListSubjects(string action, object? target, object? arguments = null, object? context = null) =>
        new Listing(_snapshot, null, target, arguments, context).Subjects(action);

    public IReadOnlyList<string> ListActions(object? subject, object? target, object? arguments = null, object? context = null) =>
        new Listing(_snapshot, subject, target, arguments, context).Actions();

    public IReadOnlyList<ApplicablePolicy> ListPolicies(object? item) => ApplicablePolicies.Of(_snapshot, item);

    /// <summary>Tells the observers, if there are any, how a check or an enforced call ended.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Report(Snapshot snapshot, Decision decision, string? action, in Request request)
    {
        if (Observers.Any)
        {
            Tell(snapshot, decision, action, request);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Tell(Snapshot snapshot, Decision decision, string? action, in Request request) => Observers.Tell(DecisionRecord.Of(snapshot, decision, action, request));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int QuickVerdict(Snapshot snapshot, ActionEntry action, ObjectRef subject, Profile from, Profile to) =>
        snapshot.Unavailable is not null || Observers.Any || (action.IsDelegable && snapshot.Grants.HeldBy(subject.Type, subject.Id).Length > 0)
            ? RuleIndex.Undecided
            : snapshot.Index.QuickVerdict(action, from, to);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Decision Check(Snapshot snapshot, ActionEntry action, string? name, object? subject, object? target, object? arguments, object? context) =>
        target is PonderObject targetObject && subject is PonderObject subjectObject && !string.IsNullOrEmpty(name)
        && snapshot.World.QuickProfile(subjectObject) is { } from && snapshot.World.QuickProfile(targetObject) is { } to
        && QuickVerdict(snapshot, action, subjectObject.Ref, from, to) is not RuleIndex.Undecided and var verdict
            ? new(snapshot.Policies, verdict)
            : CheckAny(snapshot, action, name, subject, target, arguments, context);

    // These two stay out of line, so that the quick path does not clear a request's worth of stack.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Decision CheckAny(Snapshot snapshot, ActionEntry action, string? name, object? subject, object? target, object? arguments, object? context)
    {
        var request = new Request(snapshot.World, snapshot.Clock);
        snapshot.World.PlaceInto(ref request.Subject, subject);
        snapshot.World.PlaceInto(ref request.Target, target);
        request.Give(arguments, context);
        return Finish(snapshot, action, name, ref request);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Decision CheckStored(
        Snapshot snapshot, ActionEntry action, string name, ObjectRef subject, Profile from, AttributeBag? ofSubject, ObjectRef target, Profile to, AttributeBag? ofTarget, object? arguments, object? context)
    {
        var request = new Request(snapshot.World, snapshot.Clock);
        request.Subject.Object = Value.OfName(subject);
        request.Target.Object = Value.OfName(target);
        (request.Subject.Profile, request.Subject.Stored, request.Target.Profile, request.Target.Stored) = (from, ofSubject, to, ofTarget);
        request.Give(arguments, context);
        return Finish(snapshot, action, name, ref request);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Decision Finish(Snapshot snapshot, ActionEntry action, string? name, ref Request request)
    {
        var decision = Enforcement.Begin(snapshot, action, name!, ref request, out _);
        Report(snapshot, decision, name, request);
        return decision;
    }
}
