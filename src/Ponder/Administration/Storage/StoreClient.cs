namespace Ponder.Administration.Storage;

/// <summary>Uses a store, turning each of its failures into a <see cref="StoreException"/> that says what became of the change.</summary>
internal sealed class StoreClient(IStateStore store)
{
    private const string NotRead = "The state could not be read from";
    private const string NotMade = "The change was not made, since it could not be written to";

    public IStateStore Store => store;

    /// <summary>Opens the store, and reads all of it.</summary>
    public Task<StoreUpdate> OpenAsync() => Attempt(NotRead, async () =>
    {
        await store.OpenAsync(CancellationToken.None).ConfigureAwait(false);
        return await store.ReadAsync(StorePosition.Start, CancellationToken.None).ConfigureAwait(false);
    });

    public Task<StoreUpdate> ReadAsync(StorePosition after, CancellationToken cancellationToken) =>
        Attempt(NotRead, () => store.ReadAsync(after, cancellationToken), cancellationToken);

    public Task<IStoreWrite> BeginWriteAsync(CancellationToken cancellationToken) => Attempt(NotMade, () => store.BeginWriteAsync(cancellationToken), cancellationToken);

    public Task<StoreUpdate> ReadAsync(IStoreWrite write, StorePosition after) => Attempt(NotMade, () => write.ReadAsync(after));

    /// <summary>Returns once the entries are durable.</summary>
    public async Task CommitAsync(IStoreWrite write, StorePosition next, IReadOnlyCollection<StateEntry> entries)
    {
        List<StoreRow> rows = [.. entries.Select(new EntryEncoder().Encode)];
        try
        {
            await write.WriteAsync(next, rows).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            throw Failure(NotMade, error);
        }

        try
        {
            await write.CommitAsync().ConfigureAwait(false);
        }
        catch (Exception error)
        {
            await write.DisposeAsync().ConfigureAwait(false);
            switch (await WasCommittedAsync(next).ConfigureAwait(false))
            {
                case false:
                    throw Failure(NotMade, error);
                case null:
                    throw new StoreException(Describe("The change may or may not have been made, since no answer came from", error), error) { IsOutcomeUnknown = true };
            }
        }
    }

    // Taking the write lock waits out the transaction in doubt, so the answer cannot change afterwards.
    private async Task<bool?> WasCommittedAsync(StorePosition position)
    {
        try
        {
            var write = await store.BeginWriteAsync(CancellationToken.None).ConfigureAwait(false);
            await using (write.ConfigureAwait(false))
            {
                return await write.HasAsync(position).ConfigureAwait(false);
            }
        }
        catch (Exception)
        {
            return null;
        }
    }

    private async Task<T> Attempt<T>(string outcome, Func<Task<T>> work, CancellationToken cancellationToken = default)
    {
        try
        {
            return await work().ConfigureAwait(false);
        }
        catch (Exception error)
        {
            cancellationToken.ThrowIfCancellationRequested();
            throw Failure(outcome, error);
        }
    }

    private StoreException Failure(string outcome, Exception error) => new(Describe(outcome, error), error);

    private string Describe(string outcome, Exception error) => $"{outcome} {store.Name}: {error.Message.TrimEnd('.')}.";
}
