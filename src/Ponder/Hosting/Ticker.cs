namespace Ponder.Hosting;

/// <summary>Runs some work again and again, with a pause after each run, so that runs neither overlap nor pile up when the clock jumps.</summary>
internal sealed class Ticker : IDisposable
{
    private readonly Lock _gate = new();
    private readonly ITimer _timer;
    private readonly TimeSpan _pause;
    private readonly Func<Task> _work;
    private bool _isDisposed;

    public Ticker(TimeProvider time, TimeSpan pause, Func<Task> work)
    {
        (_pause, _work) = (pause, work);

        // The timer must not keep the request that happened to start the engine.
        using var unflowed = ExecutionContext.IsFlowSuppressed() ? null : (IDisposable)ExecutionContext.SuppressFlow();
        _timer = time.CreateTimer(state => _ = RunAsync(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        Schedule();
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _timer.Dispose();
        }
    }

    private async Task RunAsync()
    {
        try
        {
            await _work().ConfigureAwait(false);
        }
        finally
        {
            Schedule();
        }
    }

    private void Schedule()
    {
        lock (_gate)
        {
            if (!_isDisposed)
            {
                _timer.Change(_pause, Timeout.InfiniteTimeSpan);
            }
        }
    }
}
