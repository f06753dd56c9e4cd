using Npgsql;
using Ponder.Obligations;
using Ponder.Postgres;

namespace Ponder;

/// <summary>Keeps an engine's changes in PostgreSQL.</summary>
public static class PonderPostgresExtensions
{
    /// <summary>
    /// Keeps all changes made at run time in PostgreSQL, and shares them with every replica that uses the same database and schema.
    /// The tables are created on first use. If the database cannot be read, the engine does not start.
    /// </summary>
    /// <param name="builder">The engine's builder.</param>
    /// <param name="connectionString">An Npgsql connection string, for the primary server.</param>
    /// <param name="configure">Changes the store's settings.</param>
    /// <exception cref="InvalidOperationException">The engine has a store already.</exception>
    public static PonderBuilder UsePostgres(this PonderBuilder builder, string connectionString, Action<PostgresOptions>? configure = null)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(connectionString);
        return Use(builder, options => new(NpgsqlDataSource.Create(connectionString), ownsSource: true, options), configure);
    }

    /// <inheritdoc cref="UsePostgres(PonderBuilder, string, Action{PostgresOptions})"/>
    /// <param name="builder">The engine's builder.</param>
    /// <param name="dataSource">Connects to the primary server. The engine keeps one of its connections for listening, and does not dispose of it.</param>
    /// <param name="configure">Changes the store's settings.</param>
    public static PonderBuilder UsePostgres(this PonderBuilder builder, NpgsqlDataSource dataSource, Action<PostgresOptions>? configure = null)
    {
        ArgumentNullException.ThrowIfNull(dataSource);
        return Use(builder, options => new(dataSource, ownsSource: false, options), configure);
    }

    private static PonderBuilder Use(PonderBuilder builder, Func<PostgresOptions, Database> connect, Action<PostgresOptions>? configure)
    {
        ArgumentNullException.ThrowIfNull(builder);
        var options = new PostgresOptions();
        configure?.Invoke(options);
        options.Validate();
        builder.Recipe.UseStore(_ => new PostgresStore(connect(options)));
        builder.Recipe.TimerArbiter = engine => (ITimerArbiter)engine.Keeper.Store!;
        return builder;
    }
}
