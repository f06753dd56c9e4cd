using Ponder.AspNetCore.Subjects;
using Ponder.Decisions;
using Ponder.Values;

namespace Ponder.AspNetCore.Calls;

/// <summary>
/// One request or hub call on its way through its requirements. <see cref="AdmitAsync"/> refuses what it can before the body is read;
/// <see cref="BeginAsync"/> decides the rest once arguments are bound. A denial is reported for the requirement that gave it, and a permit for each.
/// </summary>
internal sealed class GuardedCall(Authorizer authorizer, Caller caller, object? context)
{
    private const string CannotFilter = "A filter is owed, and this kind of endpoint cannot apply it.";

    private Check?[] _checks = [];
    private bool _hasBegun;

    public Caller Caller => caller;

    /// <summary>Why the call was refused, if it was.</summary>
    public AccessDeniedException? Refusal { get; private set; }

    /// <summary>Whether it was refused because its target does not exist.</summary>
    public bool LacksTarget { get; private set; }

    /// <summary>Whether it was admitted only as far as binding, and has not been permitted yet.</summary>
    public bool IsPending { get; private set; }

    /// <summary>Whether the handler's result must go through <see cref="FilterResult"/>.</summary>
    public bool OwesResult { get; private set; }

    /// <summary>Decides what can be decided before binding. False refuses the call.</summary>
    public async ValueTask<bool> AdmitAsync(GuardedHandler handler)
    {
        _checks = new Check[handler.Guards.Length];
        for (var i = 0; i < _checks.Length; i++)
        {
            var guard = handler.Guards[i];
            var check = _checks[i] = new(authorizer, guard.Action);
            var waits = caller.Subject is not null && guard.Target.MustWait(caller.Http!);
            if (!waits)
            {
                await FindTargetAsync(check, guard, guard.Target.ReadKeys(caller.Http, arguments: null));
            }

            var unbound = new UnboundArguments(handler.Signature, caller.Http!);
            var owesFilter = check.DecideUnfiltered(caller.Subject, unbound.AsValue(), context, filtersLater: handler.Signature.ShowsArguments);
            waits |= owesFilter || unbound.WasNeeded;
            if (!check.IsPermitted && !(waits && handler.Signature.ShowsArguments))
            {
                return Refuse(check, owesFilter ? CannotFilter : null);
            }

            check.IsSettled = !(waits && handler.Signature.ShowsArguments);
            IsPending |= !check.IsSettled;
        }

        return true;
    }

    /// <summary>Decides with the bound arguments, and applies the <c>in</c> filters to them. False refuses the call.</summary>
    /// <param name="handler">Its guards start with those that were admitted.</param>
    /// <param name="arguments">What its slots read and write.</param>
    /// <param name="filtersResults">Whether the caller can apply a filter to the result.</param>
    public async ValueTask<bool> BeginAsync(GuardedHandler handler, object arguments, bool filtersResults = true)
    {
        // A retrying filter runs the handler again: each run is decided, filtered and reported afresh.
        _checks = _hasBegun ? [] : _checks;
        _hasBegun = true;
        Array.Resize(ref _checks, handler.Guards.Length);
        Value? bound = null;
        for (var i = 0; i < _checks.Length; i++)
        {
            var guard = handler.Guards[i];
            var check = _checks[i] ??= new(authorizer, guard.Action);
            if (check.Keys is null || !guard.Target.Confirms(check.Keys, arguments))
            {
                check.IsSettled = false;
                await FindTargetAsync(check, guard, guard.Target.ReadKeys(caller.Http, arguments));
            }

            if (!check.IsSettled)
            {
                check.Decide(caller.Subject, bound ??= Capture(handler, arguments), context);
                if (!check.IsPermitted)
                {
                    return Refuse(check, cause: null);
                }
            }
            else if (authorizer.Observers.Any)
            {
                check.Show(bound ??= Capture(handler, arguments));
            }
        }

        return Refusal is null && Start(handler.Signature, arguments, filtersResults);
    }

    /// <summary>Applies the filters on the result, those of the innermost requirement first.</summary>
    /// <exception cref="AccessDeniedException">The result is withheld.</exception>
    public object? FilterResult(object? result, Type type)
    {
        try
        {
            for (var i = _checks.Length - 1; i >= 0; i--)
            {
                result = _checks[i]!.Filters is { } filters ? filters.FilterResult(result, type) : result;
            }
        }
        catch (AccessDeniedException withheld)
        {
            Refusal = withheld;
            throw;
        }

        return result;
    }

    /// <summary>Refuses a call whose result cannot be filtered, and gives the exception to throw.</summary>
    public AccessDeniedException Withhold(string cause) => Refusal ??= Array.Find(_checks, check => check?.Filters is { RunsAfterCall: true })!.Filters!.Withhold(cause);

    /// <summary>Refuses a pending call that something answered without running its handler, and gives the exception to throw.</summary>
    public AccessDeniedException RefuseUndecided() => Refusal ??= Array.Find(_checks, check => !check!.IsSettled)!
        .Refuse("The decision or its filters need the handler, and something else answered the request.");

    /// <summary>Reports whatever has not been. A call that never reached its handler counts as denied, unless its arguments did not matter.</summary>
    public void Report()
    {
        if (Refusal is not null)
        {
            return;
        }

        if (IsPending && Array.Find(_checks, check => check is { IsPermitted: false }) is { } undecided)
        {
            undecided.Report();
            return;
        }

        foreach (var check in _checks)
        {
            check?.Report();
        }
    }

    private Value Capture(GuardedHandler handler, object arguments) => handler.Signature.Capture(arguments, caller.Http, authorizer.Snapshot.World.Shapes);

    private bool Start(Signature signature, object arguments, bool filtersResults)
    {
        try
        {
            foreach (var check in _checks)
            {
                check!.FilterArguments(signature, arguments, caller);
                OwesResult |= check.Filters is { RunsAfterCall: true };
            }
        }
        catch (AccessDeniedException withheld)
        {
            Refusal = withheld;
            return false;
        }

        if (OwesResult && !filtersResults)
        {
            Withhold(CannotFilter);
            return false;
        }

        IsPending = false;
        foreach (var check in _checks)
        {
            check!.BeginCall();
        }

        return true;
    }

    private bool Refuse(Check check, string? cause)
    {
        Refusal = check.Refuse(cause);
        return false;
    }

    // Nothing is loaded for a caller who is denied whatever it is.
    private async ValueTask FindTargetAsync(Check check, Guard guard, string[]? keys)
    {
        (check.Keys, check.Target) = (keys, null);
        if (keys is not null && !guard.Target.RunsUserCode)
        {
            check.Target = await guard.Target.FindAsync(keys, caller);
        }
        else if (keys is not null && caller.Subject is not null)
        {
            using var lease = new SubjectLease(caller.Subject);
            using var current = CurrentSubject.Use(lease);
            try
            {
                check.Target = await guard.Target.FindAsync(keys, caller);
            }
            catch (AccessDeniedException)
            {
                // A resolver may call a protected service; without a target, the check denies.
                return;
            }
        }

        LacksTarget = check.Target is null && caller.Subject is not null;
    }
}
