namespace Ponder.Administration.Storage;

/// <summary>Lets callers wait for a version to be published.</summary>
internal sealed class VersionWaiters
{
    private TaskCompletionSource? _next;
    private volatile bool _isStopped;

    public async Task WaitAsync(Func<bool> isReached, CancellationToken cancellationToken)
    {
        while (true)
        {
            // Taken before the test, so that a version published in between still wakes it.
            var next = LazyInitializer.EnsureInitialized(ref _next, static () => new(TaskCreationOptions.RunContinuationsAsynchronously));
            if (isReached())
            {
                return;
            }

            ObjectDisposedException.ThrowIf(_isStopped, typeof(IAdministrator));
            await next.Task.WaitAsync(cancellationToken).ConfigureAwait(false);
        }
    }

    public void Wake() => Interlocked.Exchange(ref _next, null)?.TrySetResult();

    public void Stop()
    {
        _isStopped = true;
        Wake();
    }
}
