using Microsoft.Data.Sqlite;
using Ponder.Administration.Storage;

namespace Ponder.Sqlite;

/// <summary>The state in one file, which one engine has to itself. It keeps no history, since there is nobody to tell of it.</summary>
internal sealed class SqliteStore(string path) : IStateStore
{
    private readonly SqliteConnection _connection = new(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false, DefaultTimeout = 10 }.ToString());
    private FileStream? _claim;

    public string Name => $"the SQLite store {path}";

    public Task OpenAsync(CancellationToken cancellationToken)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        _claim = Claim();
        _connection.Open();
        SqliteSchema.Prepare(_connection);
        return Task.CompletedTask;
    }

    public Task<StoreUpdate> ReadAsync(StorePosition after, CancellationToken cancellationToken)
    {
        using var transaction = _connection.BeginTransaction(deferred: true);
        return Task.FromResult(Read(after));
    }

    public Task<IStoreWrite> BeginWriteAsync(CancellationToken cancellationToken) => Task.FromResult<IStoreWrite>(new Write(this, _connection.BeginTransaction()));

    public ValueTask DisposeAsync()
    {
        _connection.Dispose();
        _claim?.Dispose();
        return ValueTask.CompletedTask;
    }

    // A second engine would not see this one's revocations. The lock is on a file beside the database, so that backups can
    // still read that, and the system lifts it when the process ends, however it ends.
    private FileStream Claim()
    {
        var file = new FileInfo(path);
        var lockPath = $"{(file.LinkTarget is null ? path : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName)}.lock";
        try
        {
            return new(lockPath, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error) when (File.Exists(lockPath))
        {
            throw new IOException($"it cannot be locked, as when another engine has it open; stop that one, or share the state through PostgreSQL ({error.Message})", error);
        }
    }

    private StorePosition Head()
    {
        using var command = _connection.Command("SELECT version, stamp FROM head");
        using var reader = command.ExecuteReader();
        return reader.Read() ? new(reader.GetInt64(0), Guid.Parse(reader.GetString(1))) : throw new InvalidDataException("its head row is missing");
    }

    private StoreUpdate Read(StorePosition after)
    {
        var head = Head();
        var update = new StoreUpdate(head, isWhole: head != after);
        if (update.IsWhole)
        {
            using var command = _connection.Command("SELECT data FROM entries");
            using var reader = command.ExecuteReader();
            while (reader.Read())
            {
                update.Add((byte[])reader.GetValue(0));
            }
        }

        return update;
    }

    private void WriteRows(StorePosition next, IReadOnlyList<StoreRow> rows)
    {
        using var put = _connection.Command("INSERT OR REPLACE INTO entries VALUES ($key, $data)");
        using var remove = _connection.Command("DELETE FROM entries WHERE key = $key");
        var (putKey, data, removeKey) = (put.Parameters.Add("$key", SqliteType.Blob), put.Parameters.Add("$data", SqliteType.Blob), remove.Parameters.Add("$key", SqliteType.Blob));
        foreach (var row in rows)
        {
            (putKey.Value, data.Value, removeKey.Value) = (row.Key, row.Data, row.Key);
            (row.IsBlank ? remove : put).ExecuteNonQuery();
        }

        using var advance = _connection.Command("UPDATE head SET version = $version, stamp = $stamp");
        advance.Parameters.AddWithValue("$version", next.Version);
        advance.Parameters.AddWithValue("$stamp", next.Stamp.ToString());
        advance.ExecuteNonQuery();
    }

    private sealed class Write(SqliteStore store, SqliteTransaction transaction) : IStoreWrite
    {
        public Task<StoreUpdate> ReadAsync(StorePosition after) => Task.FromResult(store.Read(after));

        public Task<bool?> HasAsync(StorePosition position) => Task.FromResult<bool?>(store.Head() == position);

        public Task WriteAsync(StorePosition next, IReadOnlyList<StoreRow> rows)
        {
            store.WriteRows(next, rows);
            return Task.CompletedTask;
        }

        public Task CommitAsync()
        {
            transaction.Commit();
            return Task.CompletedTask;
        }

        public ValueTask DisposeAsync()
        {
            try
            {
                transaction.Dispose();
            }
            catch (SqliteException)
            {
                // After a full disk or an I/O error SQLite has rolled back by itself, and that first error is the one to report.
            }

            return ValueTask.CompletedTask;
        }
    }
}
