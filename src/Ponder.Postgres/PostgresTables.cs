using Ponder.Administration.Storage;

namespace Ponder.Postgres;

/// <summary>
/// Reads and writes the state in one transaction. Each entry carries the version that last wrote it, and each recent commit
/// the entries that it removed. Writers hold the lock on the head row until they commit, so versions are in commit order.
/// </summary>
internal sealed class PostgresTables(Session session) : IStoreWrite
{
    private const int RowsPerStatement = 20_000;

    private readonly string _schema = session.Database.Schema;

    public Task LockAsync(CancellationToken cancellationToken) => CheckFormatAsync("FOR UPDATE", cancellationToken);

    // By itself, since a newer format need not have the other columns and tables.
    public async Task CheckFormatAsync(string locking, CancellationToken cancellationToken) =>
        StoreFormat.Require(await session.ScalarAsync($"SELECT format FROM {_schema}.ponder_head {locking}", [], cancellationToken).ConfigureAwait(false) as int? ?? 0);

    public Task<StoreUpdate> ReadAsync(StorePosition after) => ReadAsync(after, CancellationToken.None);

    public async Task<StoreUpdate> ReadAsync(StorePosition after, CancellationToken cancellationToken)
    {
        var (head, stamp) = await HeadAsync(after.Version, cancellationToken).ConfigureAwait(false);
        if (head == after)
        {
            return new(head, isWhole: false);
        }

        var update = new StoreUpdate(head, isWhole: stamp != after.Stamp);
        using var command = update.IsWhole
            ? session.Command($"SELECT data FROM {_schema}.ponder_entries")
            : session.Command($"SELECT data FROM {_schema}.ponder_entries WHERE version > $1 UNION ALL SELECT unnest(removals) FROM {_schema}.ponder_commits WHERE version > $1", after.Version);
        var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using (reader.ConfigureAwait(false))
        {
            while (await reader.ReadAsync(cancellationToken).ConfigureAwait(false))
            {
                update.Add(reader.GetFieldValue<byte[]>(0));
            }
        }

        return update;
    }

    public async Task<bool?> HasAsync(StorePosition position)
    {
        var (head, stamp) = await HeadAsync(position.Version, CancellationToken.None).ConfigureAwait(false);
        return stamp is null && head.Version >= position.Version ? null : stamp == position.Stamp;
    }

    public async Task WriteAsync(StorePosition next, IReadOnlyList<StoreRow> rows)
    {
        foreach (var chunk in rows.Where(row => !row.IsBlank).Chunk(RowsPerStatement))
        {
            await session.ScalarAsync(
                $"""
                INSERT INTO {_schema}.ponder_entries SELECT key, $1, data FROM unnest($2, $3) AS given (key, data)
                ON CONFLICT (key) DO UPDATE SET version = excluded.version, data = excluded.data
                """,
                [next.Version, Array.ConvertAll(chunk, row => row.Key), Array.ConvertAll(chunk, row => row.Data)]).ConfigureAwait(false);
        }

        StoreRow[] removals = [.. rows.Where(row => row.IsBlank)];
        foreach (var chunk in removals.Chunk(RowsPerStatement))
        {
            await session.ScalarAsync($"DELETE FROM {_schema}.ponder_entries WHERE key = ANY ($1)", [Array.ConvertAll(chunk, row => row.Key)]).ConfigureAwait(false);
        }

        await session.ScalarAsync(
            $"""
            WITH advanced AS (UPDATE {_schema}.ponder_head SET version = $1, stamp = $2),
                recorded AS (INSERT INTO {_schema}.ponder_commits VALUES ($1, $2, $3)),
                forgotten AS (DELETE FROM {_schema}.ponder_commits WHERE version < $1 - $4)
            SELECT pg_notify('{Database.Channel}', $5) IS NULL
            """,
            [next.Version, next.Stamp, Array.ConvertAll(removals, row => row.Data), session.Database.Options.History, session.Database.Sender]).ConfigureAwait(false);
    }

    public Task CommitAsync() => session.CommitAsync();

    public ValueTask DisposeAsync() => session.DisposeAsync();

    /// <summary>The head, and the stamp of the commit with that version if the history has it.</summary>
    private async Task<(StorePosition Head, Guid? Stamp)> HeadAsync(long version, CancellationToken cancellationToken)
    {
        using var command = session.Command($"SELECT version, stamp, (SELECT stamp FROM {_schema}.ponder_commits WHERE version = $1) FROM {_schema}.ponder_head", version);
        var reader = await command.ExecuteReaderAsync(cancellationToken).ConfigureAwait(false);
        await using (reader.ConfigureAwait(false))
        {
            return await reader.ReadAsync(cancellationToken).ConfigureAwait(false)
                ? (new(reader.GetInt64(0), reader.GetGuid(1)), reader.GetFieldValue<Guid?>(2))
                : throw new InvalidDataException("its head row is missing");
        }
    }
}
