using System.Runtime.CompilerServices;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>Runs the steps of one duty. Each gives null if it succeeded.</summary>
internal sealed class StepRunner(FiringRunner runner, Duty duty)
{
    public const string RunAction = "run";

    private ObligationSetup Setup => runner.Setup;

    public ValueTask<ActionFailure?> RunAsync(Step step, Value[] frame) => step switch
    {
        CallStep call => AttemptAsync(step, call.Name, call.OnTarget ? duty.Target : duty.Subject, call.Arguments, frame),
        ScriptStep script => AttemptAsync(step, RunAction, new(SystemObjects.Script, script.Script.Text), script.Arguments, frame),
        SequenceStep sequence => RunInTurnAsync(sequence.Steps, frame),
        ParallelStep parallel => RunAtOnceAsync(parallel.Steps, frame),
        BranchStep branch => RunBranchAsync(branch, frame),
        _ => throw new InvalidOperationException($"A {step.GetType().Name} cannot be run."),
    };

    private async ValueTask<ActionFailure?> RunInTurnAsync(Items<Step> steps, Value[] frame)
    {
        ActionFailure? failure = null;
        for (var i = 0; i < steps.Count && failure is null; i++)
        {
            failure = await RunAsync(steps[i], frame).ConfigureAwait(false);
        }

        return failure;
    }

    // Each side has a frame of its own, so that none sees half of another's out value.
    private async ValueTask<ActionFailure?> RunAtOnceAsync(Items<Step> sides, Value[] frame)
    {
        var frames = sides.Map<Value[]>(_ => [.. frame]);
        var outcomes = await Task.WhenAll(sides.Select((side, i) => RunAsync(side, frames[i]).AsTask())).ConfigureAwait(false);
        for (var i = 0; i < sides.Count; i++)
        {
            foreach (var argument in PolicyParts.Steps(sides[i]).SelectMany(step => (step as CallStep)?.Arguments ?? (step as ScriptStep)?.Arguments ?? []))
            {
                if (argument.Value is null)
                {
                    frame[argument.OutSlot] = frames[i][argument.OutSlot];
                }
            }
        }

        List<ActionFailure> failures = [.. outcomes.OfType<ActionFailure>()];
        foreach (var further in failures.Skip(1))
        {
            runner.Reports.Failed(duty.Firing.Obligation.Name, duty.Subject, further, isCaught: duty.Firing.Plan.Policy.Catch is not null);
        }

        return failures.FirstOrDefault();
    }

    private ValueTask<ActionFailure?> RunBranchAsync(BranchStep branch, Value[] frame) => duty.Test(branch.Condition, frame) switch
    {
        Truth.True => RunAsync(branch.Then, frame),
        Truth.False => branch.Else is null ? default : RunAsync(branch.Else, frame),
        _ => new(new ActionFailure("if", duty.Subject, ActionOutcome.Failed, $"The condition '{branch.Condition.Span.Text}' is unknown.")),
    };

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<ActionFailure?> AttemptAsync(Step step, string name, ObjectRef on, Items<StepArgument> written, Value[] frame)
    {
        var action = new AttemptedAction(duty.Firing.Plan.Policy, duty.Subject, on, name, duty.Evaluate(written, frame));
        Setup.StandIn?.Begin(action);
        ActionFailure? failure;
        try
        {
            failure = await PerformAsync(step, action, written, frame).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            failure = action.Failure(error is TimeoutException or ArgumentMismatchException ? error.Message : $"It threw {error.GetType().Name}.", error);
        }

        // A script whose own action was denied was itself permitted.
        action.Outcome = failure is null ? ActionOutcome.Done : failure.On == on && failure.Action == name ? failure.Outcome : ActionOutcome.Failed;
        runner.Reports.Attempted(action.Obligation.Name, action.Outcome);
        return failure;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder<>))]
    private async ValueTask<ActionFailure?> PerformAsync(Step step, AttemptedAction action, Items<StepArgument> written, Value[] frame)
    {
        if (Array.FindIndex(action.Arguments, argument => argument.Kind is ValueKind.Unknown or ValueKind.Missing) is >= 0 and var unknown)
        {
            return action.Failure($"The argument '{written[unknown].Value!.Span.Text}' is unknown.");
        }

        var snapshot = Setup.Authorizer.Snapshot;
        var script = step is ScriptStep named ? duty.Firing.Plan.View.Policies.Set.Scripts.GetValueOrDefault(named.Script.Text) : null;
        var method = script is null && Setup.StandIn is null ? Setup.Handlers.Find(step, action.On, action.Arguments, snapshot.Directory) : null;
        if (script is null && Setup.StandIn is null && method is null)
        {
            return action.Failure($"No handler of {action.On} has a method that fits; register one with AddHandler.");
        }

        var call = new GuardedAction(Setup.Authorizer, action, written, method);
        if (call.Begin(snapshot, isLocal: step is CallStep { OnTarget: false }, duty.Firing.IsDue ? duty.Firing.Time : null) is { } refusal)
        {
            return refusal;
        }

        if (Setup.StandIn?.Perform(action) == false)
        {
            return action.Failure("It was set to fail.");
        }

        CallOutputs outputs;
        if (method is not null)
        {
            outputs = await runner.Watchdog.RunAsync(token => method.InvokeAsync(action.Arguments, new(duty, snapshot.Directory), token)).ConfigureAwait(false);
        }
        else if (script is not null)
        {
            outputs = new([.. action.Arguments, .. Enumerable.Repeat(Value.Null, Math.Max(0, script.FrameSize - action.Arguments.Length))], Result: null);
            if (await RunAsync(script.Body, outputs.Values).ConfigureAwait(false) is { } failure)
            {
                return failure;
            }
        }
        else
        {
            outputs = new(Array.ConvertAll(action.Arguments, _ => Value.Null), Result: null);
        }

        return call.End(outputs, frame);
    }
}
