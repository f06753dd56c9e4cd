using System.Runtime.InteropServices;

namespace Ponder.Obligations;

/// <summary>
/// Runs firings on the thread pool. Each waits for the one before it with the same key, and for the one before it from the same event.
/// Keys are exact rather than hashed onto a few queues, so a slow handler holds up no other key.
/// </summary>
/// <param name="options">The limits.</param>
/// <param name="run">Acts on a firing; it must not throw.</param>
internal sealed class Dispatcher(ObligationOptions options, Func<Firing, ValueTask> run)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<Correlation, Ticket> _lastOfKey = [];

    // Waking a waiting raiser for each single place would cost more than the firings do.
    private readonly int _wakeBatch = Math.Clamp(options.QueueCapacity / 100, 1, 64);
    private TaskCompletionSource? _idle;
    private int _count;

    public bool IsFull(Lane lane) => Volatile.Read(ref lane.Count) >= options.QueueCapacity;

    /// <summary>Null if the lane has room now.</summary>
    public Task? WaitForRoom(Lane lane)
    {
        if (!IsFull(lane))
        {
            return null;
        }

        lock (_gate)
        {
            if (lane.Room is null && IsFull(lane))
            {
                (lane.Room, lane.EndsUntilRoom) = (NewSignal(), _wakeBatch);
            }

            return IsFull(lane) ? lane.Room!.Task : null;
        }
    }

    public Task WhenIdle()
    {
        lock (_gate)
        {
            return _count == 0 ? Task.CompletedTask : (_idle ??= NewSignal()).Task;
        }
    }

    public Ticket Enqueue(Firing firing, Correlation key, Ticket? previousOfEvent)
    {
        firing.Cause.Completion?.Join();
        var ticket = new Ticket(firing) { Key = key };
        lock (_gate)
        {
            _count++;
            ticket.Lane.Count++;
            ref var last = ref CollectionsMarshal.GetValueRefOrAddDefault(_lastOfKey, key, out _);
            if (last is not null)
            {
                (last.NextOfKey, ticket.Key) = (ticket, last.Key);
                ticket.Blockers++;
            }

            last = ticket;
            if (previousOfEvent is { IsDone: false })
            {
                previousOfEvent.NextOfEvent = ticket;
                ticket.Blockers++;
            }

            Unblock(ticket);
        }

        return ticket;
    }

    private static TaskCompletionSource NewSignal() => new(TaskCreationOptions.RunContinuationsAsynchronously);

    private static void Signal(ref TaskCompletionSource? signal)
    {
        signal?.SetResult();
        signal = null;
    }

    /// <param name="ticket">One that has one thing less to wait for, or null.</param>
    /// <param name="attended">The lane whose worker is about to look for more.</param>
    private void Unblock(Ticket? ticket, Lane? attended = null)
    {
        if (ticket is null || --ticket.Blockers > 0)
        {
            return;
        }

        var lane = ticket.Lane;
        lane.Ready.Enqueue(ticket);
        if (lane.Workers < options.MaxConcurrency && (lane != attended || lane.Ready.Count > 1))
        {
            // Unsafe, so that nothing of the raiser's context reaches the handlers.
            lane.Workers++;
            ThreadPool.UnsafeQueueUserWorkItem(static state => _ = state.Dispatcher.WorkAsync(state.Lane), (Dispatcher: this, Lane: lane), preferLocal: false);
        }
    }

    private async Task WorkAsync(Lane lane)
    {
        for (var ticket = Next(lane, null); ticket is not null; ticket = Next(lane, ticket))
        {
            await run(ticket.Firing).ConfigureAwait(false);
        }
    }

    private Ticket? Next(Lane lane, Ticket? done)
    {
        lock (_gate)
        {
            if (done is not null)
            {
                Finish(done, lane);
            }

            if (!lane.Ready.TryDequeue(out var next))
            {
                lane.Workers--;
            }

            return next;
        }
    }

    private void Finish(Ticket done, Lane lane)
    {
        done.IsDone = true;
        if (done.NextOfKey is null)
        {
            _lastOfKey.Remove(done.Key);
        }

        Unblock(done.NextOfKey, lane);
        Unblock(done.NextOfEvent, lane);
        if (--lane.Count < options.QueueCapacity && lane.Room is not null && --lane.EndsUntilRoom == 0)
        {
            Signal(ref lane.Room);
        }

        if (--_count == 0)
        {
            Signal(ref _idle);
        }

        done.Firing.Cause.End();
        done.Firing.Cause.Completion?.Leave();
    }
}
