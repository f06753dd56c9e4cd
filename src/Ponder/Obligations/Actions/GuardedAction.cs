using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>What a call leaves behind.</summary>
/// <param name="Values">Its <c>out</c> values, at their positions among the arguments.</param>
/// <param name="Result">What it returned; null if there is nothing to filter.</param>
internal readonly record struct CallOutputs(Value[] Values, Value? Result);

/// <summary>The decision on one action, and its filters before and after the call.</summary>
/// <param name="authorizer">Is told of the decision.</param>
/// <param name="action">The action.</param>
/// <param name="written">Its arguments as the policy has them.</param>
/// <param name="method">The C# method that names the arguments; without one, each matching policy names them.</param>
internal sealed class GuardedAction(Authorizer authorizer, AttemptedAction action, Items<StepArgument> written, HandlerMethod? method)
{
    private DecisionRecord _record;
    private FilterRun? _filters;

    /// <summary>Decides, and applies the <c>in</c> filters to the action's arguments. Null means that the call may go ahead.</summary>
    public ActionFailure? Begin(Snapshot snapshot, bool isLocal, DateTimeOffset? time)
    {
        var request = snapshot.NewRequest();
        request.Subject = snapshot.World.Place(Value.Of(action.Subject));
        request.Target = snapshot.World.Place(Value.Of(action.On));
        request.Arguments = method is null ? Value.OfList(action.Arguments) : Value.Of(method.Name(action.Arguments));
        if (time is { } due)
        {
            request.Now = due;
        }

        var decision = isLocal
            ? Decider.DecideRefrains(snapshot, action.Name, ref request, action.Matches)
            : Enforcement.Begin(snapshot, action.Name, ref request, action.Matches, out _filters);
        action.Decision = decision;
        _record = new(snapshot, decision, action.Subject, action.Name, action.On, request.Arguments) { IsObligation = true };
        authorizer.Observers.Tell(_record);
        if (!decision.IsPermitted)
        {
            return Refusal(decision);
        }

        if (_filters is not null)
        {
            action.Arguments = method is null ? _filters.Arguments.ToArray() : method.Position(_filters.Arguments, action.Arguments, _filters.Assigned);
        }

        return null;
    }

    /// <summary>Filters the <c>out</c> values, and gives them to their names in <paramref name="frame"/>.</summary>
    public ActionFailure? End(CallOutputs outputs, Value[] frame)
    {
        // Without an out value nothing reaches the obligation, so there is nothing to withhold.
        if (_filters is { RunsAfterCall: true } && written.Any(argument => argument.Value is null) && !TryFilter(_filters, outputs))
        {
            var withheld = _record.Decision.Withheld();
            authorizer.Observers.Tell(_record with { Decision = withheld });
            return Refusal(withheld);
        }

        for (var i = 0; i < written.Count; i++)
        {
            if (written[i].Value is null)
            {
                frame[written[i].OutSlot] = outputs.Values[i].IsNullOrMissing ? Value.Null : outputs.Values[i];
            }
        }

        return null;
    }

    private bool TryFilter(FilterRun filters, CallOutputs outputs)
    {
        var positions = Enumerable.Range(0, outputs.Values.Length).Where(i => (i < written.Count && written[i].Value is null) || method?.IsOut(i) == true).ToList();
        var outs = AttributeBag.Empty;
        foreach (var position in positions)
        {
            outs = KeysOf(position).Aggregate(outs, (bag, key) => bag.With(key, outputs.Values[position]));
        }

        if (!filters.After(outputs.Result, outs))
        {
            return false;
        }

        foreach (var position in positions)
        {
            List<Value> masked = [.. KeysOf(position).Where(filters.AssignedOuts.Contains).Select(key => filters.Outs[key])];
            if (method?.GivesResultAt(position) == true && filters.IsResultAssigned)
            {
                masked.Add(filters.Result);
            }

            // Filters that know one value by two names did not see each other's work, so neither's value is safe to give.
            if (masked.Distinct().Count() > 1)
            {
                return false;
            }

            outputs.Values[position] = masked.Count > 0 ? masked[0] : outputs.Values[position];
        }

        return true;
    }

    private IEnumerable<string> KeysOf(int position) => method?.KeyAt(position) is { } key
        ? [key]
        : action.Matches.Select(match => match.Rule.Pattern.Parameters).Where(names => position < names.Count).Select(names => names[position].Key).Distinct();

    private ActionFailure Refusal(Decision decision) => new(
        action.Name,
        action.On,
        decision.Outcome == Outcome.Refrain ? ActionOutcome.Refrained : ActionOutcome.Denied,
        $"It was refused ({decision}). {_filters?.Failure}".TrimEnd());
}
