using System.Runtime.InteropServices;
using System.Security.Claims;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;
using Ponder.AspNetCore.Pipeline;
using Ponder.Values;

namespace Ponder.AspNetCore.Subjects;

/// <summary>Turns a signed-in user into a subject. It reads the claims of authenticated identities, and nothing else of the request.</summary>
internal sealed class ClaimsMapping
{
    private readonly PonderAspNetCoreOptions _options;
    private readonly ILogger _logger;
    private readonly ClaimUses _uses;
    private readonly DomainPath? _roleDomain;

    public ClaimsMapping(IOptions<PonderAspNetCoreOptions> options, ILoggerFactory loggers)
    {
        _options = options.Value;
        _logger = loggers.CreateLogger(WebLog.Category);
        _uses = new(_options);
        _roleDomain = _options.RoleDomain is null ? null : DomainPath.Parse(_options.RoleDomain);
        if (_uses.IdClaims.Length == 0 || string.IsNullOrEmpty(_options.SubjectType) || _options.SubjectType.Contains(':'))
        {
            throw new InvalidOperationException("PonderAspNetCoreOptions needs at least one of IdClaims, and a SubjectType that is not empty and holds no colon.");
        }
    }

    /// <summary>The domains under which claims can put a user.</summary>
    public IEnumerable<DomainPath> Domains => _options.DomainClaims.Select(mapped => mapped.Domain).Concat(_roleDomain is { } roles ? [roles] : []);

    public static bool IsSignedIn(ClaimsPrincipal? user) => user?.Identities.Any(identity => identity.IsAuthenticated) == true;

    /// <summary>The user's subject; null if nobody is signed in, or the claims do not name exactly one id.</summary>
    public PonderObject? SubjectOf(ClaimsPrincipal? user)
    {
        var draft = default(SubjectDraft);
        foreach (var identity in Listed(user?.Identities ?? []))
        {
            if (identity.IsAuthenticated)
            {
                Read(identity, ref draft);
            }
        }

        if (draft.ToSubject(_options.SubjectType, _uses) is { } subject)
        {
            return _options.AdjustSubject is { } adjust ? adjust(subject, user!) : subject;
        }

        if (draft.HasIdentity)
        {
            WebLog.NoSubjectId(_logger, _uses.IdClaims);
        }

        return null;
    }

    // They are a list unless a subclass says otherwise, and a span of one needs no enumerator.
    private static ReadOnlySpan<ClaimsIdentity> Listed(IEnumerable<ClaimsIdentity> identities) =>
        identities is List<ClaimsIdentity> list ? CollectionsMarshal.AsSpan(list) : identities.ToArray();

    private void Read(ClaimsIdentity identity, ref SubjectDraft draft)
    {
        var (id, rank, isContested) = ((string?)null, int.MaxValue, false);
        var (claims, roleType) = (identity.Claims.ToArray(), identity.RoleClaimType);
        draft.AddIdentity(claims);
        foreach (var claim in claims)
        {
            var use = _uses.OfPlacing(claim.Type);
            if (_roleDomain is { } roles && (use is { IsRole: true } || claim.Type == roleType))
            {
                draft.AddDomain(roles, claim.Value);
            }

            if (use is null)
            {
                continue;
            }

            if (use.IdRank >= 0 && use.IdRank <= rank)
            {
                isContested = use.IdRank == rank && (isContested || id != claim.Value);
                (id, rank) = (claim.Value, use.IdRank);
            }

            foreach (var domain in use.Domains)
            {
                draft.AddDomain(domain, claim.Value);
            }
        }

        if (id is not null)
        {
            draft.AddId(id, isContested);
        }
    }
}
