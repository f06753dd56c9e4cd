using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Ponder.AspNetCore.Tests.Support;

namespace Ponder.AspNetCore.Tests;

public sealed class ArgumentTests
{
    private const string Policies = Charts.Policies + """
        inst auth+ paying { subject /roles/nurse; target /; action pay(amount), halve(dose) { in dose = dose / 2; }; }
        inst auth- large { subject /; target /; action pay(amount); when amount <> null and amount > 50; }
        inst auth+ filing { subject s = /roles/nurse; target /; action file(chart, author) { in author = s.id; }; when chart.ward = "A"; }
        """;

    [Theory]
    [InlineData("/order?dose=5", null, "200 5", "Permit ann order Endpoint:/order")]
    [InlineData("/order?dose=50", null, "200 10", "Permit ann order Endpoint:/order")]
    [InlineData("/order?dose=101", null, "403", "Deny ann order Endpoint:/order")]
    [InlineData("/order?dose=many", null, "400", "Deny ann order Endpoint:/order")]
    [InlineData("/grouped?dose=50", null, "200 10", "Permit ann order Endpoint:/grouped")]
    [InlineData("/grouped?dose=101", null, "403", "Deny ann order Endpoint:/grouped")]
    [InlineData("/unbound/5", null, "200 5", "Permit ann order Endpoint:/unbound/{dose:int}")]
    [InlineData("/unbound/50", null, "403", "Deny ann order Endpoint:/unbound/{dose:int}")]
    [InlineData("/plain/5", null, "200 in", "Permit ann order Endpoint:/plain/{dose:int}")]
    [InlineData("/plain/50", null, "403", "Deny ann order Endpoint:/plain/{dose:int}")]
    [InlineData("/stacked?dose=50", null, "200 5", "Permit ann order Endpoint:/stacked; Permit ann halve Endpoint:/stacked")]
    [InlineData("/pay?amount=50", null, "200 in", "Permit ann pay Endpoint:/pay")]
    [InlineData("/pay", null, "200 in", "Permit ann pay Endpoint:/pay")]
    [InlineData("/pay?amount=51", null, "403", "Deny ann pay Endpoint:/pay")]
    [InlineData("/pay/attribute?amount=51", null, "403", "Deny ann pay Endpoint:/pay/attribute")]
    [InlineData("/pay/plain?amount=51", null, "403", "Deny ann pay Endpoint:/pay/plain")]
    [InlineData("/pay/cached?amount=51", null, "403", "Deny ann pay Endpoint:/pay/cached")]
    [InlineData("/pay/redirected?amount=51", null, "302", "Deny ann pay Endpoint:/pay/redirected")]
    [InlineData("POST /file", "{'id':3,'ward':'A','note':'x'}", "200 ann", "Permit ann file Endpoint:/file")]
    [InlineData("POST /file", "{'id':3,'ward':'B','note':'x'}", "403", "Deny ann file Endpoint:/file")]
    public async Task Policies_see_and_filter_bound_arguments(string request, string? body, string expected, string reports)
    {
        await using var site = await Site.StartAsync(Policies, Map);
        Assert.Equal(expected, await site.AskAsync(request, "ann nurse", body));
        Assert.Equal(reports, await site.StopAndListReportsAsync());
    }

    [Fact]
    public async Task A_user_whom_no_argument_could_help_is_denied_before_the_body_is_read()
    {
        await using var site = await Site.StartAsync(Policies, Map);
        Assert.Equal("400", await site.AskAsync("POST /file", "ann nurse", "{ not json"));
        Assert.Equal("403", await site.AskAsync("POST /file", "eve", "{ not json"));
    }

    private static void Map(WebApplication app)
    {
        app.MapGet("/order", (int dose) => dose).RequirePonder("order");
        app.MapGet("/grouped", ([AsParameters] Order order) => order.Dose).RequirePonder("order");
        app.MapGet("/unbound/{dose:int}", (HttpRequest request) => request.RouteValues["dose"]).RequirePonder("order");
        app.MapGet("/plain/{dose:int}", http => http.Response.WriteAsync("in")).RequirePonder("order");
        app.MapGroup("").RequirePonder("order").MapGet("/stacked", (int dose) => dose).RequirePonder("halve");
        app.MapPost("/file", (Chart chart, string? author, Charts service, CancellationToken cancellation) => author).RequirePonder("file");

        app.MapGet("/pay", (decimal? amount) => "in").RequirePonder("pay");
        app.MapGet("/pay/attribute", [RequirePonder("pay")] (decimal? amount) => "in");
        app.MapGet("/pay/plain", http => http.Response.WriteAsync("in")).RequirePonder("pay");
        app.MapGet("/pay/cached", (decimal? amount) => "in").AddEndpointFilter((_, _) => new("from a cache")).RequirePonder("pay");
        app.MapGet("/pay/redirected", (decimal? amount) => "in").AddEndpointFilter((_, _) => new(Results.Redirect("/terms"))).RequirePonder("pay");
    }

    private record struct Order(int Dose, HttpContext Http);
}
