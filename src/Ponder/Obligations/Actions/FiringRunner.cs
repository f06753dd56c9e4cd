using System.Runtime.CompilerServices;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>Acts on a firing: for each subject and each target for which <c>when</c> is true, it runs <c>do</c>, and <c>catch</c> if that fails.</summary>
internal sealed class FiringRunner(ObligationSetup setup, ObligationReports reports, Watchdog watchdog)
{
    private static readonly List<ObjectRef> NoTarget = [default];

    private readonly AsyncLocal<Cause?> _cause = new();

    public ObligationSetup Setup => setup;

    public ObligationReports Reports => reports;

    public Watchdog Watchdog => watchdog;

    /// <summary>The firing whose handler the current code runs in, or was started by.</summary>
    public Cause? CurrentCause => _cause.Value;

    /// <summary>It never throws.</summary>
    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    public async ValueTask RunAsync(Firing firing)
    {
        var name = firing.Obligation.Name;
        try
        {
            if (firing.Obligation.IsWithdrawn || watchdog.IsDisposed)
            {
                reports.Dropped(name, firing.Obligation.IsWithdrawn ? DropReason.Withdrawn : DropReason.Stopped, 1);
            }
            else if (firing.Occurrence.Timer is null || setup.Arbiter is null || await ClaimAsync(firing).ConfigureAwait(false))
            {
                _cause.Value = firing.Cause;
                reports.Fired(name);
                await RunPairsAsync(firing).ConfigureAwait(false);
            }
        }
        catch (Exception error)
        {
            reports.Broke(name, error);
        }
    }

    private static Value[] FrameOf(Firing firing)
    {
        var names = firing.Occurrence.Names;
        var frame = new Value[Math.Max(names.Length, firing.Plan.Policy.FrameSize)];
        for (var slot = 0; slot < frame.Length; slot++)
        {
            frame[slot] = slot < names.Length && names[slot].Kind != ValueKind.Unknown ? names[slot] : Value.Null;
        }

        return frame;
    }

    private async ValueTask<bool> ClaimAsync(Firing firing)
    {
        try
        {
            // Every action would be denied here, so the occurrence is left to a replica that can carry it out.
            if (setup.Authorizer.Snapshot.Unavailable is { } reason)
            {
                throw new InvalidOperationException($"This replica denies every request: {reason}.");
            }

            var key = $"{firing.Obligation.Name} {firing.Occurrence.Timer}";
            return await watchdog.RunAsync(token => setup.Arbiter!.Value.TryClaimAsync(key, firing.Time, token)).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            reports.ClaimFailed(firing.Obligation.Name, firing.Time, error);
            return false;
        }
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    private async ValueTask RunPairsAsync(Firing firing)
    {
        var plan = firing.Plan;
        var frame = FrameOf(firing);
        foreach (var subject in Find(firing, plan.Subjects, default, frame))
        {
            foreach (var target in plan.Targets is { } targets ? Find(firing, targets, subject, frame) : NoTarget)
            {
                if (watchdog.IsDisposed)
                {
                    reports.Dropped(firing.Obligation.Name, DropReason.Stopped, 1);
                    return;
                }

                var duty = new Duty(firing, subject, target);
                if (Applies(duty, frame))
                {
                    await RunDutyAsync(duty, [.. frame]).ConfigureAwait(false);
                }
            }
        }
    }

    private List<ObjectRef> Find(Firing firing, PartyFinder finder, ObjectRef subject, Value[] frame)
    {
        var request = new Duty(firing, subject, default).NewRequest(frame);
        var found = finder.Find(ref request, out var anyUnknown);
        if (anyUnknown)
        {
            reports.Idle(firing.Obligation.Name, subject.IsEmpty ? "it is unknown whether an object is in its subject scope" : "it is unknown whether an object is in its target scope");
        }
        else if (found.Count == 0)
        {
            reports.Idle(firing.Obligation.Name, subject.IsEmpty ? "its subject scope holds no stored object" : "its target scope holds no stored object");
        }

        return found;
    }

    private bool Applies(Duty duty, Value[] frame)
    {
        var holds = duty.Firing.Plan.Policy.Condition is { } condition ? duty.Test(condition, frame) : Truth.True;
        if (holds == Truth.Unknown)
        {
            reports.Idle(duty.Firing.Obligation.Name, "its 'when' is unknown");
        }

        return holds == Truth.True;
    }

    [AsyncMethodBuilder(typeof(PoolingAsyncValueTaskMethodBuilder))]
    private async ValueTask RunDutyAsync(Duty duty, Value[] frame)
    {
        var policy = duty.Firing.Plan.Policy;
        var steps = new StepRunner(this, duty);
        var failure = await steps.RunAsync(policy.Body, frame).ConfigureAwait(false);
        if (failure is not null && policy.Catch is { } rescue)
        {
            var first = failure;
            failure = await steps.RunAsync(rescue, frame).ConfigureAwait(false);
            reports.Failed(policy.Name, duty.Subject, first, isCaught: failure is null);
        }

        if (failure is not null)
        {
            reports.Failed(policy.Name, duty.Subject, failure, isCaught: false);
        }
    }
}
