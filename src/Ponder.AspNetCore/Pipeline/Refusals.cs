using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Ponder.AspNetCore.Calls;
using Ponder.AspNetCore.Subjects;
using Ponder.Compilation;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Answers a refused request. The reason goes to the log; the caller learns only the status.</summary>
internal sealed class Refusals(IOptions<PonderAspNetCoreOptions> options, ProblemBodies problems, ILoggerFactory loggers)
{
    private readonly ILogger _logger = loggers.CreateLogger(WebLog.Category);

    public bool HidesTargets { get; } = options.Value.DenyAsNotFound;

    public void Log(string? endpoint, AccessDeniedException? refusal)
    {
        if (refusal is { Decision.Step: DecisionStep.FilterFailed })
        {
            WebLog.Unfilterable(_logger, endpoint, refusal.Message);
        }
        else if (refusal is not null && _logger.IsEnabled(LogLevel.Debug))
        {
            WebLog.Refused(_logger, endpoint, refusal.Message);
        }
    }

    /// <summary>Answers before any of the application's code has run.</summary>
    public Task AnswerAsync(HttpContext http, GuardedCall? call, AuthorizationPolicy? policy = null)
    {
        Log(http.GetEndpoint()?.DisplayName, call?.Refusal);
        return WriteAsync(http, call is { LacksTarget: true }, policy);
    }

    /// <summary>Answers in place of a handler that has run, dropping whatever it set on the response.</summary>
    public Task ReplaceAsync(HttpContext http, AccessDeniedException refusal)
    {
        Log(http.GetEndpoint()?.DisplayName, refusal);
        if (http.Response.HasStarted || http.Response.BodyWriter is { CanGetUnflushedBytes: true, UnflushedBytes: > 0 })
        {
            // Ending it normally would pass a part of the answer off as the whole.
            WebLog.BrokenOff(_logger, http.GetEndpoint()?.DisplayName);
            http.Abort();
            return Task.CompletedTask;
        }

        http.Response.Clear();
        return WriteAsync(http, lacksTarget: false, policy: null);
    }

    private static async Task ChallengeAsync(HttpContext http, AuthorizationPolicy? policy)
    {
        if (policy is null && http.GetEndpoint()?.Metadata is { } metadata)
        {
            policy = await AuthorizationPolicy.CombineAsync(
                http.RequestServices.GetRequiredService<IAuthorizationPolicyProvider>(), metadata.GetOrderedMetadata<IAuthorizeData>(), metadata.GetOrderedMetadata<AuthorizationPolicy>());
        }

        http.Response.StatusCode = StatusCodes.Status401Unauthorized;
        if (policy is { AuthenticationSchemes.Count: > 0 })
        {
            foreach (var scheme in policy.AuthenticationSchemes)
            {
                await http.ChallengeAsync(scheme);
            }
        }
        else if (http.RequestServices.GetService<IAuthenticationSchemeProvider>() is { } schemes && await schemes.GetDefaultChallengeSchemeAsync() is not null)
        {
            await http.ChallengeAsync();
        }
    }

    private Task WriteAsync(HttpContext http, bool lacksTarget, AuthorizationPolicy? policy) => ClaimsMapping.IsSignedIn(http.User)
        ? problems.WriteAsync(http, isNotFound: lacksTarget || HidesTargets)
        : ChallengeAsync(http, policy);
}
