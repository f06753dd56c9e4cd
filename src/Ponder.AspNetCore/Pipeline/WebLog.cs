using Microsoft.Extensions.Logging;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Log events 700 to 799: web requests. An id never changes its meaning.</summary>
internal static partial class WebLog
{
    public const string Category = "Ponder.AspNetCore";

    [LoggerMessage(700, LogLevel.Warning, "These endpoints have no authorization rule, so every request to them is denied: {Endpoints}")]
    public static partial void UnannotatedDenied(ILogger logger, List<string> endpoints);

    [LoggerMessage(701, LogLevel.Information, "These endpoints have no authorization rule, and DenyUnannotatedEndpoints is off: {Endpoints}")]
    public static partial void UnannotatedOpen(ILogger logger, List<string> endpoints);

    [LoggerMessage(702, LogLevel.Warning, "A signed-in user has no subject, and is denied everything: the claims {IdClaims} give no id, or several")]
    public static partial void NoSubjectId(ILogger logger, string[] idClaims);

    [LoggerMessage(703, LogLevel.Debug, "Refused {Endpoint}: {Reason}")]
    public static partial void Refused(ILogger logger, string? endpoint, string reason);

    [LoggerMessage(704, LogLevel.Warning, "Refused {Endpoint}, because a filter could not be applied: {Reason}")]
    public static partial void Unfilterable(ILogger logger, string? endpoint, string reason);

    [LoggerMessage(705, LogLevel.Warning, "Broke off the response of {Endpoint}, which was refused after it had begun")]
    public static partial void BrokenOff(ILogger logger, string? endpoint);

    [LoggerMessage(706, LogLevel.Warning, "No authentication scheme is registered, so guarded endpoints answer 401 unless other middleware sets the user: call AddAuthentication() and add one, such as AddJwtBearer()")]
    public static partial void NoAuthentication(ILogger logger);
}
