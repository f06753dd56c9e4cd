using Ponder.Administration.Storage;
using Ponder.Decisions;

namespace Ponder.Administration;

// The keeper's use of a store. A change takes the store's write lock, catches up, and only then is made and validated,
// so it is judged against all that any replica has committed, and nothing can come in between.
internal sealed partial class StateKeeper
{
    private const string Behind = "replay";

    private readonly StoreClient? _store;
    private readonly VersionWaiters _waiters = new();
    private volatile StorePosition _position = StorePosition.Start;
    private volatile int _timesBehind;
    private bool _isClosed;

    /// <summary>The snapshot has all that the store had at this timestamp of the engine's clock.</summary>
    public event Action<long>? StoreConfirmed;

    /// <summary>The store failed. The flag says that it holds what this engine cannot apply, so that every request is now denied.</summary>
    public event Action<StoreException, bool>? StoreFailed;

    /// <summary>All of the store was read again, going from the first version to the second.</summary>
    public event Action<long, long>? StoreReread;

    public IStateStore? Store => _store?.Store;

    public Task WaitForVersionAsync(long version, CancellationToken cancellationToken) => _waiters.WaitAsync(() => Snapshot.Version >= version, cancellationToken);

    /// <summary>Applies what other replicas have committed. It reads outside the writer's turn, so a slow read holds up no change.</summary>
    /// <exception cref="StoreException">The store cannot be read, or its changes cannot be applied here.</exception>
    public async Task CatchUpAsync(CancellationToken cancellationToken)
    {
        try
        {
            while (!await TryCatchUpAsync(cancellationToken).ConfigureAwait(false))
            {
                cancellationToken.ThrowIfCancellationRequested();
            }
        }
        catch (StoreException error)
        {
            Report(error);
            throw;
        }
    }

    /// <summary>Waits for the change in hand, then lets go of the store. Later changes fail, rather than hold in memory only.</summary>
    public async Task CloseStoreAsync()
    {
        await _turn.WaitAsync().ConfigureAwait(false);
        try
        {
            _isClosed = true;
            _waiters.Stop();
            await _store!.Store.DisposeAsync().ConfigureAwait(false);
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task<bool> TryCatchUpAsync(CancellationToken cancellationToken)
    {
        var (from, asked) = (_position, Ask());
        var update = await _store!.ReadAsync(from, cancellationToken).ConfigureAwait(false);
        if (update.Position == from)
        {
            Confirm(asked);
            return true;
        }

        await _turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            if (_position != from)
            {
                return false;
            }

            Replay(update);
            Confirm(asked);
            return true;
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task ChangeStoredAsync(StoreClient store, Action<Transaction> change, CancellationToken cancellationToken)
    {
        ObjectDisposedException.ThrowIf(_isClosed, typeof(IAdministrator));
        try
        {
            var write = await store.BeginWriteAsync(cancellationToken).ConfigureAwait(false);
            await using (write.ConfigureAwait(false))
            {
                var (from, asked) = (_position, Ask());
                Replay(await store.ReadAsync(write, from).ConfigureAwait(false));

                // A file that can be read may still be full, so only a change that has reached it shows it to be well.
                if (store.Store is ISharedStateStore || _position != from)
                {
                    Confirm(asked);
                }

                var transaction = new Transaction(Snapshot, Foundation, _committed, Settings);
                change(transaction);
                if (transaction.Entries.Count > 0)
                {
                    var position = _position.Next();
                    var next = Prepare(transaction) with { Version = position.Version };
                    await store.CommitAsync(write, position, transaction.Entries).ConfigureAwait(false);
                    Commit(transaction, next, position);
                    Confirm(asked);
                }
            }
        }
        catch (StoreException error)
        {
            Report(error);
            throw;
        }
    }

    // What another replica has committed is not for this one to refuse, so no meta-policy is asked.
    private void Replay(StoreUpdate update)
    {
        if (update.Position == _position)
        {
            return;
        }

        var (from, entries) = (_position.Version, update.ToDictionary());
        var startsOver = update.IsWhole && _committed.Count > 0;
        var transaction = new Transaction(Snapshot, Foundation, startsOver ? entries : _committed, Settings) { IsReplay = true };
        Snapshot next;
        try
        {
            if (startsOver)
            {
                transaction.Restore();
            }
            else
            {
                foreach (var entry in entries.Values)
                {
                    transaction.Set(entry);
                }
            }

            next = transaction.Build() with { Version = update.Position.Version };
        }
        catch (Exception error)
        {
            throw new StoreException(
                $"Version {update.Position.Version} of {_store!.Store.Name} does not fit this replica's files or code: {error.Message}",
                new InvalidDataException(error.Message, error));
        }

        _committed = startsOver ? entries : _committed;
        Commit(transaction, next, update.Position);
        if (update.IsWhole && from > 0)
        {
            StoreReread?.Invoke(from, next.Version);
        }
    }

    private Asked Ask() => new(Settings.Clock.Time.GetTimestamp(), _timesBehind);

    private void Confirm(Asked asked)
    {
        lock (_unavailable)
        {
            // A read that began before unusable data was found may not have reached it, so it proves nothing.
            if (asked.TimesBehind != _timesBehind)
            {
                return;
            }

            SetUnavailable(Behind, null);
        }

        StoreConfirmed?.Invoke(asked.Timestamp);
    }

    // Unlike an outage, unusable data is proof of changes that this engine lacks, and any of them may be a revocation.
    private void Report(StoreException error)
    {
        var isBehind = error.InnerException is InvalidDataException;
        if (isBehind)
        {
            lock (_unavailable)
            {
                _timesBehind++;
                SetUnavailable(Behind, "the store holds changes that this replica cannot apply");
            }
        }

        StoreFailed?.Invoke(error, isBehind);
    }

    /// <summary>When a read of the store began, and how often this engine had found itself behind by then.</summary>
    private readonly record struct Asked(long Timestamp, int TimesBehind);
}
