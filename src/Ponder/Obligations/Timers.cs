namespace Ponder.Obligations;

internal static class Timers
{
    /// <summary>A timer that is not yet set, and keeps nothing of the request that happened to make it.</summary>
    public static ITimer CreateDetached(TimeProvider time, Action wake)
    {
        using var unflowed = ExecutionContext.IsFlowSuppressed() ? null : (IDisposable)ExecutionContext.SuppressFlow();
        return time.CreateTimer(_ => wake(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    /// <summary>A timer counts whole milliseconds, and would otherwise wake too early again and again.</summary>
    public static TimeSpan RoundedUp(long ticks) => TimeSpan.FromMilliseconds((ticks + TimeSpan.TicksPerMillisecond - 1) / TimeSpan.TicksPerMillisecond);
}
