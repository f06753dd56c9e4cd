using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Values;

namespace Ponder.AspNetCore.Calls;

/// <summary>One requirement's decision about one call. It may be made twice, before and after binding, and is reported once.</summary>
internal sealed class Check(Authorizer authorizer, PonderAction action)
{
    private Snapshot _snapshot = null!;
    private Request _request;
    private Decision _decision;
    private string? _cause;
    private bool _isReported;

    /// <summary>What the target was found by; null if it has not been looked for.</summary>
    public string[]? Keys { get; set; }

    public object? Target { get; set; }

    /// <summary>Whether it is a permit that no argument can change, with no filter owed.</summary>
    public bool IsSettled { get; set; }

    public bool IsPermitted => _decision.IsPermitted;

    /// <summary>The filters of a call whose arguments are bound. From then on, they report the call.</summary>
    public CallFilters? Filters { get; private set; }

    /// <summary>Decides without applying a filter, and returns whether one is owed. If so it is a denial, unless the filter can still be applied later.</summary>
    public bool DecideUnfiltered(object? subject, object? arguments, object? context, bool filtersLater = false)
    {
        Start(subject, arguments, context);
        _decision = Enforcement.Begin(_snapshot, action.In(_snapshot.Index), action.Name, ref _request, out var run);
        _cause = run?.Failure;
        var isOwed = run is not null && (run.Assigned.Count > 0 || run.RunsAfterCall);
        _decision = isOwed && !filtersLater && IsPermitted ? _decision.Withheld() : _decision;
        return isOwed;
    }

    public void Decide(object? subject, in Value arguments, object? context)
    {
        Start(subject, arguments: null, context);
        _request.Arguments = arguments;
        _decision = Decider.Decide(_snapshot, action.In(_snapshot.Index), action.Name, ref _request);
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
        Decider.Decide(_snapshot, action.Name, ref _request, matches);
        var current = _request;
        current.Arguments = signature.Capture(arguments, caller.Http, _snapshot.World.Shapes);
        var run = new FilterRun(current, matches);
        var passes = run.Before();
        Filters = new(authorizer, _snapshot, action.Name, [(_decision, _request)], run);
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
    public void Show(in Value arguments) => _request.Arguments = arguments;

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
            authorizer.Report(_snapshot, _decision, action.Name, _request);
        }
    }

    /// <summary>Reports a denial, and says why.</summary>
    public AccessDeniedException Refuse(string? cause = null)
    {
        _decision = IsPermitted ? _decision.Withheld() : _decision;
        Report();
        cause = _cause ?? cause ?? Enforcement.Fault(_snapshot, _request.Subject.IsValid ? _request.Subject.Ref : null, action.Name, Target);
        return authorizer.Observers.Refused(Enforcement.Refusal(_decision, _request, action.Name, cause));
    }

    private void Start(object? subject, object? arguments, object? context)
    {
        _snapshot = authorizer.Snapshot;
        _request = _snapshot.NewRequest(subject, Target, arguments, context);
        _cause = null;
    }
}
