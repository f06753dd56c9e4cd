namespace Ponder.Obligations;

/// <summary>Picks the one replica on which a timer's occurrence fires. With one, <c>timer.every</c> counts from the Unix epoch, so that all replicas agree.</summary>
internal interface ITimerArbiter
{
    /// <summary>Whether this replica is the first to ask for that occurrence. If it throws, the occurrence is skipped here, and that is logged.</summary>
    /// <param name="timerKey">Names the obligation and its timer; it is the same on every replica.</param>
    /// <param name="due">When the occurrence fell due. A replica asks for one timer's occurrences in rising order.</param>
    /// <param name="cancellationToken">Ends the wait.</param>
    ValueTask<bool> TryClaimAsync(string timerKey, DateTimeOffset due, CancellationToken cancellationToken);
}
