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

    /// <summary>The request of a user who is no nurse, but whom the even versions of the policies permit.</summary>
    public byte[] Relief => RequestOf(0, "shift0");

    public TokenValidationParameters Trust => new() { ValidIssuer = Issuer, ValidAudience = Issuer, IssuerSigningKey = _key };

    private Exchange ExchangeOf(int number)
    {
        var isNurse = number % 10 != 0;
        return new(RequestOf(number, isNurse ? "nurse" : "clerk"), isNurse ? Encoding.ASCII.GetBytes($$"""{"id":{{number}},"reader":"user{{number}}"}""") : null);
    }

    private byte[] RequestOf(int number, string role)
    {
        var token = new JsonWebTokenHandler().CreateToken(new SecurityTokenDescriptor
        {
            Issuer = Issuer,
            Audience = Issuer,
            Claims = new Dictionary<string, object> { ["sub"] = $"user{number}", ["role"] = role, ["ward"] = "north" },
            SigningCredentials = new(_key, SecurityAlgorithms.HmacSha256),
        });
        return Encoding.ASCII.GetBytes($"GET /records/{number} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer {token}\r\n\r\n");
    }
}
