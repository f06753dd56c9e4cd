namespace Ponder.Administration.Storage;

/// <summary>
/// Keeps the latest entry under each key, as bytes that mean nothing to it. It throws <see cref="InvalidDataException"/> for
/// contents that it does not understand, and whatever its driver throws for the rest.
/// </summary>
internal interface IStateStore : IAsyncDisposable
{
    /// <summary>Names it in messages, as in "the SQLite store x.db". It holds no secret.</summary>
    string Name { get; }

    /// <summary>Creates the schema if there is none. A store of a newer format is refused, and left as it is.</summary>
    Task OpenAsync(CancellationToken cancellationToken);

    /// <summary>What has changed since <paramref name="after"/>; or all that there is, if it cannot tell.</summary>
    Task<StoreUpdate> ReadAsync(StorePosition after, CancellationToken cancellationToken);

    /// <summary>Waits until nobody else is writing, and keeps them out until the result is disposed of.</summary>
    Task<IStoreWrite> BeginWriteAsync(CancellationToken cancellationToken);
}

/// <summary>A store that other replicas write to as well.</summary>
internal interface ISharedStateStore : IStateStore
{
    /// <summary>How long a replica may go on deciding without hearing from the store.</summary>
    TimeSpan MaxStaleness { get; }

    /// <summary>Calls <paramref name="changed"/> once it is listening, and whenever another replica may have written, until it fails or is cancelled.</summary>
    Task ListenAsync(Action changed, CancellationToken cancellationToken);
}

/// <summary>One transaction. Disposing of it undoes whatever was not committed, and never throws.</summary>
internal interface IStoreWrite : IAsyncDisposable
{
    /// <inheritdoc cref="IStateStore.ReadAsync"/>
    Task<StoreUpdate> ReadAsync(StorePosition after);

    /// <summary>Whether the change with that position was committed; null if the store no longer knows.</summary>
    Task<bool?> HasAsync(StorePosition position);

    /// <summary>Writes one change, whose rows have different keys.</summary>
    Task WriteAsync(StorePosition next, IReadOnlyList<StoreRow> rows);

    /// <summary>Returns once the change is durable. If it throws, the change may have been committed all the same.</summary>
    Task CommitAsync();
}

/// <summary>Names a state of a store. The random stamp tells apart two changes with one number, as after a restore from a backup.</summary>
internal sealed record StorePosition(long Version, Guid Stamp)
{
    /// <summary>That of a store that nothing has been written to.</summary>
    public static StorePosition Start { get; } = new(0, Guid.Empty);

    public StorePosition Next() => new(Version + 1, Guid.NewGuid());
}

/// <summary>An entry as it is stored. A blank one removes its key, and is kept only to tell other replicas so.</summary>
internal readonly record struct StoreRow(byte[] Key, byte[] Data, bool IsBlank);
