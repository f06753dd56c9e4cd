using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>Acts on a firing: for each subject and each target for which <c>when</c> is true, it runs <c>do</c>, and <c>catch</c> if that fails.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The source has no timer, and abandoned handlers may still hold its token.")]
internal sealed class FiringRunner(ObligationSetup setup, ObligationReports reports)
{
    private static readonly List<ObjectRef> NoTarget = [default];

    private readonly AsyncLocal<Cause?> _cause = new();
    private readonly CancellationTokenSource _abandoned = new();

    public ObligationSetup Setup => setup;

    public ObligationReports Reports => reports;

    /// <summary>The firing whose handler the current code runs in, or was started by.</summary>
    public Cause? CurrentCause => _cause.Value;

    /// <summary>Cancels what is running, and drops what is queued.</summary>
    public void Abandon() => _ = _abandoned.CancelAsync();

    /// <summary>It never throws.</summary>
    public async ValueTask RunAsync(Firing firing)
    {
        var name = firing.Obligation.Name;
        try
        {
            if (firing.Obligation.IsWithdrawn || _abandoned.IsCancellationRequested)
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

    /// <summary>Runs the application's code on a thread of its own, so that the time-out holds even if that code blocks.</summary>
    /// <exception cref="TimeoutException">It took too long, or the engine stopped. It may still be running.</exception>
    public async ValueTask<T> WithTimeoutAsync<T>(Func<CancellationToken, Task<T>> work)
    {
        _abandoned.Token.ThrowIfCancellationRequested();
        using var limit = new CancellationTokenSource(setup.Options.HandlerTimeout, setup.Time);
        using var link = _abandoned.Token.UnsafeRegister(static source => ((CancellationTokenSource)source!).Cancel(), limit);
        var token = limit.Token;
        var running = Task.Run(() => work(token), CancellationToken.None);
        try
        {
            return await running.WaitAsync(token).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (token.IsCancellationRequested)
        {
            // Off the timer's thread; and whatever the abandoned task throws later counts as seen.
            await Task.Yield();
            _ = running.ContinueWith(static task => task.Exception, CancellationToken.None, TaskContinuationOptions.OnlyOnFaulted, TaskScheduler.Default);
            throw new TimeoutException(_abandoned.IsCancellationRequested ? "The engine stopped before it ended." : $"It did not end within {setup.Options.HandlerTimeout}.");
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
            var key = $"{firing.Obligation.Name} {firing.Occurrence.Timer}";
            return await WithTimeoutAsync(token => setup.Arbiter!.Value.TryClaimAsync(key, firing.Time, token).AsTask()).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            reports.ClaimFailed(firing.Obligation.Name, firing.Time, error);
            return false;
        }
    }

    private async ValueTask RunPairsAsync(Firing firing)
    {
        var plan = firing.Plan;
        var frame = FrameOf(firing);
        foreach (var subject in Find(firing, plan.Subjects, default, frame))
        {
            foreach (var target in plan.Targets is { } targets ? Find(firing, targets, subject, frame) : NoTarget)
            {
                if (_abandoned.IsCancellationRequested)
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
