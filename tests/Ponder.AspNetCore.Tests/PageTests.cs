using System.Globalization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.Extensions.DependencyInjection;
using Ponder.AspNetCore.Tests.Support;

namespace Ponder.AspNetCore.Tests;

public sealed class PageTests
{
    private const string Policies = Charts.Policies + "inst auth+ glance { subject /roles/nurse; target /charts/A; action view; }";

    [Theory]
    [InlineData("/chart/1", "ann nurse", "200 A", "Permit ann view Chart:1")]
    [InlineData("/chart/2", "ann nurse", "403", "Deny ann view Chart:2")]
    [InlineData("/chart/1", null, "401", "Deny  view ")]
    [InlineData("HEAD /chart/2", "ann nurse", "403", "Deny ann view Chart:2")]
    [InlineData("/chart/1?handler=order&dose=50", "ann nurse", "200 10", "Permit ann view Chart:1; Permit ann order Endpoint:/Chart")]
    [InlineData("/chart/1?handler=order&dose=101", "ann nurse", "403", "Deny ann order Endpoint:/Chart")]
    [InlineData("/chart/1?handler=note", "ann nurse", "403", "Deny ann read Chart:1")]
    [InlineData("/chart/1?handler=note", "dan doctor", "200 s3cret", "Permit dan view Chart:1; Permit dan read Chart:1")]
    [InlineData("/details?id=1", "ann nurse", "200 A", "Permit ann view Chart:1")]
    [InlineData("/details?id=2", "ann nurse", "403", "Deny ann view Chart:2")]
    [InlineData("DELETE /details?id=1", "ann nurse", "403", "Deny ann view ")]
    [InlineData("/bare", "ann nurse", "403", "Deny ann read Chart:1")]
    [InlineData("/bare", "dan doctor", "200 s3cret", "Permit dan read Chart:1")]
    [InlineData("/burn", "ann nurse", "403", "Deny ann burn Chart:1")]
    [InlineData("/burn", "dan doctor", "200 burnt", "Permit dan burn Chart:1")]
    public async Task Pages_and_their_handlers_are_decided_and_a_filtered_result_is_refused(string request, string? user, string expected, string reports)
    {
        await using var site = await StartAsync("/Pages");
        Assert.Equal(expected, (await site.AskAsync(request, user)).Trim());
        Assert.Equal(reports, await site.StopAndListReportsAsync());
    }

    [Fact]
    public async Task A_requirement_on_a_handler_of_an_unguarded_page_stops_the_host()
    {
        var error = await Assert.ThrowsAsync<InvalidOperationException>(() => StartAsync("/Misannotated"));
        Assert.Contains("the page needs a requirement too", error.Message);
    }

    private static Task<Site> StartAsync(string root) => Site.StartAsync(Policies, app => app.MapRazorPages(), more: ponder =>
    {
        ponder.Services.AddRazorPages(pages => pages.RootDirectory = root).AddMvcOptions(mvc => mvc.Filters.Add(new ShowsMessages()));
        ponder.Services.AddDataProtection().UseEphemeralDataProtectionProvider();
    });
}

[RequirePonder("view", "Chart:{id}")]
public sealed class ChartPage : PageModel
{
    [BindProperty(SupportsGet = true)]
    public int Id { get; set; }

    public string Shown { get; private set; }

    public void OnGet() => Shown = Charts.All[Id - 1].Ward;

    [RequirePonder("read", "Chart:{id}")]
    public void OnGetNote() => Shown = Charts.All[Id - 1].Note;

    [RequirePonder("order")]
    public void OnGetOrder(int dose) => Shown = dose.ToString(CultureInfo.InvariantCulture);
}

[IgnoreAntiforgeryToken]
[RequirePonder("view", "Chart:{id}")]
public sealed class DetailsPage : PageModel
{
    public string Shown { get; private set; }

    public void OnGet(int? id) => Shown = Charts.All[id.Value - 1].Ward;
}

public sealed class BurnPage(IAuthorizer authorizer) : PageModel
{
    public void OnGet() => authorizer.Demand(CurrentSubject.Value, "burn", Charts.First);
}

public sealed class HandlerOnlyPage : PageModel
{
    [RequirePonder("read")]
    public IActionResult OnGet() => Page();
}
