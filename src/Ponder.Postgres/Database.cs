using System.Data;
using System.Transactions;
using Npgsql;
using IsolationLevel = System.Data.IsolationLevel;

namespace Ponder.Postgres;

/// <summary>Where a store's tables are, and how to reach them.</summary>
internal sealed class Database(NpgsqlDataSource source, bool ownsSource, PostgresOptions options) : IAsyncDisposable
{
    /// <summary>The channel of every store's notifications. One that is meant for another schema only causes a poll.</summary>
    public const string Channel = "ponder";

    public PostgresOptions Options => options;

    /// <summary>The schema's name as SQL.</summary>
    public string Schema { get; } = $"\"{options.Schema.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    /// <summary>Marks this engine's own notifications.</summary>
    public string Sender { get; } = Guid.NewGuid().ToString("N");

    public string Name { get; } = NameOf(new(source.ConnectionString), options.Schema);

    public async Task<NpgsqlConnection> ConnectAsync(CancellationToken cancellationToken)
    {
        // In a caller's ambient transaction, a change could be rolled back after it had been published.
        using var apart = new TransactionScope(TransactionScopeOption.Suppress, TransactionScopeAsyncFlowOption.Enabled);
        return await source.OpenConnectionAsync(cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Starts a transaction on a connection that has just been seen to work.</summary>
    public async Task<Session> BeginAsync(IsolationLevel isolation, CancellationToken cancellationToken)
    {
        for (var attempt = 1; ; attempt++)
        {
            var session = new Session(this, await ConnectAsync(cancellationToken).ConfigureAwait(false));
            try
            {
                await session.BeginAsync(isolation, cancellationToken).ConfigureAwait(false);
                return session;
            }
            catch (Exception error)
            {
                var wasDead = error is NpgsqlException && session.Connection.State != ConnectionState.Open;
                await session.DisposeAsync().ConfigureAwait(false);
                if (!wasDead || attempt == 2)
                {
                    throw;
                }

                // After a restart or a failover, the other pooled connections are dead too.
                source.Clear();
            }
        }
    }

    public ValueTask DisposeAsync() => ownsSource ? source.DisposeAsync() : ValueTask.CompletedTask;

    private static string NameOf(NpgsqlConnectionStringBuilder settings, string schema) =>
        FormattableString.Invariant($"the PostgreSQL store {settings.Host}:{settings.Port}/{settings.Database}/{schema}");
}
