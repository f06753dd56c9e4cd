using System.Net;
using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;

namespace Ponder.LoadRun;

internal static class Servers
{
    /// <summary>The same endpoint and authentication: under Ponder if there are policies, and else under <c>RequireRole</c> with nothing of Ponder.</summary>
    public static async Task<WebApplication> StartAsync(Users users, PolicyFile? policies)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Services.AddRouting().AddAuthorization().AddAuthentication().AddJwtBearer(bearer => bearer.TokenValidationParameters = users.Trust);
        if (policies is not null)
        {
            builder.Services.AddPonder(policies.Path)
                .Configure(options => (options.ReloadInterval, options.TimeProvider) = (PolicyFile.PollInterval, policies.Timers))
                .AddAspNetCore();
        }

        var app = builder.Build();
        var endpoint = app.MapGet("/records/{id}", (int id, ClaimsPrincipal user) => new Answer(id, user.FindFirstValue(ClaimTypes.NameIdentifier)));
        if (policies is null)
        {
            endpoint.RequireAuthorization(policy => policy.RequireRole("nurse"));
        }
        else
        {
            app.UsePonder();
            endpoint.RequirePonder("read", "Record:{id}", "/records");
        }

        await app.StartAsync();
        return app;
    }

    private sealed record Answer(int Id, string? Reader);
}
