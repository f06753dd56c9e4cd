using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Ponder.Queries.Tests;
using Ponder.Tests.Shared;

[assembly: AssemblyFixture(typeof(Databases))]

namespace Ponder.Queries.Tests;

public enum Backend
{
    Memory,
    Sqlite,
    Postgres,
}

/// <summary>The same rows in a list, in SQLite and in PostgreSQL. Tests only read them.</summary>
public sealed class Databases : IDisposable
{
    private readonly PostgresServer _server = new();
    private readonly string _file = Path.Combine(Path.GetTempPath(), $"ponder-queries-{Guid.NewGuid():N}.db");
    private readonly Lazy<DbContextOptions> _sqlite;
    private readonly Lazy<DbContextOptions> _postgres;

    public Databases()
    {
        _sqlite = new(() => Filled(new DbContextOptionsBuilder().UseSqlite($"Data Source={_file}").Options));
        _postgres = new(() => Filled(new DbContextOptionsBuilder().UseNpgsql(_server.CreateDatabase()).Options));
    }

    public static TheoryData<Backend> All => [.. Enum.GetValues<Backend>()];

    public List<Doc> Docs { get; } = Rows.Make();

    public Archive Open(Backend backend)
    {
        Assert.SkipUnless(backend != Backend.Postgres || PostgresServer.IsInstalled, PostgresServer.NotInstalled);
        return backend == Backend.Memory ? null : new((backend == Backend.Sqlite ? _sqlite : _postgres).Value);
    }

    public T Query<T>(Backend backend, Func<IQueryable<Doc>, T> run)
    {
        using var archive = Open(backend);
        return run(archive?.Docs ?? Docs.AsQueryable());
    }

    /// <summary>Asserts that the query gives the rows that a check permits, each once, and returns their ids.</summary>
    public List<int> Agree(Backend backend, PonderEngine engine, object subject, object arguments = null, object context = null, FilteredRows filtered = FilteredRows.Refuse)
    {
        List<int> expected = [.. from doc in Docs
                                 let decision = engine.Authorizer.Check(subject, "read", doc, arguments, context)
                                 where decision.IsPermitted && !(decision.HasFilters && filtered == FilteredRows.Exclude)
                                 select doc.Id];
        var found = Query(backend, docs => docs.WherePermitted(engine.Authorizer, subject, "read", arguments, context, filtered).Select(doc => doc.Id).ToList());
        found.Sort();
        Assert.True(expected.SequenceEqual(found), $"Too many: {string.Join(' ', found.Except(expected))}. Too few: {string.Join(' ', expected.Except(found))}.");
        return found;
    }

    public void Dispose()
    {
        _server.Dispose();
        SqliteConnection.ClearAllPools();
        File.Delete(_file);
    }

    private static DbContextOptions Filled(DbContextOptions options)
    {
        using var archive = new Archive(options);
        archive.Database.EnsureCreated();
        archive.AddRange(Rows.Make());
        archive.SaveChanges();
        return options;
    }
}
