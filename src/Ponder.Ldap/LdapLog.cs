using Microsoft.Extensions.Logging;

namespace Ponder.Ldap;

/// <summary>Log events 500 to 599: the LDAP mirror. An id never changes its meaning.</summary>
internal static partial class LdapLog
{
    [LoggerMessage(500, LogLevel.Information, "Mirrored {Count} objects from {Source}")]
    public static partial void Mirrored(ILogger logger, int count, string source);

    [LoggerMessage(501, LogLevel.Warning, "Could not refresh from {Source}; the last good copy stays")]
    public static partial void RefreshFailed(ILogger logger, string source, Exception error);

    [LoggerMessage(502, LogLevel.Error, "Every request is denied, since {Source} has not been read for {MaxStaleness}")]
    public static partial void Stale(ILogger logger, string source, TimeSpan maxStaleness);

    [LoggerMessage(503, LogLevel.Warning, "Groups of {Source} form a cycle, so each has the members of all: {Groups}")]
    public static partial void Cycle(ILogger logger, string source, string groups);

    [LoggerMessage(504, LogLevel.Warning, "{Count} entries of {Source} have no id and are left out, among them {Example}")]
    public static partial void WithoutId(ILogger logger, int count, string source, string example);

    [LoggerMessage(505, LogLevel.Information, "The copy of {Source} is fresh again")]
    public static partial void Recovered(ILogger logger, string source);
}
