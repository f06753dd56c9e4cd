using System.Security.Cryptography;
using System.Text;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Ponder.LoadRun;

/// <summary>One user's request, and the body that is due; null if it must be denied.</summary>
internal sealed record Exchange(byte[] Request, byte[]? Body);

/// <summary>The callers, each with a signed token. One in ten lacks the role.</summary>
internal sealed class Users
{
    private const string Issuer = "load-run";

    private readonly SymmetricSecurityKey _key = new(RandomNumberGenerator.GetBytes(32));

    public Users() => Exchanges = [.. Enumerable.Range(1, 100).Select(ExchangeOf)];

    public Exchange[] Exchanges { get; }

    public TokenValidationParameters Trust => new() { ValidIssuer = Issuer, ValidAudience = Issuer, IssuerSigningKey = _key };

    private Exchange ExchangeOf(int number)
    {
        var isNurse = number % 10 != 0;
        var token = new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
        {
            Issuer = Issuer,
            Audience = Issuer,
            Claims = new Dictionary<string, object> { ["sub"] = $"user{number}", ["role"] = isNurse ? "nurse" : "clerk", ["ward"] = "north" },
            SigningCredentials = new(_key, SecurityAlgorithms.HmacSha256),
        });
        return new(
            Encoding.ASCII.GetBytes($"GET /records/{number} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {token}\r\n\r\n"),
            isNurse ? Encoding.ASCII.GetBytes($$"""{"id":{{number}},"reader":"user{{number}}"}""") : null);
    }
}
