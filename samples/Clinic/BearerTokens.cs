namespace Clinic;

internal static class BearerTokens
{
    private const string Section = "Authentication:Schemes:Bearer";

    /// <summary>In Development, trusts the tokens that this program issues. Anywhere else, trusts only the configured authority, and says so if there is none.</summary>
    public static bool TryAddBearerTokens(this WebApplicationBuilder builder)
    {
        if (builder.Environment.IsDevelopment())
        {
            var trust = DevelopmentTokens.Trust(builder.Environment);
            builder.Services.AddAuthentication().AddJwtBearer(bearer => bearer.TokenValidationParameters = trust);
            return true;
        }

        if (string.IsNullOrEmpty(builder.Configuration[$"{Section}:Authority"]) || string.IsNullOrEmpty(builder.Configuration[$"{Section}:ValidAudience"]))
        {
            Console.Error.WriteLine($"Outside Development, set {Section}:Authority and {Section}:ValidAudience.");
            return false;
        }

        builder.Services.AddAuthentication().AddJwtBearer();
        return true;
    }
}
