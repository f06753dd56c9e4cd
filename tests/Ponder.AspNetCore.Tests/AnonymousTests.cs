using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.SignalR;
using Microsoft.Extensions.DependencyInjection;
using Ponder.AspNetCore.Tests.Support;

namespace Ponder.AspNetCore.Tests;

/// <summary>An endpoint's metadata is not in order of width, so the last rule there need not be the narrowest.</summary>
public sealed class AnonymousTests
{
    private static readonly Dictionary<string, Func<Task<Site>>> Mistakes = new()
    {
        ["all controllers"] = () => ControllersAsync<DosesController>(app => app.MapDefaultControllerRoute().AllowAnonymous()),
        ["all controllers, and this one"] = () => ControllersAsync<LobbyController>(app => app.MapDefaultControllerRoute().AllowAnonymous()),
        ["the controller"] = () => ControllersAsync<LobbyController>(app => app.MapDefaultControllerRoute()),
        ["a group of controllers"] = () => ControllersAsync<PlainController>(app => app.MapGroup("").AllowAnonymous().MapDefaultControllerRoute().RequirePonder("enter")),
        ["all pages"] = () => PagesAsync(app => app.MapRazorPages().AllowAnonymous()),
        ["a folder of pages"] = () => PagesAsync(app => app.MapRazorPages(), anonymousFolder: "/"),
        ["a hub"] = () => Site.StartAsync(Charts.Policies, app => app.MapHub<GuardedHub>("/hub").AllowAnonymous(), more: ponder => ponder.Services.AddSignalR()),
        ["a handler"] = () => Site.StartAsync(Charts.Policies, app => app.MapGet("/", [RequirePonder("enter")] () => "in").AllowAnonymous()),
    };

    public static TheoryData<string> Places => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Places))]
    public async Task A_wider_AllowAnonymous_stops_the_host_wherever_it_is_said(string place)
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(async () => await (await Mistakes[place]()).DisposeAsync());
        Assert.Contains("a wider AllowAnonymous", error.Message);
    }

    [Fact]
    public async Task One_endpoint_can_be_opened_in_a_guarded_group()
    {
        await using var site = await Site.StartAsync(Charts.Policies, app => app.MapGroup("").RequirePonder("enter").MapGet("/", () => "in").AllowAnonymous());
        Assert.Equal("200 in", await site.AskAsync("/", null));
    }

    private static Task<Site> ControllersAsync<T>(Action<WebApplication> map) => Site.StartAsync(Charts.Policies, map, more: Site.Controllers(typeof(T)));

    private static Task<Site> PagesAsync(Action<WebApplication> map, string anonymousFolder = "/none") => Site.StartAsync(Charts.Policies, map, more: ponder =>
    {
        ponder.Services.AddRazorPages(pages => pages.Conventions.AllowAnonymousToFolder(anonymousFolder));
        ponder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();
    });
}

[AllowAnonymous]
public sealed class LobbyController : Controller
{
#pragma warning disable ASP0026 // It is the mistake under test.
    [RequirePonder("enter")]
#pragma warning restore ASP0026
    public string Index() => "in";
}

public sealed class PlainController : Controller
{
    public string Index() => "in";

    public void Demand([FromServices] IAuthorizer authorizer) => authorizer.Demand(CurrentSubject.Value, "burn", Charts.First);
}

[RequirePonder("enter")]
public sealed class GuardedHub : Hub;
