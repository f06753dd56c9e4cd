using System.Collections.Frozen;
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
    // Issuers choose claim types, so what is remembered about them is bounded.
    private const int MostRememberedTypes = 256;

    private readonly PonderAspNetCoreOptions _options;
    private readonly ILogger _logger;
    private readonly string[] _idClaims;
    private readonly DomainPath? _roleDomain;
    private FrozenDictionary<string, ClaimUse> _uses = FrozenDictionary<string, ClaimUse>.Empty;

    public ClaimsMapping(IOptions<PonderAspNetCoreOptions> options, ILoggerFactory loggers)
    {
        _options = options.Value;
        _logger = loggers.CreateLogger(WebLog.Category);
        _idClaims = [.. _options.IdClaims];
        _roleDomain = _options.RoleDomain is null ? null : DomainPath.Parse(_options.RoleDomain);
        if (_idClaims.Length == 0 || string.IsNullOrEmpty(_options.SubjectType) || _options.SubjectType.Contains(':'))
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
        using var draft = SubjectDraft.Rent();
        var isSignedIn = false;
        foreach (var identity in Listed(user?.Identities ?? []))
        {
            if (identity.IsAuthenticated)
            {
                isSignedIn = true;
                Read(identity, draft);
            }
        }

        if (draft.ToSubject(_options.SubjectType) is { } subject)
        {
            return _options.AdjustSubject is { } adjust ? adjust(subject, user!) : subject;
        }

        if (isSignedIn)
        {
            WebLog.NoSubjectId(_logger, _idClaims);
        }

        return null;
    }

    // They are lists unless a subclass says otherwise, and a span of one needs no enumerator.
    private static ReadOnlySpan<T> Listed<T>(IEnumerable<T> items) => items is List<T> list ? CollectionsMarshal.AsSpan(list) : items.ToArray();

    private void Read(ClaimsIdentity identity, SubjectDraft draft)
    {
        var (id, rank, isContested) = ((string?)null, int.MaxValue, false);
        foreach (var claim in Listed(identity.Claims))
        {
            var use = UseOf(claim.Type);
            if (use.IdRank >= 0 && use.IdRank <= rank)
            {
                isContested = use.IdRank == rank && (isContested || id != claim.Value);
                (id, rank) = (claim.Value, use.IdRank);
            }

            if (_roleDomain is { } roles && (use.IsRole || claim.Type == identity.RoleClaimType))
            {
                draft.AddDomain(roles, claim.Value);
            }

            foreach (var domain in use.Domains)
            {
                draft.AddDomain(domain, claim.Value);
            }

            if (use.Attribute is { } attribute)
            {
                draft.AddAttribute(attribute, claim);
            }
        }

        if (id is not null)
        {
            draft.AddId(id, isContested);
        }
    }

    private ClaimUse UseOf(string type)
    {
        var known = _uses;
        if (!known.TryGetValue(type, out var use))
        {
            use = FindUse(type);
            if (known.Count < MostRememberedTypes)
            {
                // What a race loses is found again by the next request.
                _uses = known.Append(new(type, use)).ToFrozenDictionary(StringComparer.Ordinal);
            }
        }

        return use;
    }

    private ClaimUse FindUse(string type)
    {
        var use = new ClaimUse(
            Array.IndexOf(_idClaims, type),
            IsRole: type is "role" or "roles" or ClaimTypes.Role,
            [.. _options.DomainClaims.Where(mapped => mapped.Claim == type).Select(mapped => mapped.Domain)],
            _options.AttributeClaims.Find(mapped => mapped.Claim == type));

        // A stray claim must not stand in for an attribute that the application maps from another.
        return _options.MapOtherClaims && use is { IdRank: < 0, IsRole: false, Attribute: null }
            && AttributeClaim.Untyped(type) is { } attribute && !_options.AttributeClaims.Exists(mapped => mapped.Key == attribute.Key)
                ? use with { Attribute = attribute }
                : use;
    }

    private sealed record ClaimUse(int IdRank, bool IsRole, DomainPath[] Domains, AttributeClaim? Attribute);
}
