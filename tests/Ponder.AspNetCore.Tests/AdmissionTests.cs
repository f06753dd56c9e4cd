using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.Routing.Matching;
using Microsoft.Extensions.DependencyInjection;
using Ponder.AspNetCore.Tests.Support;

namespace Ponder.AspNetCore.Tests;

/// <summary>A permit that nobody listens for takes a shorter way to its handler, so each case runs with and without a listener.</summary>
public sealed class AdmissionTests
{
    private const string Policies = Charts.Policies + """
        inst auth+ docs { subject /roles/nurse; target <Doc> /; action open; }
        inst auth- sealed { subject /; target <Doc> {"7"}; action open; }
        inst auth+ wards { subject /roles/nurse; target /charts/A; action visit; }
        inst auth+ dosing { subject /roles/nurse; target /; action dose(amount) if (false) { in amount = 1; }; }
        """;

    [Theory]
    [InlineData("/argument/8?to=8", "200 8")]
    [InlineData("/argument/8?to=7", "404")]
    [InlineData("/both/8?to=9", "200 9")]
    [InlineData("/both/8?to=7", "403")]
    [InlineData("/again/8?to=9", "200 9")]
    [InlineData("/again/8?to=7", "403")]
    [InlineData("/8/charts/1/9", "200 in")]
    [InlineData("/7/charts/1/9", "403")]
    [InlineData("/8/charts/2/9", "403")]
    [InlineData("/8/charts/3/9", "404")]
    [InlineData("/8/charts/1/7", "403")]
    [InlineData("/plain/1/9", "200 in")]
    [InlineData("/plain/1/7", "403")]
    [InlineData("/order/8?dose=50", "200 10")]
    [InlineData("/order/8?dose=101", "403")]
    [InlineData("/masked/8", "200 {'id':1,'ward':'A','note':'-'}")]
    [InlineData("/idle-filter?amount=5", "200 5")]
    public async Task What_was_admitted_stands_only_if_the_handler_gets_the_same(string path, string expected)
    {
        await using var site = await Site.StartAsync(Policies, Map);
        Assert.Equal(expected, await site.AskAsync(path, "ann nurse"));
        site.StopListening();
        Assert.Equal(expected, await site.AskAsync(path, "ann nurse"));
    }

    [Fact]
    public async Task A_second_run_of_the_handler_is_decided_afresh()
    {
        await using var site = await Site.StartAsync(Policies, app => app.MapGet("/{id}", (int id) => "in")
            .AddEndpointFilter(async (call, next) =>
            {
                await next(call);
                await app.Services.GetRequiredService<IAdministrator>().DisableAsync("docs");
                return await next(call);
            })
            .RequirePonder("open", "Doc:{id}"));

        site.StopListening();
        Assert.Equal("403", await site.AskAsync("/8", "ann nurse"));
    }

    [Theory]
    [InlineData("/handler/8")]
    [InlineData("/bad-request/8?number=x")]
    public async Task A_listener_that_comes_between_admission_and_the_handler_hears_the_permit(string path)
    {
        Site site = null;
        await using var started = site = await Site.StartAsync(Policies, app =>
        {
            app.Use((http, next) =>
            {
                site.Listen();
                return next(http);
            });
            app.MapGet("/{kind}/{id}", (int id, int? number) => "in").RequirePonder("open", "Doc:{id}");
        });

        site.StopListening();
        await site.SendAsync(path, "ann nurse");
        Assert.Equal("Permit ann open Doc:8", await site.StopAndListReportsAsync());
    }

    [Fact]
    public async Task A_filter_that_swallows_a_resolvers_failure_cannot_answer_for_a_pending_call()
    {
        await using var site = await Site.StartAsync(
            Policies,
            app => app.MapGet("/{id}", (long id, int dose) => "in")
                .AddEndpointFilter(async (call, next) =>
                {
                    (call.Arguments[0], call.HttpContext.Request.RouteValues["id"]) = (2L, "2");
                    await Assert.ThrowsAsync<TimeoutException>(async () => await next(call));
                    return "swallowed";
                })
                .RequirePonder("visit", "Chart:{id}").RequirePonder("order"),
            more: ponder => ponder.AddTargetResolver<Chart, long>((id, _, _) => id == 1 ? new(Charts.First) : throw new TimeoutException()));

        site.StopListening();
        Assert.Equal("403", await site.AskAsync("/1?dose=5", "ann nurse"));
    }

    [Theory]
    [InlineData("/open")]
    [InlineData("/guarded")]
    public async Task An_endpoint_that_routing_swaps_in_is_locked_too(string path)
    {
        var builder = Site.Builder();
        builder.Services.AddPonder().AddPolicyText(Policies).AddAspNetCore();
        builder.Services.AddSingleton<MatcherPolicy, SwapsInTheVault>();
        await using var site = await Site.StartAsync(builder, app =>
        {
            app.UseRouting().UseAuthentication().UseAuthorization().UseEndpoints(_ => { }).UsePonder();
            app.MapGet("/open", () => "open");
            app.MapGet("/guarded", () => "guarded").RequirePonder("read");
            app.MapGet("/vault", http => http.Response.WriteAsync("vault")).RequirePonder("read").WithDisplayName("vault");
        });

        Assert.Equal("500", await site.AskAsync(path, "dan doctor"));
    }

    private static void Map(WebApplication app)
    {
        app.MapGet("/argument/{id}", (int id) => id).AddEndpointFilter((call, next) => next(Redirect(call, andRoute: false))).RequirePonder("open", "Doc:{id}");
        app.MapGet("/both/{id}", (int id) => id).AddEndpointFilter((call, next) => next(Redirect(call, andRoute: true))).RequirePonder("open", "Doc:{id}");
        app.MapGet("/again/{id}", (int id) => id)
            .AddEndpointFilter(async (call, next) =>
            {
                await next(call);
                return await next(Redirect(call, andRoute: true));
            })
            .RequirePonder("open", "Doc:{id}");
        app.MapGet("/{first}/charts/{id}/{last}", (int first, int id, int last) => "in")
            .RequirePonder("open", "Doc:{first}").RequirePonder("visit", "Chart:{id}").RequirePonder("open", "Doc:{last}");
        app.MapGet("/plain/{id:int}/{last}", http => http.Response.WriteAsync("in")).RequirePonder("visit", "Chart:{id}").RequirePonder("open", "Doc:{last}");
        app.MapGet("/order/{id}", (int id, int dose) => dose).RequirePonder("open", "Doc:{id}").RequirePonder("order");
        app.MapGet("/masked/{id}", (int id) => Charts.First).RequirePonder("read", "Chart:1").RequirePonder("open", "Doc:{id}");
        app.MapGet("/idle-filter", (int amount) => amount).RequirePonder("dose");
    }

    private static EndpointFilterInvocationContext Redirect(EndpointFilterInvocationContext call, bool andRoute)
    {
        var request = call.HttpContext.Request;
        call.Arguments[0] = int.Parse(request.Query["to"], null);
        if (andRoute)
        {
            request.RouteValues["id"] = request.Query["to"].ToString();
        }

        return call;
    }

    private sealed class SwapsInTheVault(IServiceProvider services) : MatcherPolicy, IEndpointSelectorPolicy
    {
        public override int Order => 0;

        public bool AppliesToEndpoints(IReadOnlyList<Endpoint> endpoints) => true;

        public Task ApplyAsync(HttpContext httpContext, CandidateSet candidates)
        {
            candidates.ReplaceEndpoint(0, services.GetRequiredService<EndpointDataSource>().Endpoints.Single(endpoint => endpoint.DisplayName == "vault"), []);
            return Task.CompletedTask;
        }
    }
}
