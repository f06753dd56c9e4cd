using System.Data;
using Npgsql;

namespace Ponder.Postgres;

/// <summary>One transaction, on a connection of its own. Disposing of it rolls back what was not committed.</summary>
internal sealed class Session(Database database, NpgsqlConnection connection) : IAsyncDisposable
{
    // A commit must be flushed, whatever the server's default. A replica that freezes or is cut off while it holds the
    // write lock must not block the others' revocations for long.
    private const string Settings = """
        SELECT pg_is_in_recovery(),
            set_config('idle_in_transaction_session_timeout', '20s', true),
            CASE WHEN current_setting('synchronous_commit') = 'off' THEN set_config('synchronous_commit', 'on', true) END
        """;

    private NpgsqlTransaction? _transaction;

    public Database Database => database;

    public NpgsqlConnection Connection => connection;

    public async Task BeginAsync(IsolationLevel isolation, CancellationToken cancellationToken)
    {
        _transaction = await connection.BeginTransactionAsync(isolation, cancellationToken).ConfigureAwait(false);
        using var probe = Command(Settings);
        probe.CommandTimeout = database.Options.ProbeSeconds;
        if (await probe.ExecuteScalarAsync(cancellationToken).ConfigureAwait(false) is true)
        {
            throw new InvalidOperationException("the server is a standby, which may lack the latest revocations; connect to the primary");
        }
    }

    /// <summary>A command whose <c>$1</c>, <c>$2</c> and so on are the values.</summary>
    public NpgsqlCommand Command(string sql, params ReadOnlySpan<object> values)
    {
        var command = new NpgsqlCommand(sql, connection);
        foreach (var value in values)
        {
            command.Parameters.Add(new() { Value = value });
        }

        return command;
    }

    public async Task<object?> ScalarAsync(string sql, object[] values, CancellationToken cancellationToken = default)
    {
        using var command = Command(sql, values);
        return await command.ExecuteScalarAsync(cancellationToken).ConfigureAwait(false);
    }

    public Task CommitAsync() => _transaction!.CommitAsync();

    public async ValueTask DisposeAsync()
    {
        try
        {
            await connection.DisposeAsync().ConfigureAwait(false);
        }
        catch (NpgsqlException)
        {
            // The server rolls back when a connection breaks.
        }
    }
}
