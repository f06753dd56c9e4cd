using Ponder.Decisions;
using Ponder.Delegation;

namespace Ponder.Administration;

/// <summary>Clears away the grants that have expired. They are not live in any case, so this only frees their room.</summary>
internal sealed class GrantSweeper : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(10);

    private readonly StateKeeper _keeper;
    private readonly Action<Exception> _failed;
    private readonly Lock _gate = new();
    private ITimer? _timer;
    private bool _isDisposed;

    public GrantSweeper(StateKeeper keeper, Action<Exception> failed)
    {
        _keeper = keeper;
        _failed = failed;
        keeper.Published += (_, next) => Schedule(next);
        Schedule(keeper.Snapshot);
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _isDisposed = true;
            _timer?.Dispose();
        }
    }

    private static IEnumerable<Grant> Expired(Snapshot snapshot)
    {
        var now = snapshot.Clock.Time.GetUtcNow();
        return snapshot.Grants.All.Where(grant => Revocation.EndOf(snapshot, grant) <= now);
    }

    private static void Clear(Transaction transaction) =>
        Revocation.WithDescendants(transaction.Before.Grants, Expired(transaction.Before)).ForEach(grant => transaction.Set(new GrantState(grant.Id, null)));

    private void Schedule(Snapshot snapshot)
    {
        lock (_gate)
        {
            if (_timer is null && !_isDisposed && snapshot.Grants.Count > 0)
            {
                // The timer must not keep the request that happened to start it, nor act as its subject.
                using var unflowed = ExecutionContext.IsFlowSuppressed() ? null : (IDisposable)ExecutionContext.SuppressFlow();
                _timer = snapshot.Clock.Time.CreateTimer(state => _ = SweepAsync(), null, Interval, Timeout.InfiniteTimeSpan);
            }
        }
    }

    private async Task SweepAsync()
    {
        try
        {
            if (Expired(_keeper.Snapshot).Any())
            {
                await _keeper.ChangeAsync(Clear, CancellationToken.None).ConfigureAwait(false);
            }
        }
        catch (Exception error)
        {
            _failed(error);
        }

        lock (_gate)
        {
            _timer?.Dispose();
            _timer = null;
        }

        Schedule(_keeper.Snapshot);
    }
}
