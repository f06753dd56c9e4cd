using System.Runtime.CompilerServices;
using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Domains;
using Ponder.Values;

namespace Ponder.AspNetCore.Calls;

/// <summary>One requirement's decision about one call. It may be made twice, before and after binding, and is reported once.</summary>
internal sealed class Check(Authorizer authorizer, PonderAction action)
{
    private Snapshot _snapshot = null!;

    // A request is large. That of a plain permit is dropped, and made again from its parts if somebody listens.
    private StrongBox<Request>? _kept;
    private PonderObject? _admitted;
    private UnboundArguments? _unbound;
    private Decision _decision;
    private string? _cause;
    private bool _isReported;

    /// <summary>What the target was found by; null if it has not been looked for.</summary>
    public string[]? Keys { get; set; }

    public object? Target { get; set; }

    /// <summary>Whether it is a permit that no argument can change, with no filter owed.</summary>
    public bool IsSettled { get; set; }

    /// <summary>Whether it is settled and has no filters at all, so that only its report is left.</summary>
    public bool IsPlainPermit => IsSettled && !_decision.HasFilters;

    public bool IsPermitted => _decision.IsPermitted;

    /// <summary>The filters of a call whose arguments are bound. From then on, they report the call.</summary>
    public CallFilters? Filters { get; private set; }

    private ref Request Request => ref (_kept ?? Restore()).Value;

    /// <summary>Decides without applying a filter, and returns whether one is owed. If so it is a denial.</summary>
    public bool DecideUnfiltered(object? subject, object? arguments, object? context)
    {
        _kept = new(Start().NewRequest(subject, Target, arguments, context));
        return Begin(ref Request, filtersLater: false);
    }

    /// <summary>Decides before binding, and returns whether the call may go on: it is permitted, or will be decided again.</summary>
    /// <param name="subject">The caller.</param>
    /// <param name="unbound">What is known of the arguments.</param>
    /// <param name="context">The request's context.</param>
    /// <param name="awaitsTarget">Whether the target is named by an argument.</param>
    /// <param name="owesFilter">Whether the permit has a filter to apply.</param>
    public bool Admit(PonderObject? subject, UnboundArguments unbound, object? context, bool awaitsTarget, out bool owesFilter)
    {
        var request = Start().NewRequest();
        Fill(ref request, subject, unbound.AsValue(), context);
        owesFilter = Begin(ref request, filtersLater: unbound.WillBeShown);
        var waits = unbound.WillBeShown && (awaitsTarget || owesFilter || unbound.WasNeeded);
        IsSettled = IsPermitted && !waits;
        (_admitted, _unbound) = (subject, unbound);
        if (!IsPlainPermit)
        {
            _kept = new(request);
        }

        return IsPermitted || waits;
    }

    public void Decide(object? subject, in Value arguments, object? context)
    {
        (_kept ??= new()).Value = Start().NewRequest();
        Fill(ref Request, subject, arguments, context);
        _decision = Decider.Decide(_snapshot, action.In(_snapshot.Index), action.Name, ref Request);
    }

    /// <summary>Runs the <c>in</c> filters of a permit, on the arguments as an outer requirement's filters left them.</summary>
    /// <exception cref="AccessDeniedException">A filter cannot be applied.</exception>
    public void FilterArguments(Signature signature, object arguments, Caller caller)
    {
        if (!_decision.HasFilters)
        {
            return;
        }

        List<Match> matches = [];
        Decider.Decide(_snapshot, action.Name, ref Request, matches);
        var current = Request;
        current.Arguments = signature.Capture(arguments, caller.Http, _snapshot.World.Shapes);
        var run = new FilterRun(current, matches);
        var passes = run.Before();
        Filters = new(authorizer, _snapshot, action.Name, [(_decision, Request)], run);
        if (!passes || run.EditsOuts)
        {
            throw Filters.Withhold(run.Failure ?? "A filter assigns to an out parameter, and an endpoint has none.");
        }

        foreach (var key in Filters.ChangedArguments)
        {
            var slot = signature.Assignable(key) ?? throw Filters.Withhold($"A filter assigns to '{key}', which is not an argument that can be replaced.");
            slot.Set!(arguments, Filters.FilterArgument(key, slot.Type, slot.Get(arguments)));
        }
    }

    /// <summary>Lets a report show the arguments that the decision did not need.</summary>
    public void Show(in Value arguments) => Request.Arguments = arguments;

    /// <summary>The last step before the handler. It reports the permit, unless a filter on the result may still withhold it.</summary>
    public void BeginCall()
    {
        if (Filters is null)
        {
            Report();
        }
        else
        {
            Filters.Start();
        }
    }

    public void Report()
    {
        if (Filters is not null)
        {
            Filters.Permit();
        }
        else if (!_isReported && _snapshot is not null)
        {
            _isReported = true;
            if (authorizer.Observers.Any)
            {
                authorizer.Report(_snapshot, _decision, action.Name, Request);
            }
        }
    }

    /// <summary>Reports a denial, and says why.</summary>
    public AccessDeniedException Refuse(string? cause = null)
    {
        _decision = IsPermitted ? _decision.Withheld() : _decision;
        Report();
        cause = _cause ?? cause ?? Enforcement.Fault(_snapshot, Request.Subject.IsValid ? Request.Subject.Ref : null, action.Name, Target);
        return authorizer.Observers.Refused(Enforcement.Refusal(_decision, Request, action.Name, cause));
    }

    private Snapshot Start()
    {
        _cause = null;
        return _snapshot = authorizer.Snapshot;
    }

    private StrongBox<Request> Restore()
    {
        _kept = new(_snapshot.NewRequest());
        Fill(ref _kept.Value, _admitted, _unbound!.AsValue(), context: null);
        return _kept;
    }

    private void Fill(ref Request request, object? subject, in Value arguments, object? context)
    {
        Place(ref request.Subject, subject, isNew: true);
        Place(ref request.Target, Target, isNew: Keys is [_, ..]);
        request.Arguments = arguments;
        request.Give(arguments: null, context);
    }

    private void Place(ref PlacedObject empty, object? party, bool isNew)
    {
        if (isNew && party is PonderObject described)
        {
            _snapshot.World.PlaceOnce(ref empty, described);
        }
        else
        {
            _snapshot.World.PlaceInto(ref empty, party);
        }
    }

    private bool Begin(ref Request request, bool filtersLater)
    {
        _decision = Enforcement.Begin(_snapshot, action.In(_snapshot.Index), action.Name, ref request, out var run);
        if (run is null)
        {
            return false;
        }

        _cause = run.Failure;
        var isOwed = run.Assigned.Count > 0 || run.RunsAfterCall;
        _decision = isOwed && !filtersLater && IsPermitted ? _decision.Withheld() : _decision;
        return isOwed;
    }
}
