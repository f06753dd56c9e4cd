using Ponder.Administration.Storage;
using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Domains;
using Ponder.MetaPolicies;
using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Administration;

/// <summary>The one writer. It takes changes one at a time: it builds the next snapshot, validates it, stores the change, and only then publishes it.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing to release.")]
internal sealed partial class StateKeeper
{
    private readonly SemaphoreSlim _turn = new(1, 1);
    private readonly MetaMonitor _meta = new();
    private Dictionary<StateKey, StateEntry> _committed = [];

    /// <summary>Loads the first snapshot.</summary>
    /// <exception cref="PolicyException">The policies have errors.</exception>
    /// <exception cref="StoreException">The store cannot be read.</exception>
    public StateKeeper(Foundation foundation, EngineSettings settings, StoreClient? store = null, PendingLoad? pending = null)
    {
        if (store is not null)
        {
            // On the pool, so that a caller's synchronization context cannot deadlock it.
            var stored = Task.Run(store.OpenAsync).GetAwaiter().GetResult();
            (_store, _position, _committed) = (store, stored.Position, stored.ToDictionary());
        }

        Foundation = foundation;
        Settings = settings;
        var index = new RuleIndex(new(PolicySet.Empty, []), null);
        var world = new World(foundation.Directory, new(index.Landmarks, foundation.Directory.LinksVersion), settings.Host.Shapes);
        var first = new Transaction(new(index, world, GrantTable.Empty, settings.Clock), foundation, _committed, settings) { Pending = pending };
        first.Restore();
        try
        {
            Authorizer = new(_meta.AdmitLoad(first.Build() with { Version = _position.Version }));
        }
        catch (DomainCycleException error)
        {
            throw new PolicyException([Problems.DomainCycle.At(default, $"with the changes in the store, {error.Clause}")], error);
        }
    }

    /// <summary>A snapshot was published; the arguments are the one before and the new one. Handlers run during the writer's turn, and must not throw or wait for a change.</summary>
    public event Action<Snapshot, Snapshot>? Published;

    /// <summary>The engine itself raises an event, by its name and arguments, as a meta-policy does when it refuses a change.</summary>
    public event Action<string, Value[]>? EventRaised;

    public Authorizer Authorizer { get; }

    public EngineSettings Settings { get; }

    public Foundation Foundation { get; private set; }

    public Snapshot Snapshot => Authorizer.Snapshot;

    /// <summary>Makes one change, whole or not at all, and returns the version that has it.</summary>
    /// <param name="change">Sets the entries, or throws to refuse. The change may still fail afterwards, so it must have no other effect.</param>
    /// <param name="cancellationToken">Stops the wait for earlier changes.</param>
    public async Task<long> ChangeAsync(Action<Transaction> change, CancellationToken cancellationToken)
    {
        await _turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            if (_store is not null)
            {
                await ChangeStoredAsync(_store, change, cancellationToken).ConfigureAwait(false);
                return Snapshot.Version;
            }

            var transaction = new Transaction(Snapshot, Foundation, _committed, Settings);
            change(transaction);
            if (transaction.Entries.Count > 0)
            {
                Commit(transaction, Prepare(transaction) with { Version = Snapshot.Version + 1 });
            }

            return Snapshot.Version;
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>Replaces the files or a mirror under the changes made at run time. If it throws, the last good state stays in force.</summary>
    public async Task RefoundAsync(Func<Foundation, Foundation> change, CancellationToken cancellationToken)
    {
        await _turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            var transaction = new Transaction(Snapshot, change(Foundation), _committed, Settings);
            if (transaction.Foundation.Policies != Foundation.Policies)
            {
                transaction.ReloadPolicies();
            }

            if (transaction.Foundation.Directory != Foundation.Directory)
            {
                transaction.RebuildDirectory();
            }

            Commit(transaction, Prepare(transaction));
        }
        finally
        {
            _turn.Release();
        }
    }

    public void Raise(string name, Value[] arguments) => EventRaised?.Invoke(name, arguments);

    private Snapshot Prepare(Transaction transaction)
    {
        try
        {
            return _meta.AdmitChange(transaction.Before, transaction.Build(), Raise);
        }
        catch (DomainCycleException error)
        {
            throw new ChangeRefusedException(error.Message, error);
        }
    }

    private void Commit(Transaction transaction, Snapshot next, StorePosition? position = null)
    {
        foreach (var entry in transaction.Entries)
        {
            if (entry.IsBlank)
            {
                _committed.Remove(entry.Key);
            }
            else
            {
                _committed[entry.Key] = entry;
            }
        }

        Foundation = transaction.Foundation;
        Swap(next);

        // After the swap, so that whoever sees the new position and calls the state fresh is right.
        _position = position ?? _position;
        _waiters.Wake();
        Published?.Invoke(transaction.Before, next);
    }
}
