using Npgsql;
using Ponder.Tests;
using Ponder.Tests.Shared;
using static Ponder.Storage.Tests.Office;

namespace Ponder.Storage.Tests.Stores;

public sealed class PostgresStoreTests(PostgresServer server) : StoreContract
{
    private readonly TestDatabase _database = new(server);

    protected override string FixtureName => "postgres-format-1.sql";

    protected override string EntriesTable => "ponder.ponder_entries";

    [Fact]
    public async Task Replicas_that_start_together_create_the_schema_once()
    {
        var engines = await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Factory.StartNew(() => Open(), TaskCreationOptions.LongRunning)));
        var version = await engines[0].Administrator.AddMemberAsync(Bob, "/staff");

        foreach (var engine in engines)
        {
            await using (engine)
            {
                await engine.Reaches(version);
                Assert.True(engine.Permits("User:bob read Doc:1"));
            }
        }
    }

    [Theory]
    [InlineData("public")]
    [InlineData("Odd \"name\"; $1 @x --")]
    public async Task Each_schema_is_a_state_of_its_own(string schema)
    {
        PonderEngine Other() => TestEngine.Of(Policies, People, builder => builder.UsePostgres(_database.ConnectionString, options => options.Schema = schema));
        using (var engine = Other())
        {
            await engine.Administrator.AddMemberAsync(Bob, "/staff");
        }

        using var same = Other();
        using var apart = Open();
        Assert.True(same.Permits("User:bob read Doc:1"));
        Assert.False(apart.Permits("User:bob read Doc:1"));
    }

    [Fact]
    public async Task Once_the_tables_exist_an_account_needs_no_right_to_create()
    {
        Open().Dispose();
        var account = $"app{Guid.NewGuid():N}";
        Execute($"CREATE ROLE {account} LOGIN PASSWORD 'p'; GRANT USAGE ON SCHEMA ponder TO {account}; GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA ponder TO {account}");

        using var engine = TestEngine.Of(Policies, People, builder => builder.UsePostgres($"{_database.ConnectionString};Username={account};Password=p"));
        Assert.Equal(1, await engine.Administrator.AddMemberAsync(Bob, "/staff"));
    }

    [Fact]
    public async Task A_callers_data_source_is_used_and_left_open()
    {
        await using var source = NpgsqlDataSource.Create(_database.ConnectionString);
        using (var engine = TestEngine.Of(Policies, People, builder => builder.UsePostgres(source)))
        {
            await engine.Administrator.AddMemberAsync(Bob, "/staff");
        }

        await using var command = source.CreateCommand($"SELECT count(*) FROM {EntriesTable}");
        Assert.Equal(1L, await command.ExecuteScalarAsync());
    }

    [Fact]
    public async Task A_commit_is_flushed_whatever_the_default()
    {
        using var engine = TestEngine.Of(Policies, People, builder => builder.UsePostgres($"{_database.ConnectionString};Options=-c synchronous_commit=off"));
        Execute("ALTER TABLE ponder.ponder_commits ADD flushing text DEFAULT current_setting('synchronous_commit')");
        await engine.Administrator.AddMemberAsync(Bob, "/staff");

        Assert.Equal("on", _database.Run("SELECT flushing FROM ponder.ponder_commits"));
    }

    [Fact]
    public void A_database_that_cannot_be_read_stops_the_start_and_no_password_is_shown()
    {
        var error = Assert.Throws<StoreException>(() => TestEngine.Of(Policies, configure: builder => builder.UsePostgres($"{_database.ConnectionString};Password=mistyped")));

        Assert.Contains("authentication failed", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("mistyped", error.ToString(), StringComparison.Ordinal);
    }

    [Fact]
    public void Bad_settings_are_refused_at_once()
    {
        Action<PostgresOptions>[] mistakes = [options => options.Schema = "", options => options.Schema = new('s', 64), options => options.MaxStaleness = TimeSpan.Zero];

        Assert.All(mistakes, mistake => Assert.Throws<ArgumentException>(() => new PonderBuilder().UsePostgres(_database.ConnectionString, mistake)));
    }

    protected override void Use(PonderBuilder builder) => builder.UsePostgres(_database.ConnectionString);

    protected override void Execute(string sql) => _database.Run(sql);

    protected override long Count(string rows) => (long)_database.Run($"SELECT count(*) FROM {rows}");

    protected override void RefuseVersion(int version) => Execute($"ALTER TABLE ponder.ponder_head ADD CHECK (version <> {version})");

    protected override void SetFormat(int format) => Execute($"UPDATE ponder.ponder_head SET format = {format}; DROP TABLE ponder.ponder_commits");

    protected override string Fingerprint() => (string)_database.Run($"""
        SELECT string_agg(line, ' ' ORDER BY line) FROM (
            SELECT xmin || head::text FROM ponder.ponder_head AS head
            UNION ALL SELECT xmin || entry::text FROM {EntriesTable} AS entry
            UNION ALL SELECT tablename::text FROM pg_tables WHERE schemaname = 'ponder') AS everything (line)
        """);
}
