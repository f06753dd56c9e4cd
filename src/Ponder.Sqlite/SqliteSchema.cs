using Microsoft.Data.Sqlite;
using Ponder.Administration.Storage;

namespace Ponder.Sqlite;

/// <summary>Creates the tables, or checks that a file is a store that this code can use.</summary>
internal static class SqliteSchema
{
    // "Pndr", in the file's header.
    private const long ApplicationId = 0x506E6472;

    /// <exception cref="InvalidDataException">It is a newer store, or another program's database; nothing has been written to it.</exception>
    public static void Prepare(SqliteConnection connection)
    {
        var isEmpty = connection.Scalar("SELECT count(*) FROM sqlite_schema") == 0 && connection.Scalar("PRAGMA user_version") == 0;
        if (!isEmpty)
        {
            StoreFormat.Require(connection.Scalar("PRAGMA application_id") == ApplicationId
                ? connection.Scalar("PRAGMA user_version")
                : throw new InvalidDataException("it is another program's database; give Ponder a file of its own"));
        }

        // With a write-ahead log, only FULL flushes at each commit. Freed pages go back to the disk, so that the file follows the state's size.
        connection.Execute($"{(isEmpty ? "PRAGMA auto_vacuum = FULL;" : "")} PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; PRAGMA journal_size_limit = 8388608");
        if (isEmpty)
        {
            connection.Execute(FormattableString.Invariant($"""
                BEGIN IMMEDIATE;
                PRAGMA application_id = {ApplicationId};
                PRAGMA user_version = {StoreFormat.Current};
                CREATE TABLE head (version INTEGER NOT NULL, stamp TEXT NOT NULL) STRICT;
                CREATE TABLE entries (key BLOB PRIMARY KEY, data BLOB NOT NULL) STRICT, WITHOUT ROWID;
                INSERT INTO head VALUES (0, '{Guid.Empty}');
                COMMIT;
                """));
        }
    }

    public static SqliteCommand Command(this SqliteConnection connection, string sql)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        return command;
    }

    public static void Execute(this SqliteConnection connection, string sql)
    {
        using var command = connection.Command(sql);
        command.ExecuteNonQuery();
    }

    private static long Scalar(this SqliteConnection connection, string sql)
    {
        using var command = connection.Command(sql);
        return (long)command.ExecuteScalar()!;
    }
}
