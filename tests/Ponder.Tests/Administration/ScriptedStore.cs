using Ponder.Administration.Storage;

namespace Ponder.Tests.Administration;

/// <summary>A store that keeps nothing, and fails or answers late at the very moment that a test chooses, which a database cannot be made to do.</summary>
internal sealed class ScriptedStore : IStateStore, IStoreWrite
{
    public string Name => "the scripted store";

    /// <summary>What a writer meets when it catches up.</summary>
    public Exception WriterFault { get; set; }

    /// <summary>A read outside a write finds nothing new, and says so once this completes.</summary>
    public Task ReadDelay { get; set; } = Task.CompletedTask;

    public Task OpenAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public async Task<StoreUpdate> ReadAsync(StorePosition after, CancellationToken cancellationToken)
    {
        await ReadDelay;
        return new(after, isWhole: false);
    }

    public Task<IStoreWrite> BeginWriteAsync(CancellationToken cancellationToken) => Task.FromResult<IStoreWrite>(this);

    public Task<StoreUpdate> ReadAsync(StorePosition after) =>
        WriterFault is null ? Task.FromResult(new StoreUpdate(after, isWhole: false)) : Task.FromException<StoreUpdate>(WriterFault);

    public Task<bool?> HasAsync(StorePosition position) => Task.FromResult<bool?>(null);

    public Task WriteAsync(StorePosition next, IReadOnlyList<StoreRow> rows) => Task.CompletedTask;

    public Task CommitAsync() => Task.CompletedTask;

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
