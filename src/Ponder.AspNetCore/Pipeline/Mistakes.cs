namespace Ponder.AspNetCore.Pipeline;

/// <summary>The errors for an application that is put together wrongly. Each says what to change.</summary>
internal static class Mistakes
{
    private const string Order = "Call app.UsePonder() after UseRouting, UseAuthentication and UseAuthorization, where you call those, and before UseEndpoints.";

    public static InvalidOperationException NoAdapter() => new("UsePonder and RequirePonder need their services: call builder.Services.AddPonder(...).AddAspNetCore().");

    public static InvalidOperationException NoMiddleware() => new($"AddAspNetCore was called, and UsePonder was not. {Order}");

    public static InvalidOperationException OutOfOrder(string? endpoint) => new($"The request for '{endpoint}' did not pass authorization and then Ponder's middleware. {Order}");

    public static InvalidOperationException NotAsked(string? endpoint) => new(
        $"Authorization has not asked Ponder about '{endpoint}'. {Order} A custom IAuthorizationPolicyProvider must hand the names that it does not know to the default one.");

    public static InvalidOperationException BadRequirement(RequirePonderAttribute requirement, string? endpoint, string problem) => new($"{requirement} on '{endpoint}': {problem}");
}
