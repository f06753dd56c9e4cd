using Ponder.Administration.Storage;
using Ponder.Postgres;

namespace Ponder.Storage.Tests.Stores;

/// <summary>The real store, but not known to be shared, so that an engine neither listens nor polls, and lags for as long as a test likes.</summary>
internal sealed class Unfollowed(PostgresStore store) : IStateStore
{
    public string Name => store.Name;

    public static Unfollowed At(string connectionString) => new(new(new(Npgsql.NpgsqlDataSource.Create(connectionString), ownsSource: true, new())));

    public Task OpenAsync(CancellationToken cancellationToken) => store.OpenAsync(cancellationToken);

    public Task<StoreUpdate> ReadAsync(StorePosition after, CancellationToken cancellationToken) => store.ReadAsync(after, cancellationToken);

    public Task<IStoreWrite> BeginWriteAsync(CancellationToken cancellationToken) => store.BeginWriteAsync(cancellationToken);

    public ValueTask DisposeAsync() => store.DisposeAsync();
}
