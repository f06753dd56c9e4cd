using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Microsoft.Extensions.Options;
using Ponder.AspNetCore.Tests.Support;

namespace Ponder.AspNetCore.Tests;

public sealed class PipelineTests
{
    private const string Open = "inst auth+ all { subject /roles/doctor; target /; action *; }";

    [Fact]
    public async Task Without_the_middleware_the_host_does_not_start()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => Site.StartAsync(WithPonder(), app => app.MapGet("/", () => "in").RequirePonder("read")));
        Assert.Contains("app.UsePonder()", error.Message);
    }

    [Theory]
    [InlineData(true, "200 in")]
    [InlineData(false, "401")]
    public async Task Without_an_authentication_scheme_the_log_says_why_nobody_gets_in(bool hasSchemes, string answer)
    {
        var builder = WithPonder();
        if (!hasSchemes)
        {
            builder.Services.RemoveAll<IConfigureOptions<AuthenticationOptions>>();
        }

        await using var site = await Site.StartAsync(builder, app =>
        {
            app.UsePonder();
            app.MapGet("/", () => "in").RequirePonder("read");
        });

        Assert.Equal(answer, await site.AskAsync("/", "dan doctor"));
        Assert.Equal(!hasSchemes, site.Log.Any(record => record.Id.Id == 706));
    }

    [Fact]
    public async Task Without_the_services_the_middleware_is_refused()
    {
        var builder = Site.Builder();
        builder.Services.AddPonder().AddPolicyText(Open);
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => Site.StartAsync(builder, app => app.UsePonder()));
        Assert.Contains("AddAspNetCore()", error.Message);
    }

    [Fact]
    public async Task Without_either_a_convention_stops_the_host_and_an_attribute_fails_the_request()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => Site.StartAsync(Site.Builder(), app => app.MapGet("/", () => "in").RequirePonder("read")));
        Assert.Contains("AddAspNetCore()", error.Message);

        await using var site = await Site.StartAsync(Site.Builder(), app => app.MapGet("/", [RequirePonder("read")] () => "in"));
        Assert.Equal("500", await site.AskAsync("/", "dan doctor"));
        Assert.Contains(site.Log, record => record.Exception?.Message.Contains("AddAspNetCore()") == true);
    }

    [Theory]
    [InlineData("routing authentication authorization ponder", "200 in")]
    [InlineData("ponder", "200 in")]
    [InlineData("ponder routing authentication authorization", "500")]
    [InlineData("routing ponder authentication authorization", "500")]
    [InlineData("routing authentication ponder authorization", "500")]
    [InlineData("authentication authorization routing ponder", "500")]
    [InlineData("authentication authorization ponder routing", "500")]
    [InlineData("routing authentication authorization endpoints ponder", "500")]
    [InlineData("routing authentication authorization branch", "500")]
    [InlineData("routing authorization authentication ponder", "401")]
    public async Task Middleware_out_of_order_lets_nobody_in(string order, string expected)
    {
        await using var site = await Site.StartAsync(WithPonder(web => web.DenyUnannotatedEndpoints = true), app =>
        {
            foreach (var step in order.Split(' '))
            {
                _ = step switch
                {
                    "routing" => app.UseRouting(),
                    "authentication" => app.UseAuthentication(),
                    "authorization" => app.UseAuthorization(),
                    "endpoints" => app.UseEndpoints(_ => { }),
                    "branch" => app.Map("/elsewhere", (IApplicationBuilder branch) => branch.UsePonder()),
                    _ => app.UsePonder(),
                };
            }

            app.MapGet("/handler", () => "in").RequirePonder("read");
            app.MapGet("/plain", http => http.Response.WriteAsync("in")).RequirePonder("read");
            app.MapGet("/forgotten", () => "in");
        });

        Assert.Equal(expected, await site.AskAsync("/handler", "dan doctor"));
        Assert.Equal(expected, await site.AskAsync("/plain", "dan doctor"));
        Assert.InRange((await site.SendAsync("/plain", "eve")).Status, 401, 500);
        Assert.InRange((await site.SendAsync("/forgotten", "dan doctor")).Status, 401, 500);
    }

    [Fact]
    public async Task The_fallback_denies_and_lists_what_nobody_annotated()
    {
        await using var site = await Site.StartAsync(Open, MapKinds, web => web.DenyUnannotatedEndpoints = true);
        Assert.Equal("403", await site.AskAsync("/forgotten", "dan doctor"));
        Assert.Equal("401", await site.AskAsync("/forgotten", null));
        Assert.Equal("500", await site.AskAsync("/shortcut", "dan doctor"));
        Assert.Equal("200 in", await site.AskAsync("/public", null));
        Assert.Equal("200 in", await site.AskAsync("/role", "dan doctor"));
        Assert.Equal("404", await site.AskAsync("/nothing", null));
        Assert.Equal("405", await site.AskAsync("POST /public", null));
        Assert.EndsWith("denied: HTTP: GET /forgotten, HTTP: GET /shortcut", Assert.Single(site.Log, record => record.Id.Id == 700).Message);
    }

    [Fact]
    public async Task Error_pages_that_run_the_pipeline_again_work()
    {
        await using var site = await Site.StartAsync(WithPonder(), app =>
        {
            app.UseExceptionHandler("/error").UseStatusCodePagesWithReExecute("/error").UsePonder();
            app.MapGet("/error", () => $"sorry, {CurrentSubject.Value}");
            app.MapGet("/broken", string () => throw new FormatException()).RequirePonder("read");
        });

        Assert.Equal("sorry, User:dan", (await site.SendAsync("/nothing", "dan doctor")).Body);
        Assert.Equal("sorry, User:dan", (await site.SendAsync("/broken", "dan doctor")).Body);
        Assert.Equal("Permit dan read Endpoint:/broken", await site.StopAndListReportsAsync());
    }

    [Fact]
    public async Task Without_the_fallback_they_are_open_and_still_listed()
    {
        await using var site = await Site.StartAsync(Open, MapKinds);
        Assert.Equal("200 in", await site.AskAsync("/forgotten", null));
        Assert.Contains("/forgotten", Assert.Single(site.Log, record => record.Id.Id == 701).Message);
    }

    [Fact]
    public async Task It_stands_beside_the_frameworks_own_rules()
    {
        await using var site = await Site.StartAsync(Open, app =>
        {
            var group = app.MapGroup("").RequirePonder("read");
            group.MapGet("/both", () => "in").RequireAuthorization(policy => policy.RequireClaim("mfa"));
            group.MapGet("/public", [AllowAnonymous] () => "in");
        });

        Assert.Equal("200 in", await site.AskAsync("/both", "dan doctor mfa=1"));
        Assert.Equal("403", await site.AskAsync("/both", "dan doctor"));
        Assert.Equal("403", await site.AskAsync("/both", "eve mfa=1"));
        Assert.Equal("200 in", await site.AskAsync("/public", null));
    }

    [Fact]
    public async Task A_wider_AllowAnonymous_cannot_silently_switch_a_requirement_off()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(
            () => Site.StartAsync(Open, app => app.MapGroup("").AllowAnonymous().MapGet("/", () => "in").RequirePonder("read")));
        Assert.Contains("a wider AllowAnonymous", error.Message);
    }

    [Fact]
    public async Task A_handler_that_grants_everything_does_not_outvote_a_denial()
    {
        await using var site = await Site.StartAsync(
            Open, app => app.MapGet("/", () => "in").RequirePonder("read"), more: ponder => ponder.Services.AddSingleton<IAuthorizationHandler, Yes>());
        Assert.Equal("403", await site.AskAsync("/", "eve"));
    }

    [Theory]
    [InlineData("Doc", null, "does not name a target")]
    [InlineData("Doc:{missing}", null, "neither a route value nor a bound argument")]
    [InlineData("Doc:x-{id}", null, "mixes text and placeholders")]
    [InlineData("Doc:{id}", "docs", "is not a domain path")]
    [InlineData(null, "/docs", "needs a target")]
    [InlineData("Chart:{id}", "/docs", "leave the domain out")]
    [InlineData("Version:{id}", null, "call AddTargetResolver<Version, string>")]
    [InlineData("chart:{id}", null, "write Chart")]
    [InlineData("Memo:{id}", null, "write Paper")]
    [InlineData("IFiled:{id}", null, "write Paper")]
    [InlineData("Uri:{id}", null, "call Describe<Uri>")]
    public async Task A_target_that_cannot_work_stops_the_host(string? target, string? domain, string expected)
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => Site.StartAsync(
            Open,
            app => app.MapGet("/{id}", () => "in").RequirePonder("read", target, domain),
            more: ponder => ponder.Describe<Version>(version => version.Major, "/versions").Describe<Paper>(paper => paper.Id, "/papers").AddTargetResolver<Uri, string>((_, _, _) => default)));
        Assert.Contains(expected, error.Message);
        Assert.Contains("'/{id}'", error.Message);
    }

    private static WebApplicationBuilder WithPonder(Action<PonderAspNetCoreOptions>? options = null)
    {
        var builder = Site.Builder();
        builder.Services.AddPonder().AddPolicyText(Open).AddAspNetCore(options);
        return builder;
    }

    private static void MapKinds(WebApplication app)
    {
        app.MapGet("/forgotten", () => "in");
        app.MapGet("/shortcut", () => "in").ShortCircuit();
        app.MapGet("/public", () => "in").AllowAnonymous();
        app.MapGet("/role", () => "in").RequireAuthorization(policy => policy.RequireClaim("role", "doctor"));
    }

    private interface IFiled;

    private record Paper(int Id) : IFiled;

    private sealed record Memo() : Paper(1);

    private sealed class Yes : IAuthorizationHandler
    {
        public Task HandleAsync(AuthorizationHandlerContext context)
        {
            context.PendingRequirements.ToList().ForEach(context.Succeed);
            return Task.CompletedTask;
        }
    }
}
