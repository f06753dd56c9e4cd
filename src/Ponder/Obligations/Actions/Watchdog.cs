namespace Ponder.Obligations;

/// <summary>
/// Runs the application's code on a thread of its own, so that the time-out holds even if that code blocks.
/// All calls have the same limit, so they expire in the order in which they began, and one timer serves them all.
/// </summary>
internal sealed class Watchdog(TimeProvider time, TimeSpan limit) : IDisposable
{
    private const string Stopped = "The engine stopped before it ended.";

    private readonly Lock _gate = new();
    private readonly LinkedList<ITimedCall> _running = [];
    private ITimer? _timer;
    private bool _isArmed;
    private volatile bool _isDisposed;

    private interface ITimedCall
    {
        long StartedAt { get; }

        void Expire(string reason);
    }

    public bool IsDisposed => _isDisposed;

    /// <exception cref="TimeoutException">It took too long, or the engine stopped. It may still be running.</exception>
    public Task<T> RunAsync<T>(Func<CancellationToken, ValueTask<T>> work)
    {
        var call = new TimedCall<T>(this, work, time.GetTimestamp());
        lock (_gate)
        {
            if (_isDisposed)
            {
                throw new TimeoutException(Stopped);
            }

            call.Place = _running.AddLast(call);
            if (!_isArmed && limit != Timeout.InfiniteTimeSpan)
            {
                Arm(limit);
            }
        }

        ThreadPool.QueueUserWorkItem(static call => _ = call.ExecuteAsync(), call, preferLocal: true);
        return call.Task;
    }

    /// <summary>Ends every call that is running, and refuses any more.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _timer?.Dispose();
            while (_running.Count > 0)
            {
                ExpireFirst(Stopped);
            }
        }
    }

    private void Arm(TimeSpan wait)
    {
        _isArmed = true;
        (_timer ??= Timers.CreateDetached(time, Wake)).Change(Timers.RoundedUp(wait.Ticks), Timeout.InfiniteTimeSpan);
    }

    private void Wake()
    {
        lock (_gate)
        {
            _isArmed = false;
            while (!_isArmed && _running.First?.Value is { } first)
            {
                if (limit - time.GetElapsedTime(first.StartedAt) is { Ticks: > 0 } left)
                {
                    Arm(left);
                }
                else
                {
                    ExpireFirst($"It did not end within {limit}.");
                }
            }
        }
    }

    private void ExpireFirst(string reason)
    {
        var first = _running.First!.Value;
        _running.RemoveFirst();
        first.Expire(reason);
    }

    /// <summary>False if it has expired, in which case nobody wants its outcome any more.</summary>
    private bool TryEnd(LinkedListNode<ITimedCall> place)
    {
        lock (_gate)
        {
            var isRunning = place.List is not null;
            if (isRunning)
            {
                _running.Remove(place);
            }

            return isRunning;
        }
    }

    [System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The source has no timer, and an abandoned handler may still hold its token.")]
    private sealed class TimedCall<T>(Watchdog watchdog, Func<CancellationToken, ValueTask<T>> work, long startedAt) : TaskCompletionSource<T>, ITimedCall
    {
        private readonly CancellationTokenSource _cancellation = new();

        public long StartedAt => startedAt;

        public LinkedListNode<ITimedCall>? Place { get; set; }

        // Neither the handler's callbacks nor the rest of the firing may run under the watchdog's lock.
        public void Expire(string reason)
        {
            _ = _cancellation.CancelAsync();
            ThreadPool.UnsafeQueueUserWorkItem(static state => state.Call.SetException(new TimeoutException(state.Reason)), (Call: this, Reason: reason), preferLocal: false);
        }

        public async Task ExecuteAsync()
        {
            try
            {
                _cancellation.Token.ThrowIfCancellationRequested();
                var result = await work(_cancellation.Token).ConfigureAwait(false);
                if (watchdog.TryEnd(Place!))
                {
                    SetResult(result);
                }
            }
            catch (Exception error)
            {
                if (watchdog.TryEnd(Place!))
                {
                    SetException(error);
                }
            }
        }
    }
}
