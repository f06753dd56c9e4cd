using System.Data;
using System.Security.Cryptography;
using System.Text;
using Npgsql;
using Ponder.Administration.Storage;
using Ponder.Obligations;

namespace Ponder.Postgres;

/// <summary>The state in PostgreSQL, shared by any number of replicas.</summary>
internal sealed class PostgresStore(Database database) : ISharedStateStore, ITimerArbiter
{
    public string Name => database.Name;

    public TimeSpan MaxStaleness => database.Options.MaxStaleness;

    public async Task OpenAsync(CancellationToken cancellationToken)
    {
        var session = await database.BeginAsync(IsolationLevel.ReadCommitted, cancellationToken).ConfigureAwait(false);
        await using (session.ConfigureAwait(false))
        {
            await PostgresSchema.EnsureAsync(session, cancellationToken).ConfigureAwait(false);
        }
    }

    public async Task<StoreUpdate> ReadAsync(StorePosition after, CancellationToken cancellationToken)
    {
        // One snapshot, so that the entries are exactly those of the head.
        var tables = new PostgresTables(await database.BeginAsync(IsolationLevel.RepeatableRead, cancellationToken).ConfigureAwait(false));
        await using (tables.ConfigureAwait(false))
        {
            await tables.CheckFormatAsync(locking: "", cancellationToken).ConfigureAwait(false);
            return await tables.ReadAsync(after, cancellationToken).ConfigureAwait(false);
        }
    }

    public async Task<IStoreWrite> BeginWriteAsync(CancellationToken cancellationToken)
    {
        // Read committed, so that what follows the lock sees the writer that it waited for.
        var tables = new PostgresTables(await database.BeginAsync(IsolationLevel.ReadCommitted, cancellationToken).ConfigureAwait(false));
        try
        {
            await tables.LockAsync(cancellationToken).ConfigureAwait(false);
            return tables;
        }
        catch
        {
            await tables.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    public async Task ListenAsync(Action changed, CancellationToken cancellationToken)
    {
        var connection = await database.ConnectAsync(cancellationToken).ConfigureAwait(false);
        await using (connection.ConfigureAwait(false))
        {
            connection.Notification += (_, notification) =>
            {
                if (notification.Payload != database.Sender)
                {
                    changed();
                }
            };
            using var listen = new NpgsqlCommand($"LISTEN {Database.Channel}", connection) { CommandTimeout = database.Options.ProbeSeconds };
            await listen.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
            changed();
            while (true)
            {
                // Silence may be a half-open connection, which only sending something shows up.
                if (!await connection.WaitAsync(TimeSpan.FromSeconds(database.Options.ProbeSeconds), cancellationToken).ConfigureAwait(false))
                {
                    await listen.ExecuteNonQueryAsync(cancellationToken).ConfigureAwait(false);
                }
            }
        }
    }

    // One row a timer holds its latest claimed occurrence, so the table does not grow with time.
    public async ValueTask<bool> TryClaimAsync(string timerKey, DateTimeOffset due, CancellationToken cancellationToken)
    {
        var session = await database.BeginAsync(IsolationLevel.ReadCommitted, cancellationToken).ConfigureAwait(false);
        await using (session.ConfigureAwait(false))
        {
            await new PostgresTables(session).CheckFormatAsync(locking: "", cancellationToken).ConfigureAwait(false);
            var claimed = await session.ScalarAsync(
                $"""
                INSERT INTO {database.Schema}.ponder_timers AS timer VALUES ($1, $2)
                ON CONFLICT (key) DO UPDATE SET due = excluded.due WHERE timer.due < excluded.due RETURNING true
                """,
                [SHA256.HashData(Encoding.UTF8.GetBytes(timerKey)), due.UtcTicks],
                cancellationToken).ConfigureAwait(false);
            await session.CommitAsync().ConfigureAwait(false);
            return claimed is true;
        }
    }

    public ValueTask DisposeAsync() => database.DisposeAsync();
}
