using Npgsql;
using Ponder.Tests.Shared;

[assembly: AssemblyFixture(typeof(PostgresServer))]

namespace Ponder.Storage.Tests;

/// <summary>A database of one test's own. Making one skips the test where PostgreSQL is not installed.</summary>
internal sealed class TestDatabase
{
    public TestDatabase(PostgresServer server)
    {
        Assert.SkipUnless(PostgresServer.IsInstalled, PostgresServer.NotInstalled);
        ConnectionString = server.CreateDatabase();
    }

    public string ConnectionString { get; }

    public string Through(Relay relay) => new NpgsqlConnectionStringBuilder(ConnectionString) { Port = relay.Port, CancellationTimeout = -1 }.ToString();

    public object Run(string sql)
    {
        using var connection = new NpgsqlConnection(ConnectionString + ";Pooling=false");
        connection.Open();
        using var command = new NpgsqlCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
