using System.Threading.Channels;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;
using Ponder.Administration;
using Ponder.Administration.Storage;

namespace Ponder.Hosting;

/// <summary>Reports a store's health, keeps the engine up to date with a shared one, and closes the store in the end.</summary>
internal sealed class StoreFollower : IAsyncDisposable
{
    private static readonly TimeSpan LongestPoll = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ListenAgainAfter = TimeSpan.FromMilliseconds(250);

    private readonly Channel<bool> _wake = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private readonly CancellationTokenSource _stop = new();
    private readonly StateKeeper _keeper;
    private readonly IStateStore _store;
    private readonly ILogger _logger;
    private readonly StalenessWatch _watch;
    private readonly string _name;
    private readonly TimeSpan _limit;
    private Task _following = Task.CompletedTask;

    /// <summary>Starts from a keeper that has loaded the store; <paramref name="opened"/> is a timestamp from before it did.</summary>
    public StoreFollower(StateKeeper keeper, EngineSurroundings surroundings, EngineHealth health, IStateStore store, long opened)
    {
        (_keeper, _store, _name) = (keeper, store, store.Name);
        _logger = surroundings.Loggers.CreateLogger("Ponder.Store");
        _limit = (store as ISharedStateStore)?.MaxStaleness ?? Timeout.InfiniteTimeSpan;
        _watch = new(keeper, health, "store", "the store", _limit, OnStaleness);
        _watch.Confirm(opened);
        _keeper.StoreConfirmed += OnConfirmed;
        _keeper.StoreFailed += OnFailed;
        _keeper.StoreReread += (before, after) => StoreLog.Reread(_logger, _name, after, before);
        StoreLog.Opened(_logger, _name, _keeper.Snapshot.Version);
    }

    /// <summary>Starts following. It comes last, so that no part of the engine misses a snapshot while it starts.</summary>
    public void Start()
    {
        // Starting may have taken longer than the limit, and the first requests must not be denied for that. The keeper reports a failure.
        if (_store is ISharedStateStore && _keeper.Snapshot.Unavailable is not null)
        {
            Task.Run(() => _keeper.CatchUpAsync(_stop.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        // The loops must not keep the request that happened to start the engine, nor act as its subject.
        using var unflowed = ExecutionContext.IsFlowSuppressed() ? null : (IDisposable)ExecutionContext.SuppressFlow();
        _following = _store is ISharedStateStore shared ? Task.WhenAll(Task.Run(PollAsync), Task.Run(() => ListenAsync(shared))) : Task.Run(SettleAsync);
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        await _following.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await _keeper.CloseStoreAsync().ConfigureAwait(false);
        _stop.Dispose();
    }

    private void Wake() => _wake.Writer.TryWrite(true);

    // Notifications only make this quick. Polling is what proves the state fresh, and finds whatever they missed.
    // Its pace belongs to the network, so it is real time even where the engine's clock is not.
    private async Task PollAsync()
    {
        var interval = _limit > TimeSpan.Zero && _limit / 4 < LongestPoll ? _limit / 4 : LongestPoll;
        using var timer = TimeProvider.System.CreateTimer(_ => Wake(), null, TimeSpan.Zero, interval);
        while (await _wake.Reader.ReadAsync(_stop.Token).ConfigureAwait(false))
        {
            // The keeper has reported a failure; should anything else go wrong, the state grows stale.
            await _keeper.CatchUpAsync(_stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    // Nobody polls a store that is not shared, so a commit in doubt would not take effect until the next change. An empty change finds it.
    private async Task SettleAsync()
    {
        while (await _wake.Reader.ReadAsync(_stop.Token).ConfigureAwait(false))
        {
            try
            {
                await _keeper.ChangeAsync(static _ => { }, _stop.Token).ConfigureAwait(false);
            }
            catch (StoreException)
            {
                await Task.Delay(LongestPoll, _stop.Token).ConfigureAwait(false);
                Wake();
            }
        }
    }

    private async Task ListenAsync(ISharedStateStore store)
    {
        var isReported = false;
        while (!_stop.IsCancellationRequested)
        {
            try
            {
                await store.ListenAsync(Heard, _stop.Token).ConfigureAwait(false);
            }
            catch (Exception error) when (!_stop.IsCancellationRequested)
            {
                if (!isReported)
                {
                    isReported = true;
                    StoreLog.NotListening(_logger, _name, error);
                    Wake();
                }
            }

            await Task.Delay(ListenAgainAfter, _stop.Token).ConfigureAwait(false);
        }

        void Heard()
        {
            isReported = false;
            Wake();
        }
    }

    private void OnConfirmed(long timestamp)
    {
        if (_watch.Confirm(timestamp))
        {
            StoreLog.Recovered(_logger, _name, _keeper.Snapshot.Version);
        }
    }

    private void OnFailed(StoreException error, bool isBehind)
    {
        var isNews = isBehind ? _watch.Fail(HealthStatus.Unhealthy, $"Every request is denied. {error.Message}") : _watch.Fail(HealthStatus.Degraded, error.Message);
        if (isNews && isBehind)
        {
            StoreLog.Behind(_logger, _name, error);
        }
        else if (isNews)
        {
            StoreLog.Failed(_logger, _name, _keeper.Snapshot.Version, error);
        }

        if (error.IsOutcomeUnknown)
        {
            Wake();
        }
    }

    private void OnStaleness(bool isStale)
    {
        if (isStale)
        {
            StoreLog.Stale(_logger, _name, _limit);
            Wake();
        }
    }
}
