using System.Security.Cryptography;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace Clinic;

/// <summary>Stands in for an identity provider. Its key is made at random on each machine, and is never read outside Development.</summary>
internal static class DevelopmentTokens
{
    private const string Issuer = "clinic-development";
    private const string Audience = "clinic";

    private static readonly Dictionary<string, Dictionary<string, object>> Staff = new()
    {
        ["dana"] = new() { ["role"] = "doctor" },
        ["drew"] = new() { ["role"] = "doctor" },
        ["lee"] = new() { ["role"] = "doctor" },
        ["nina"] = new() { ["role"] = "nurse", ["ward"] = "north" },
        ["sam"] = new() { ["role"] = "security" },
    };

    public static TokenValidationParameters Trust(IHostEnvironment environment) => new() { ValidIssuer = Issuer, ValidAudience = Audience, IssuerSigningKey = Key(environment) };

    /// <summary>Prints one user's token, or a <c>name=token</c> line for each. Returns the exit code.</summary>
    public static int Print(IHostEnvironment environment, string[] names)
    {
        if (!environment.IsDevelopment())
        {
            Console.Error.WriteLine("Tokens are issued only in the Development environment.");
            return 1;
        }

        if (names.Length > 1 || !names.All(Staff.ContainsKey))
        {
            Console.Error.WriteLine($"Usage: token [{string.Join(" | ", Staff.Keys)}]");
            return 2;
        }

        var signer = new SigningCredentials(Key(environment), SecurityAlgorithms.HmacSha256);
        Console.WriteLine(names is [var name] ? Issue(name, signer) : string.Join(Environment.NewLine, Staff.Keys.Select(user => $"{user}={Issue(user, signer)}")));
        return 0;
    }

    private static string Issue(string user, SigningCredentials signer) => new JsonWebTokenHandler { TokenLifetimeInMinutes = 8 * 60 }.CreateToken(new SecurityTokenDescriptor
    {
        Issuer = Issuer,
        Audience = Audience,
        Claims = new Dictionary<string, object>(Staff[user]) { ["sub"] = user },
        SigningCredentials = signer,
    });

    private static SymmetricSecurityKey Key(IHostEnvironment environment)
    {
        var path = Path.Combine(environment.ContentRootPath, "development.key");
        if (!File.Exists(path))
        {
            File.WriteAllBytes(path, RandomNumberGenerator.GetBytes(32));
        }

        return new(File.ReadAllBytes(path));
    }
}
