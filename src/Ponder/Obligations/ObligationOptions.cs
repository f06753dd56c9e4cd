namespace Ponder;

/// <summary>The limits within which obligations run. Each must be positive; a time may be <see cref="Timeout.InfiniteTimeSpan"/>.</summary>
public sealed class ObligationOptions
{
    private static readonly TimeSpan LongestTimeout = TimeSpan.FromDays(49);

    internal ObligationOptions()
    {
    }

    /// <summary>How many firings of one obligation may be waiting or running. The default is 10,000.</summary>
    public int QueueCapacity { get; set => field = Positive(value); } = 10_000;

    /// <summary>How many firings of one obligation may run at once. The default is 8.</summary>
    public int MaxConcurrency { get; set => field = Positive(value); } = 8;

    /// <summary>How many occurrences one obligation remembers; past that, the oldest are dropped. The default is 100,000.</summary>
    public int MaxOccurrences { get; set => field = Positive(value); } = 100_000;

    /// <summary>The longest chain of obligations that set each other off. The default is 8.</summary>
    public int MaxDepth { get; set => field = Positive(value); } = 8;

    /// <summary>How long one action may take before it is cancelled and counts as failed. The default is 30 seconds.</summary>
    public TimeSpan HandlerTimeout { get; set => field = Positive(value); } = TimeSpan.FromSeconds(30);

    /// <summary>How long a stopping engine works on its queues before it drops the rest. The default is 25 seconds.</summary>
    public TimeSpan DrainTimeout { get; set => field = Positive(value); } = TimeSpan.FromSeconds(25);

    private static int Positive(int value)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(value);
        return value;
    }

    private static TimeSpan Positive(TimeSpan value) => value == Timeout.InfiniteTimeSpan || (value > TimeSpan.Zero && value <= LongestTimeout)
        ? value
        : throw new ArgumentOutOfRangeException(nameof(value), value, "A time-out must be positive and at most 49 days, or Timeout.InfiniteTimeSpan.");
}
