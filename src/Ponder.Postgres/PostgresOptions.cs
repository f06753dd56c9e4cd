namespace Ponder;

/// <summary>The settings of a PostgreSQL store.</summary>
public sealed class PostgresOptions
{
    /// <summary>The schema that holds the tables; the default is <c>ponder</c>. Engines share their state when they share a database and a schema.</summary>
    public string Schema { get; set; } = "ponder";

    /// <summary>
    /// How long decisions go on from the last state while the database cannot be read. After that every request is denied, until it can.
    /// The default is 30 seconds, and the least is 100 ms. With <see cref="Timeout.InfiniteTimeSpan"/>, a replica that is cut off honours revoked rights without limit.
    /// </summary>
    public TimeSpan MaxStaleness { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>How many of the latest changes a replica can catch up on without reading everything again.</summary>
    internal int History { get; set; } = 10_000;

    /// <summary>How long a question that takes the server no time may go unanswered before its connection counts as dead.</summary>
    internal int ProbeSeconds { get; set; } = 5;

    internal void Validate()
    {
        // PostgreSQL cuts a longer name short without a word, which could join two engines' states.
        if (string.IsNullOrEmpty(Schema) || Schema.Contains('\0') || System.Text.Encoding.UTF8.GetByteCount(Schema) > 63)
        {
            throw new ArgumentException($"{nameof(Schema)} must be a name of 1 to 63 bytes.");
        }

        if (MaxStaleness < TimeSpan.FromMilliseconds(100) && MaxStaleness != Timeout.InfiniteTimeSpan)
        {
            throw new ArgumentException($"{nameof(MaxStaleness)} must be at least 100 ms, or Timeout.InfiniteTimeSpan.");
        }
    }
}
