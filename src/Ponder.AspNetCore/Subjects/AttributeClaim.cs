using System.Globalization;
using System.Security.Claims;
using Ponder.Values;

namespace Ponder.AspNetCore.Subjects;

/// <summary>How the claims of one type become one attribute.</summary>
/// <param name="Claim">The claims' type.</param>
/// <param name="Name">The attribute's name.</param>
/// <param name="Parse">Reads a claim's text; if null, the claim's own value type says how.</param>
/// <param name="IsList">Whether even a single claim gives a collection.</param>
internal sealed record AttributeClaim(string Claim, string Name, Func<string, Value>? Parse, bool IsList)
{
    // The framework renames some of a token's claims to these URIs, and policies should not depend on whether it did.
    private static readonly Dictionary<string, string> TokenNames = new()
    {
        [ClaimTypes.Name] = "name",
        [ClaimTypes.Email] = "email",
        [ClaimTypes.GivenName] = "given_name",
        [ClaimTypes.Surname] = "family_name",
        [ClaimTypes.DateOfBirth] = "birthdate",
        [ClaimTypes.Gender] = "gender",
        [ClaimTypes.Country] = "country",
        [ClaimTypes.Upn] = "upn",
        ["http://schemas.microsoft.com/claims/authnmethodsreferences"] = "amr",
        ["http://schemas.microsoft.com/claims/authnclassreference"] = "acr",
        ["http://schemas.microsoft.com/identity/claims/scope"] = "scp",
        ["http://schemas.microsoft.com/identity/claims/tenantid"] = "tid",
        ["http://schemas.microsoft.com/identity/claims/objectidentifier"] = "oid",
    };

    public string Key { get; } = Names.Key(Name);

    /// <summary>The attribute that an unmapped claim gives; null for one that is about the token, or that no policy could name.</summary>
    public static AttributeClaim? Untyped(string claim)
    {
        var name = TokenNames.GetValueOrDefault(claim, claim);
        return name is "" or "exp" or "nbf" or "iat" or "jti" or "aud" or "nonce" || !name.All(letter => char.IsLetterOrDigit(letter) || letter == '_')
            ? null
            : new(claim, name, Parse: null, IsList: name is "amr" or "groups");
    }

    public static AttributeClaim Typed(string claim, string name, Type type)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        var element = type.IsArray ? type.GetElementType()! : type;
        Func<string, Value> parse = element switch
        {
            _ when element == typeof(string) => Value.Of,
            _ when element == typeof(bool) => Boolean,
            _ when ClrValues.IsInteger(element) => Integer,
            _ when element == typeof(decimal) || element == typeof(double) => Number,
            _ when element == typeof(Guid) => text => Guid.TryParse(text, out var guid) ? Value.Of(guid) : Value.Unknown,
            _ when element == typeof(DateOnly) => Date,
            _ when element == typeof(DateTimeOffset) => Instant,
            _ => throw new ArgumentException($"A claim cannot be read as {type.Name}: use text, a number, bool, Guid, DateOnly or DateTimeOffset, or an array of one."),
        };
        return new(claim, name, parse, type.IsArray);
    }

    public Value Read(Claim claim) => Parse?.Invoke(claim.Value) ?? claim.ValueType switch
    {
        ClaimValueTypes.String => Value.Of(claim.Value),
        ClaimValueTypes.Boolean => Boolean(claim.Value),
        ClaimValueTypes.Integer or ClaimValueTypes.Integer32 or ClaimValueTypes.Integer64 => Integer(claim.Value),
        ClaimValueTypes.Double or ClaimValueTypes.UInteger32 or ClaimValueTypes.UInteger64 => Number(claim.Value),
        ClaimValueTypes.Date => Date(claim.Value),
        ClaimValueTypes.DateTime => Instant(claim.Value),
        "JSON" or "JSON_ARRAY" => JsonData.Parse(claim.Value),
        "JSON_NULL" => Value.Null,
        _ => Value.Of(claim.Value),
    };

    /// <summary>The attribute once a further claim of this type has been read.</summary>
    public Value Add(in Value known, in Value next) =>
        known.Kind == ValueKind.List ? Value.OfList([.. known.ToArray(), next])
        : known.Equals(next) ? known
        : Parse is null ? Value.OfList(known, next)
        : Value.Unknown;

    private static Value Boolean(string text) => bool.TryParse(text, out var truth) ? Value.Of(truth) : Value.Unknown;

    private static Value Integer(string text) =>
        long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) ? Value.OfInteger(number) : Value.Unknown;

    private static Value Number(string text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? Value.Of(number) : Value.Unknown;

    private static Value Date(string text) =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? Value.Of(date) : Value.Unknown;

    private static Value Instant(string text) =>
        DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var instant) ? Value.Of(instant) : Value.Unknown;
}
