namespace Ponder.LoadRun;

/// <summary>The system's time, with timers that can be held back, so that the engine does not poll during the other server's rounds.</summary>
internal sealed class HeldTimers : TimeProvider
{
    private volatile TaskCompletionSource _release = NewRelease();

    public void Release() => _release.SetResult();

    public void Hold() => _release = NewRelease();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
        base.CreateTimer(given => _ = FireAsync(callback, given), state, dueTime, period);

    private static TaskCompletionSource NewRelease() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private async Task FireAsync(TimerCallback callback, object? state)
    {
        await _release.Task;
        callback(state);
    }
}
