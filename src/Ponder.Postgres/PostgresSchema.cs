using Ponder.Administration.Storage;

namespace Ponder.Postgres;

/// <summary>Creates the tables on first use. Where they exist it writes nothing, so it then needs no right to create.</summary>
internal static class PostgresSchema
{
    // "Ponder" in ASCII.
    private const long CreationLock = 0x506F6E646572;

    public static async Task EnsureAsync(Session session, CancellationToken cancellationToken)
    {
        // Replicas that start together take turns, and each looks only once its turn has come.
        await session.ScalarAsync("SELECT pg_advisory_xact_lock($1)", [CreationLock], cancellationToken).ConfigureAwait(false);
        if (await ExistsAsync("pg_tables WHERE schemaname = $1 AND tablename = 'ponder_head'").ConfigureAwait(false))
        {
            return;
        }

        var schema = session.Database.Schema;
        if (!await ExistsAsync("pg_namespace WHERE nspname = $1").ConfigureAwait(false))
        {
            await session.ScalarAsync($"CREATE SCHEMA {schema}", [], cancellationToken).ConfigureAwait(false);
        }

        var tables = FormattableString.Invariant($"""
            CREATE TABLE {schema}.ponder_head (format integer NOT NULL, version bigint NOT NULL, stamp uuid NOT NULL, single boolean PRIMARY KEY DEFAULT true CHECK (single));
            CREATE TABLE {schema}.ponder_entries (key bytea PRIMARY KEY, version bigint NOT NULL, data bytea NOT NULL);
            CREATE INDEX ON {schema}.ponder_entries (version);
            CREATE TABLE {schema}.ponder_commits (version bigint PRIMARY KEY, stamp uuid NOT NULL, removals bytea[] NOT NULL);
            CREATE TABLE {schema}.ponder_timers (key bytea PRIMARY KEY, due bigint NOT NULL);
            INSERT INTO {schema}.ponder_head VALUES ({StoreFormat.Current}, 0, '{Guid.Empty}');
            """);
        await session.ScalarAsync(tables, [], cancellationToken).ConfigureAwait(false);
        await session.CommitAsync().ConfigureAwait(false);

        async Task<bool> ExistsAsync(string rows) =>
            await session.ScalarAsync($"SELECT EXISTS (SELECT FROM pg_catalog.{rows})", [session.Database.Options.Schema], cancellationToken).ConfigureAwait(false) is true;
    }
}
