namespace Ponder.Binding;

/// <summary>A thread for loads. Starting one costs more than a small load does, so it waits a moment for the next before it ends.</summary>
internal sealed class LoaderThread
{
    // Binding recurses as deep as the limits allow. On a stack of its own, what loads does not depend on the caller's thread.
    private const int StackBytes = 16 << 20;
    private const int LingerMilliseconds = 1000;

    private static LoaderThread? _idle;

    private readonly object _gate = new();
    private Action? _work;

    /// <summary>Starts the work at once, on the idle thread or on a new one. It must not throw.</summary>
    public static void Start(Action work)
    {
        if (Interlocked.Exchange(ref _idle, null) is not { } loader)
        {
            loader = new();
            new Thread(loader.Serve, StackBytes) { IsBackground = true, Name = "Ponder policy loader" }.UnsafeStart();
        }

        // In the caller's context, so that one load's culture or subject never reaches the next.
        var context = ExecutionContext.Capture();
        lock (loader._gate)
        {
            loader._work = context is null ? work : () => ExecutionContext.Run(context, _ => work(), null);
            Monitor.Pulse(loader._gate);
        }
    }

    private void Serve()
    {
        while (RunNext() && Interlocked.CompareExchange(ref _idle, this, null) is null)
        {
        }
    }

    private bool RunNext()
    {
        Action work;
        lock (_gate)
        {
            while (_work is null)
            {
                // Unless it is still the idle one, a caller has taken it, and the work is on its way.
                if (!Monitor.Wait(_gate, LingerMilliseconds) && Interlocked.CompareExchange(ref _idle, null, this) == this)
                {
                    return false;
                }
            }

            (work, _work) = (_work, null);
        }

        work();
        return true;
    }
}
