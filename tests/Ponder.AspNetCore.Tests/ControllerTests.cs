using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.Authorization;
using Microsoft.Extensions.DependencyInjection;
using Ponder.AspNetCore.Tests.Support;

namespace Ponder.AspNetCore.Tests;

public sealed class ControllerTests
{
    private const string Masked = "{'id':1,'ward':'A','note':'-'}";

    [Theory]
    [InlineData("/charts/value/1", "200 " + Masked)]
    [InlineData("/charts/typed/1", "200 " + Masked)]
    [InlineData("/charts/shared/1", "200 " + Masked)]
    [InlineData("/charts/made/1", "201 " + Masked)]
    [InlineData("/charts/asjson/1", "200 " + Masked)]
    [InlineData("/charts/minimal/1", "200 " + Masked)]
    [InlineData("/charts/gone/1", "404")]
    [InlineData("/charts/all", "200 [" + Masked + "]")]
    [InlineData("/charts/stream", "200 [" + Masked + "]")]
    [InlineData("/charts/value/2", "403")]
    [InlineData("/charts/value/0x2", "404")]
    [InlineData("/charts/value?id=2", "403")]
    [InlineData("/charts/text/1", "403")]
    [InlineData("/charts/download/1", "403")]
    [InlineData("/charts/writes/1", "403")]
    [InlineData("/charts/demand", "403")]
    [InlineData("/charts/order?dose=50", "200 10")]
    [InlineData("/charts/order?dose=101", "403")]
    [InlineData("/charts/order", "403")]
    [InlineData("/doses/order?dose=50", "200 10")]
    [InlineData("/doses/order?dose=101", "403")]
    public async Task Actions_are_decided_and_filtered(string path, string expected)
    {
        await using var site = await StartAsync();
        var reply = await site.SendAsync(path, "ann nurse");
        Assert.Equal(expected, $"{reply}");
        Assert.DoesNotContain(Charts.Secret, reply.Body + reply.Headers);
    }

    [Fact]
    public async Task The_controllers_requirement_and_the_actions_both_apply_and_are_reported_once()
    {
        await using var site = await StartAsync();
        Assert.Equal("200 " + Masked, await site.AskAsync("/charts/shared/1", "ann nurse"));
        Assert.Contains(Charts.Secret, await site.AskAsync("/charts/shared/1", "dan doctor"));
        await site.Administrator.DisableAsync("/nursesEnter");
        Assert.Equal("403", await site.AskAsync("/charts/shared/1", "ann nurse"));
        Assert.Equal("401", await site.AskAsync("/charts/shared/1", null));
        Assert.Equal("200 in", await site.AskAsync("/charts/open", null));
        Assert.Equal(
            "Permit ann enter Endpoint:Charts.Shared; Permit ann read Chart:1; Permit dan enter Endpoint:Charts.Shared; Permit dan read Chart:1; "
            + "Deny ann enter Endpoint:Charts.Shared; Deny  enter Endpoint:Charts.Shared",
            await site.StopAndListReportsAsync());
    }

    [Fact]
    public async Task A_form_field_cannot_swap_the_id_that_the_route_gave()
    {
        await using var site = await StartAsync();
        Assert.Equal("200 " + Masked, await site.AskAsync("POST /charts/value/1", "ann nurse", "id=1"));
        Assert.Equal("404", await site.AskAsync("POST /charts/value/1", "ann nurse", "id=2"));
    }

    [Theory]
    [InlineData("POST /forms/edit/1", "note=x", "200 1")]
    [InlineData("POST /forms/edit/001", "id=1", "200 1")]
    [InlineData("POST /forms/edit/1", "id=2", "404")]
    [InlineData("POST /forms/edit/1", "form.id=2", "404")]
    [InlineData("POST /forms/edit/1", "form.note=x", "200 0")]
    [InlineData("POST /forms/keep/1", "kept.id=1", "200 1")]
    [InlineData("POST /forms/keep/1", "kept.id=2", "404")]
    [InlineData("POST /forms/attach/1", "{'id':2}", "200 2")]
    public async Task Nor_can_it_swap_the_id_in_a_model_that_the_route_would_fill(string request, string body, string expected)
    {
        await using var site = await Site.StartAsync(
            "inst auth+ p { subject /; target /charts/A; action edit; }", app => app.MapDefaultControllerRoute(), more: Site.Controllers(typeof(FormsController)));
        Assert.Equal(expected, await site.AskAsync(request, "ann", body));
    }

    [Fact]
    public async Task A_convention_a_global_authorize_filter_and_a_fallback_route_all_work_with_it()
    {
        await using var site = await Site.StartAsync(
            Charts.Policies,
            app =>
            {
                app.MapDefaultControllerRoute().RequirePonder("enter");
                app.MapFallbackToController("/else/{*rest}", "All", "Charts");
            },
            more: ponder => Site.AddControllers(ponder.Services.Configure<MvcOptions>(mvc => mvc.Filters.Add(new AuthorizeFilter())), typeof(ChartsController), typeof(DosesController)));

        Assert.Equal("200 10", await site.AskAsync("/doses/order?dose=50", "ann nurse"));
        Assert.Equal("200 in", await site.AskAsync("/charts/open", null));
        Assert.Equal($"200 [{Masked}]", await site.AskAsync("/else/a/b/c", "ann nurse"));
        Assert.Equal("403", await site.AskAsync("/else/a/b/c", "eve"));
        await site.Administrator.DisableAsync("/nursesEnter");
        Assert.Equal("403", await site.AskAsync("/doses/order?dose=50", "ann nurse"));
    }

    [Fact]
    public async Task A_requirement_that_routing_would_drop_stops_the_host()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(
            () => Site.StartAsync(Charts.Policies, app => app.MapFallbackToController("Open", "Charts").RequirePonder("enter"), more: Site.Controllers(typeof(ChartsController))));
        Assert.Contains("Put it on the action", error.Message);
    }

    [Fact]
    public async Task Without_the_adapter_an_annotated_action_fails()
    {
        var builder = Site.Builder();
        Site.AddControllers(builder.Services, typeof(ChartsController));
        await using var site = await Site.StartAsync(builder, app => app.MapDefaultControllerRoute());
        Assert.Equal("500", await site.AskAsync("/charts/value/1", "dan doctor"));
    }

    private static Task<Site> StartAsync() =>
        Site.StartAsync(Charts.Policies, app => app.MapDefaultControllerRoute(), more: Site.Controllers(typeof(ChartsController), typeof(DosesController)));
}

[RequirePonder("enter")]
public sealed class ChartsController : Controller
{
    private static readonly OkObjectResult Cached = new(Charts.First);

    [RequirePonder("read", "Chart:{id}")]
    public Chart Value(int id) => Charts.All[id - 1];

    [RequirePonder("read", "Chart:{id}")]
    public async Task<ActionResult<Chart>> Typed(int id, [FromServices] Charts charts) => await charts.FindAsync(id);

    [RequirePonder("read", "Chart:{id}")]
    public IActionResult Shared() => Cached;

    [RequirePonder("read", "Chart:{id}")]
    public IActionResult Made(int id) => CreatedAtAction(nameof(Value), new { id }, Charts.First);

    [RequirePonder("read", "Chart:{id}")]
    public JsonResult AsJson() => Json(Charts.First);

    [RequirePonder("read", "Chart:{id}")]
    public IResult Minimal() => Results.Ok(Charts.First);

    [RequirePonder("read", "Chart:{id}")]
    public IActionResult Gone() => NotFound();

    [RequirePonder("read", "Chart:{id}")]
    public IActionResult Text() => Content(Charts.Secret);

    [RequirePonder("read", "Chart:{id}")]
    public IActionResult Download() => File([1], "text/plain", Charts.Secret);

    [RequirePonder("read", "Chart:{id}")]
    public Task Writes() => Response.WriteAsync(Charts.Secret);

    [RequirePonder("list")]
    public IEnumerable<Chart> All() => Charts.All.Where(_ => true);

    [RequirePonder("list")]
    public IAsyncEnumerable<Chart> Stream() => Charts.StreamAsync();

    [RequirePonder("order")]
    public int Order(int dose = 500) => dose;

    public void Demand([FromServices] IAuthorizer authorizer) => authorizer.Demand(CurrentSubject.Value, "burn", Charts.First);

    [AllowAnonymous]
    public string Open() => "in";
}

public sealed class DosesController : Controller
{
    [BindProperty(SupportsGet = true)]
    public int Dose { get; set; }

    [RequirePonder("order")]
    public int Order() => Dose;
}

public sealed record ChartForm(int Id, string? Note);

[RequirePonder("edit", "Chart:{id}")]
public sealed class FormsController : Controller
{
    [BindProperty]
    public ChartForm Kept { get; set; }

    public int Edit(ChartForm form) => form.Id;

    public int Keep(int id) => Kept.Id;

    public int Attach([FromBody] ChartForm other) => other.Id;
}
