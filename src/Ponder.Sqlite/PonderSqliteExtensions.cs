using Ponder.Sqlite;

namespace Ponder;

/// <summary>Keeps an engine's changes in SQLite.</summary>
public static class PonderSqliteExtensions
{
    private static readonly string[] ConnectionStringKeys = ["Data Source=", "DataSource=", "Filename="];

    /// <summary>
    /// Keeps all changes made at run time in a SQLite file, which is created if need be. A change completes only once it is on the disk.
    /// One engine has the file at a time: a second fails to start, with a <see cref="StoreException"/>.
    /// </summary>
    /// <param name="builder">The engine's builder.</param>
    /// <param name="path">The file, not a connection string. A relative path is under the content root (the current folder without a host).</param>
    /// <exception cref="InvalidOperationException">The engine has a store already.</exception>
    public static PonderBuilder UseSqlite(this PonderBuilder builder, string path)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        if (path == ":memory:" || ConnectionStringKeys.Any(key => path.Contains(key, StringComparison.OrdinalIgnoreCase)))
        {
            throw new ArgumentException("Give the path of a file, such as \"ponder.db\". To keep changes in memory only, use no store.", nameof(path));
        }

        builder.Recipe.UseStore(surroundings => new SqliteStore(Path.GetFullPath(path, Path.GetFullPath(surroundings.ContentRoot))));
        return builder;
    }
}
