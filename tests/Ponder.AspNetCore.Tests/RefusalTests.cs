using System.Security.Claims;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Authorization.Policy;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.DependencyInjection;
using Ponder.AspNetCore.Tests.Support;

namespace Ponder.AspNetCore.Tests;

public sealed class RefusalTests
{
    [Theory]
    [InlineData("/charts/2")]
    [InlineData("/order?dose=101")]
    [InlineData("/demand")]
    public async Task Nobody_is_challenged_and_a_user_gets_problem_details_that_name_no_policy(string path)
    {
        await using var site = await Site.StartAsync(Charts.Policies + "inst auth- hidden { subject /; target /charts/B; action read; }", Map);
        var anonymous = await site.SendAsync(path, null);
        Assert.Equal(401, anonymous.Status);
        Assert.Contains("WWW-Authenticate: X-Staff", anonymous.Headers);

        var denied = await site.SendAsync(path, "ann nurse");
        Assert.Equal("{'type':'https://tools.ietf.org/html/rfc9110#section-15.5.4','title':'Forbidden','status':403}", denied.Body);
        Assert.Equal(403, denied.Status);
        Assert.Contains("application/problem+json", denied.Headers);
        Assert.DoesNotContain(Charts.Secret, denied.Headers);
    }

    [Fact]
    public async Task The_applications_problem_details_service_writes_each_refusal()
    {
        await using var site = await Site.StartAsync(Charts.Policies, Map, more: ponder => ponder.Services.AddProblemDetails(options =>
            options.CustomizeProblemDetails = problem => problem.ProblemDetails.Instance = problem.HttpContext.Request.Path));

        Assert.Contains("'status':403,'instance':'/charts/2'", (await site.SendAsync("/charts/2", "ann nurse")).Body);
        Assert.Contains("'status':403,'instance':'/demand'", (await site.SendAsync("/demand", "ann nurse")).Body);
        Assert.Contains("'status':404,'instance':'/charts/9'", (await site.SendAsync("/charts/9", "ann nurse")).Body);
    }

    [Theory]
    [InlineData("/charts/2", 403)]
    [InlineData("/charts/9", 404)]
    public async Task Without_that_service_a_refusal_is_what_the_framework_would_write_with_the_applications_json_options(string path, int status)
    {
        await using var site = await Site.StartAsync(
            Charts.Policies,
            app =>
            {
                Map(app);
                app.MapGet("/problem", () => TypedResults.Problem(statusCode: status));
            },
            more: ponder => ponder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.WriteIndented = true));

        var expected = await site.SendAsync("/problem", null);
        Assert.Contains('\n', expected.Body);
        Assert.Equal("403", await site.AskAsync("/demand", "ann nurse"));
        var refused = await site.SendAsync(path, "ann nurse");
        Assert.Equal((status, expected.Body), (refused.Status, refused.Body));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task What_the_applications_serializer_adds_to_one_refusal_is_not_repeated_in_the_next(bool byConverter)
    {
        var count = 0;
        await using var site = await Site.StartAsync(Charts.Policies, Map, more: ponder => ponder.Services.ConfigureHttpJsonOptions(json =>
        {
            if (byConverter)
            {
                json.SerializerOptions.Converters.Add(new Numbered(() => $"refusal {++count}"));
                return;
            }

            json.SerializerOptions.TypeInfoResolver = json.SerializerOptions.TypeInfoResolver.WithAddedModifier(info =>
            {
                if (info.Type == typeof(ProblemDetails))
                {
                    info.OnSerializing = problem => ((ProblemDetails)problem).Detail = $"refusal {++count}";
                }
            });
        }));

        Assert.Contains("refusal 1", (await site.SendAsync("/charts/2", "ann nurse")).Body);
        Assert.Contains("refusal 2", (await site.SendAsync("/charts/2", "bea nurse")).Body);
    }

    [Theory]
    [InlineData("/plain/demand")]
    [InlineData("/charts/demand")]
    public async Task An_exception_filter_that_shows_messages_never_gets_a_denial(string request)
    {
        await using var site = await Site.StartAsync(
            Charts.Policies,
            app => app.MapDefaultControllerRoute(),
            more: ponder => Site.AddControllers(ponder.Services.Configure<MvcOptions>(mvc => mvc.Filters.Add(new ShowsMessages())), typeof(PlainController), typeof(ChartsController)));

        Assert.Equal("403", await site.AskAsync(request, "ann nurse"));
        Assert.Equal("401", await site.AskAsync(request, null));
    }

    [Fact]
    public async Task A_missing_target_is_not_found_and_nothing_is_loaded_for_nobody()
    {
        await using var site = await Site.StartAsync(Charts.Policies, Map);
        Assert.Equal("401", await site.AskAsync("/charts/9", null));
        Assert.Equal(0, site.Get<Charts>().Loads);
        Assert.Equal("404", await site.AskAsync("/charts/9", "dan doctor"));
        Assert.Equal("404", await site.AskAsync("/charts/x", "dan doctor"));
        Assert.Equal(200, (await site.SendAsync("/charts/1", "ann nurse")).Status);
        Assert.Equal(2, site.Get<Charts>().Loads);
    }

    [Fact]
    public async Task By_option_a_denial_cannot_be_told_from_a_missing_target()
    {
        await using var site = await Site.StartAsync(Charts.Policies, Map, web => web.DenyAsNotFound = true);
        var missing = await site.SendAsync("/charts/9", "ann nurse");
        Assert.Equal(404, missing.Status);
        foreach (var path in new[] { "/charts/2", "/order?dose=101", "/demand", "/mfa/1", "/mfa/9" })
        {
            var denied = await site.SendAsync(path, "ann nurse");
            Assert.Equal((404, missing.Body), (denied.Status, denied.Body));
        }

        Assert.Equal("401", await site.AskAsync("/charts/2", null));
    }

    [Fact]
    public async Task A_denial_after_the_response_began_breaks_it_off()
    {
        await using var site = await Site.StartAsync(Charts.Policies, app => app.MapGet("/", async (HttpResponse response, IAuthorizer authorizer) =>
        {
            await response.WriteAsync("the first half");
            authorizer.Demand(CurrentSubject.Value, "read", Charts.First);
        }));

        await Assert.ThrowsAsync<HttpRequestException>(() => site.SendAsync("/", "eve"));
    }

    [Fact]
    public async Task The_applications_own_result_handler_keeps_the_other_failures()
    {
        var builder = Site.Builder();
        builder.Services.AddScoped<IAuthorizationMiddlewareResultHandler, Teapot>().AddPonder().AddPolicyText(Charts.Policies).AddAspNetCore();
        await using var site = await Site.StartAsync(builder, app =>
        {
            app.UsePonder();
            app.MapGet("/theirs", () => "in").RequireAuthorization(policy => policy.RequireClaim("mfa"));
            app.MapGet("/ours", () => "in").RequirePonder("read");
        });

        Assert.Equal("418", await site.AskAsync("/theirs", "eve"));
        Assert.Equal("403", await site.AskAsync("/ours", "eve"));
    }

    [Theory]
    [InlineData("dan doctor", "read", 0, "200 true", "Permit dan read Chart:1")]
    [InlineData("eve", "read", 0, "200 false", "Deny eve read Chart:1")]
    [InlineData(null, "read", 0, "200 false", "Deny  read Chart:1")]
    [InlineData("ann nurse", "read", 0, "200 false", "Deny ann read Chart:1")]
    [InlineData("ann nurse", "order", 10, "200 true", "Permit ann order Chart:1")]
    [InlineData("ann nurse", "order", 11, "200 false", "Deny ann order Chart:1")]
    public async Task The_authorization_service_asks_Ponder_and_fails_where_a_filter_is_owed(string? user, string action, int dose, string expected, string report)
    {
        await using var site = await Site.StartAsync(Charts.Policies, app => app.MapGet("/", async (ClaimsPrincipal caller, IAuthorizationService service) =>
            (await service.AuthorizeAsync(caller, Charts.First, new PonderRequirement(action) { Arguments = new { dose } })).Succeeded));

        Assert.Equal(expected, await site.AskAsync("/", user));
        Assert.Equal(report, await site.StopAndListReportsAsync());
    }

    private static void Map(WebApplication app)
    {
        app.MapGet("/charts/{id}", (int id) => Charts.All[id - 1]).RequirePonder("read", "Chart:{id}");
        app.MapGet("/mfa/{id}", (int id) => Charts.All[id - 1]).RequirePonder("read", "Chart:{id}").RequireAuthorization(policy => policy.RequireClaim("mfa"));
        app.MapGet("/order", (int dose) => dose).RequirePonder("order");
        app.MapGet("/demand", (HttpResponse response, IAuthorizer authorizer) =>
        {
            response.Headers["X-Note"] = Charts.Secret;
            authorizer.Demand(CurrentSubject.Value, "read", Charts.All[1]);
        });
    }

    private sealed class Teapot : IAuthorizationMiddlewareResultHandler
    {
        public Task HandleAsync(RequestDelegate next, HttpContext context, AuthorizationPolicy policy, PolicyAuthorizationResult authorizeResult) =>
            authorizeResult.Succeeded ? next(context) : Results.StatusCode(418).ExecuteAsync(context);
    }

    private sealed class Numbered(Func<string> next) : JsonConverter<ProblemDetails>
    {
        public override ProblemDetails Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, ProblemDetails value, JsonSerializerOptions options) => writer.WriteStringValue(next());
    }
}
