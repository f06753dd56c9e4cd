using Microsoft.Extensions.Logging;

namespace Ponder.Obligations;

/// <summary>Log events 300 to 399: obligations. An id never changes its meaning.</summary>
internal static partial class ObligationLog
{
    [LoggerMessage(300, LogLevel.Error, "Obligation {Obligation} failed: {Subject} could not '{Action}' on {On}. {Reason}")]
    public static partial void Failed(ILogger logger, string obligation, string subject, string action, string on, string reason, Exception? error);

    [LoggerMessage(301, LogLevel.Information, "Obligation {Obligation} ran its catch: {Subject} could not '{Action}' on {On}. {Reason}")]
    public static partial void Caught(ILogger logger, string obligation, string subject, string action, string on, string reason, Exception? error);

    [LoggerMessage(302, LogLevel.Warning, "Obligation {Obligation} fired, but {Reason}, so it did nothing there ({Total} times so far)")]
    public static partial void Idle(ILogger logger, string obligation, string reason, long total);

    [LoggerMessage(303, LogLevel.Warning, "Obligation {Obligation} has dropped {Total} {What}")]
    public static partial void Dropped(ILogger logger, string obligation, long total, string what);

    [LoggerMessage(304, LogLevel.Error, "Obligations set each other off past the depth limit, and the last was not run: {Loop} ({Total} times so far)")]
    public static partial void Looped(ILogger logger, Cause loop, long total);

    [LoggerMessage(305, LogLevel.Error, "A firing of obligation {Obligation} could not be run")]
    public static partial void Broke(ILogger logger, string obligation, Exception error);

    [LoggerMessage(306, LogLevel.Error, "Obligation {Obligation} skipped its timer's occurrence at {Due:O}, since it could not be settled which replica has it")]
    public static partial void ClaimFailed(ILogger logger, string obligation, DateTimeOffset due, Exception error);
}
