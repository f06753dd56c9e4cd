using System.Security.Cryptography;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Ponder.Tests;
using static Ponder.Storage.Tests.Office;

namespace Ponder.Storage.Tests.Stores;

public sealed class SqliteStoreTests : StoreContract, IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("ponder-sqlite-");

    protected override string FixtureName => "sqlite-format-1.sql";

    protected override string EntriesTable => "entries";

    private string StorePath => Path.Combine(_folder.FullName, "a;b 'c'.db");

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public async Task A_relative_path_is_under_the_content_root()
    {
        var builder = Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = _folder.FullName });
        builder.Services.AddPonder().AddPolicyText(Policies).UseSqlite("state/ponder.db");
        using var host = builder.Build();
        await host.StartAsync();
        await host.Services.GetRequiredService<IAdministrator>().AddMemberAsync(Bob, "/staff");
        await host.StopAsync();

        using var engine = TestEngine.Of(Policies, People, other => other.UseSqlite(Path.Combine(_folder.FullName, "state", "ponder.db")));
        Assert.True(engine.Permits("User:bob read Doc:1"));
    }

    [Fact]
    public void Of_engines_that_start_together_one_gets_the_file()
    {
        var engines = new PonderEngine[4];
        var errors = new Exception[4];
        Parallel.For(0, 4, i => errors[i] = Record.Exception(() => engines[i] = Open()));

        using var winner = Assert.Single(engines, engine => engine is not null);
        Assert.All(errors.OfType<Exception>(), error => Assert.Contains("another engine has it open", Assert.IsType<StoreException>(error).Message, StringComparison.Ordinal));
    }

    [Fact]
    public void A_link_to_the_file_is_the_same_file()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a symbolic link needs a privilege on Windows.");
        using var first = Open();
        var link = File.CreateSymbolicLink(Path.Combine(_folder.FullName, "link.db"), StorePath);

        Assert.Throws<StoreException>(() => TestEngine.Of(Policies, configure: builder => builder.UseSqlite(link.FullName)));
    }

    [Fact]
    public void Another_programs_database_is_refused_untouched()
    {
        Execute("CREATE TABLE orders (id INTEGER)");
        var before = Fingerprint();

        Assert.Contains("another program's database", Assert.Throws<StoreException>(() => Open()).Message, StringComparison.Ordinal);
        Assert.Equal(before, Fingerprint());
    }

    [Fact]
    public void A_file_that_is_no_database_is_refused_untouched()
    {
        File.WriteAllText(StorePath, Policies);

        Assert.Contains(StorePath, Assert.Throws<StoreException>(() => Open()).Message, StringComparison.Ordinal);
        Assert.Equal(Policies, File.ReadAllText(StorePath));
    }

    [Fact]
    public void The_passing_of_time_makes_nothing_stale()
    {
        using var engine = Open();
        Time.Advance(TimeSpan.FromDays(400));

        Assert.True(engine.Permits("User:ann read Doc:1"));
    }

    [Theory]
    [InlineData(":memory:")]
    [InlineData("Data Source=ponder.db")]
    [InlineData(" ")]
    public void What_is_not_a_path_is_refused(string path) => Assert.Throws<ArgumentException>(() => new PonderBuilder().UseSqlite(path));

    protected override void Use(PonderBuilder builder) => builder.UseSqlite(StorePath);

    protected override void Execute(string sql) => Run(sql, command => command.ExecuteNonQuery());

    protected override long Count(string rows) => Run($"SELECT count(*) FROM {rows}", command => (long)command.ExecuteScalar());

    protected override void RefuseVersion(int version) =>
        Execute($"CREATE TRIGGER refuse BEFORE UPDATE ON head WHEN new.version = {version} BEGIN SELECT RAISE(ABORT, 'no room'); END");

    protected override void SetFormat(int format) => Execute($"PRAGMA user_version = {format}");

    protected override string Fingerprint() => Convert.ToHexString(SHA256.HashData(File.ReadAllBytes(StorePath)));

    private T Run<T>(string sql, Func<SqliteCommand, T> run)
    {
        using var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = StorePath, Pooling = false }.ToString());
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return run(command);
    }
}
