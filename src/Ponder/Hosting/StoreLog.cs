using Microsoft.Extensions.Logging;

namespace Ponder.Hosting;

/// <summary>Log events 400 to 499: stores. An id never changes its meaning.</summary>
internal static partial class StoreLog
{
    [LoggerMessage(400, LogLevel.Information, "Opened {Store} at version {Version}")]
    public static partial void Opened(ILogger logger, string store, long version);

    [LoggerMessage(401, LogLevel.Warning, "Could not use {Store}; decisions go on from version {Version}")]
    public static partial void Failed(ILogger logger, string store, long version, Exception error);

    [LoggerMessage(402, LogLevel.Error, "Every request is denied, since {Store} has not been read for {MaxStaleness}")]
    public static partial void Stale(ILogger logger, string store, TimeSpan maxStaleness);

    [LoggerMessage(403, LogLevel.Error, "Every request is denied, since {Store} holds changes that this replica cannot apply")]
    public static partial void Behind(ILogger logger, string store, Exception error);

    [LoggerMessage(404, LogLevel.Information, "Up to date with {Store} again, at version {Version}")]
    public static partial void Recovered(ILogger logger, string store, long version);

    [LoggerMessage(405, LogLevel.Warning, "Read all of {Store} again, now at version {Version}: its history lacks this replica's version {Before}, which is too old or was lost in a restore")]
    public static partial void Reread(ILogger logger, string store, long version, long before);

    [LoggerMessage(406, LogLevel.Warning, "Not listening to {Store}; other replicas' changes are found by polling until that works again")]
    public static partial void NotListening(ILogger logger, string store, Exception error);
}
