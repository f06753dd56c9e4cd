using System.Collections.Frozen;
using System.Security.Claims;
using Ponder.Values;

namespace Ponder.AspNetCore.Subjects;

/// <summary>What the claims of one type give a subject. The rank is its place among the id claims, or -1.</summary>
internal sealed record ClaimUse(int IdRank, bool IsRole, DomainPath[] Domains, AttributeClaim? Attribute);

/// <summary>Works out from the options what each type of claim is for, and remembers it.</summary>
internal sealed class ClaimUses(PonderAspNetCoreOptions options)
{
    // Issuers choose claim types, so what is remembered about them is bounded.
    private const int MostRememberedTypes = 256;

    private static readonly string[] RoleClaims = ["role", "roles", ClaimTypes.Role];

    private readonly ulong _placingLengths = options.IdClaims.Concat(RoleClaims).Concat(options.DomainClaims.Select(mapped => mapped.Claim))
        .Aggregate(0UL, (lengths, type) => lengths | BitOf(type));

    private FrozenDictionary<string, ClaimUse> _known = FrozenDictionary<string, ClaimUse>.Empty;

    public string[] IdClaims { get; } = [.. options.IdClaims];

    /// <summary>The use of a type that gives an id or a domain. Most others are told by their length alone, and give null.</summary>
    public ClaimUse? OfPlacing(string type) => (_placingLengths & BitOf(type)) == 0 ? null : Of(type);

    public ClaimUse Of(string type)
    {
        var known = _known;
        if (!known.TryGetValue(type, out var use))
        {
            use = Find(type);
            if (known.Count < MostRememberedTypes)
            {
                // What a race loses is found again by the next request.
                _known = known.Append(new(type, use)).ToFrozenDictionary(StringComparer.Ordinal);
            }
        }

        return use;
    }

    private static ulong BitOf(string type) => 1UL << (type.Length % 64);

    private ClaimUse Find(string type)
    {
        var use = new ClaimUse(
            Array.IndexOf(IdClaims, type),
            IsRole: RoleClaims.Contains(type),
            [.. options.DomainClaims.Where(mapped => mapped.Claim == type).Select(mapped => mapped.Domain)],
            options.AttributeClaims.Find(mapped => mapped.Claim == type));

        // A stray claim must not stand in for an attribute that the application maps from another.
        return options.MapOtherClaims && use is { IdRank: < 0, IsRole: false, Attribute: null }
            && AttributeClaim.Untyped(type) is { } attribute && !options.AttributeClaims.Exists(mapped => mapped.Key == attribute.Key)
                ? use with { Attribute = attribute }
                : use;
    }
}
