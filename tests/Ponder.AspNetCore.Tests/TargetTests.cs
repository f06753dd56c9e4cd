using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.Routing;
using Ponder.AspNetCore.Tests.Support;

namespace Ponder.AspNetCore.Tests;

public sealed class TargetTests
{
    private const string Sealed = "0a1b2c3d-0000-4000-8000-00000000abcd";

    private const string Policies = $$"""
        inst auth+ reading { subject /roles/nurse; target <Doc> /; action read; }
        inst auth- sealed { subject /; target <Doc> {"7", "{{Sealed}}", "Friday"}; action read; }
        inst auth+ teamwork { subject /roles/nurse; target /teams/red; action edit; }
        inst auth+ tenants { subject s = /roles/nurse; target /; action enter(tenant); when tenant = s.tenant; }
        inst auth+ charts { subject /roles/nurse; target /charts/A; action read; }
        inst auth+ report { subject /roles/nurse; target <Endpoint> {"/admin/report"}; action view; }
        inst auth+ office { subject /roles/nurse; target /endpoints; action print; when context.floor = "3"; }
        """;

    [Theory]
    [InlineData("GET /docs/8", 200)]
    [InlineData("GET /DOCS/8/", 200)]
    [InlineData("GET /docs/7", 403)]
    [InlineData("GET /DOCS/7", 403)]
    [InlineData("GET /docs/7/", 403)]
    [InlineData("GET /d%6Fcs/%37", 403)]
    [InlineData("GET /docs/8%2F..%2F7", 404)]
    [InlineData("GET /docs%2F7", 404)]
    [InlineData("HEAD /docs/7", 403)]
    [InlineData("HEAD /docs/8", 200)]
    [InlineData("HEAD /named/7", 405)]
    [InlineData("GET /docs/007", 403)]
    [InlineData("GET /docs/+7", 403)]
    [InlineData("GET /docs/%207", 403)]
    [InlineData("GET /named/007", 403)]
    [InlineData("GET /named/7%20", 403)]
    [InlineData("GET /named/0", 200)]
    [InlineData("GET /named/-7", 200)]
    [InlineData("GET /named/999999999999999999", 200)]
    [InlineData("GET /named/9223372036854775807", 200)]
    [InlineData("GET /named/9223372036854775808", 404)]
    [InlineData("GET /named/7a", 404)]
    [InlineData("GET /named/7%D9%A7", 404)]
    [InlineData("GET /grouped/007", 403)]
    [InlineData("GET /grouped/8", 200)]
    [InlineData("GET /plain/007", 403)]
    [InlineData("GET /plain/8", 200)]
    [InlineData("GET /attribute/007", 403)]
    [InlineData("GET /attribute/8", 200)]
    [InlineData("GET /query?id=007", 403)]
    [InlineData("GET /query?id=8", 200)]
    [InlineData("GET /query", 404)]
    [InlineData("GET /split/8?id=7", 404)]
    [InlineData("GET /split/8?id=08", 200)]
    [InlineData("GET /split/4294967303?id=7", 404)]
    [InlineData("GET /guids/8", 404)]
    [InlineData("GET /guids/0A1B2C3D00004000800000000000ABCD", 403)]
    [InlineData("GET /guids/0a1b2c3d-0000-4000-8000-00000000abce", 200)]
    [InlineData("GET /days/5", 403)]
    [InlineData("GET /days/Monday", 200)]
    [InlineData("GET /teams/red/1", 200)]
    [InlineData("GET /teams/Red/1", 403)]
    [InlineData("GET /teams/red%2Fx/1", 403)]
    [InlineData("GET /team?team=red", 200)]
    [InlineData("GET /team?team=red/x", 403)]
    [InlineData("GET /team?team=", 404)]
    [InlineData("GET /ADMIN/Report/", 200)]
    [InlineData("GET /admin/other", 403)]
    [InlineData("GET /resolved?n=0", 200)]
    [InlineData("GET /resolved?n=1", 403)]
    [InlineData("GET /resolved", 404)]
    [InlineData("GET /print?floor=3", 200)]
    [InlineData("GET /print?floor=4", 403)]
    public async Task The_decision_is_about_what_the_handler_gets_however_it_was_spelt(string request, int expected)
    {
        await using var site = await Site.StartAsync(Policies, Map, web => web.Context = http => new { Floor = http.Request.Query["floor"].ToString() });
        Assert.Equal(expected, (await site.SendAsync(request, "ann nurse")).Status);
        site.StopListening();
        Assert.Equal(expected, (await site.SendAsync(request, "ann nurse")).Status);
    }

    [Theory]
    [InlineData("/acme/teams/red/docs/8", "200 in", "Permit ann enter Tenant:acme; Permit ann edit Team:red; Permit ann read Doc:8")]
    [InlineData("/other/teams/red/docs/8", "403", "Deny ann enter Tenant:other")]
    [InlineData("/acme/teams/blue/docs/8", "403", "Deny ann edit Team:blue")]
    [InlineData("/acme/teams/red/docs/7", "403", "Deny ann read Doc:7")]
    public async Task The_requirements_of_nested_groups_all_apply(string path, string expected, string reports)
    {
        await using var site = await Site.StartAsync(Policies, app => app
            .MapGroup("/{tenant}").RequirePonder("enter", "Tenant:{tenant}")
            .MapGroup("/teams/{team}").RequirePonder("edit", "Team:{team}", "/teams/{team}")
            .MapGet("/docs/{id}", (int id) => "in").RequirePonder("read", "Doc:{id}").RequirePonder("read", "Doc:{id}"));

        Assert.Equal(expected, await site.AskAsync(path, "ann nurse tenant=acme"));
        Assert.Equal(reports, await site.StopAndListReportsAsync());
    }

    [Fact]
    public async Task A_stored_target_has_its_stored_domains_and_a_change_holds_at_once()
    {
        await using var site = await Site.StartAsync(Policies, app => app.MapGet("/{id}", () => "in").RequirePonder("edit", "Doc:{id}"));
        Assert.Equal("403", await site.AskAsync("/plan", "ann nurse"));
        await site.Administrator.AddMemberAsync(new("Doc", "plan"), "/teams/red");
        Assert.Equal("200 in", await site.AskAsync("/plan", "ann nurse"));
        await site.Administrator.RemoveMemberAsync(new("Doc", "plan"), "/teams/red");
        Assert.Equal("403", await site.AskAsync("/plan", "ann nurse"));
    }

    [Fact]
    public async Task The_type_of_the_id_chooses_among_resolvers()
    {
        await using var site = await Site.StartAsync(
            Policies,
            app =>
            {
                app.MapGet("/number/{id}", (int id) => "in").RequirePonder("read", "Chart:{id}");
                app.MapGet("/ward/{id}", (string id) => "in").RequirePonder("read", "Chart:{id}");
            },
            more: ponder => ponder.AddTargetResolver<Chart, string>((ward, _, _) => new(Charts.All.Find(chart => chart.Ward == ward))));

        Assert.Equal("200 in", await site.AskAsync("/number/1", "ann nurse"));
        Assert.Equal("200 in", await site.AskAsync("/ward/A", "ann nurse"));
        Assert.Equal("403", await site.AskAsync("/ward/B", "ann nurse"));
    }

    private static void Map(WebApplication app)
    {
        var docs = app.MapGroup("").RequirePonder("read", "Doc:{id}");
        docs.MapMethods("/docs/{id}", ["GET", "HEAD"], (int id) => "in");
        docs.MapGet("/named/{id}", ([FromRoute(Name = "id")] long number) => "in");
        docs.MapGet("/grouped/{id}", ([AsParameters] Key key) => "in");
        docs.MapGet("/plain/{id:int}", http => http.Response.WriteAsync("in"));
        docs.MapGet("/query", (int? id) => "in");
        docs.MapGet("/split/{id}", ([FromQuery] int id) => "in");
        docs.MapGet("/guids/{id}", (Guid id) => "in");
        docs.MapGet("/days/{id}", (DayOfWeek id) => "in");
        app.MapGet("/attribute/{id}", [RequirePonder("read", "Doc:{id}")] (int id) => "in");
        app.MapGet("/teams/{team}/{id}", () => "in").RequirePonder("edit", "Doc:{id}", "/teams/{team}");
        app.MapGet("/team", (string team) => "in").RequirePonder("edit", "Doc:1", "/teams/{team}");
        app.MapGet("/resolved", () => "in").RequirePonder("read", http => new(http.Request.Query["n"] is [[var digit]] ? Charts.All[digit - '0'] : null));
        app.MapGet("/print", () => "in").RequirePonder("print");

        var admin = app.MapGroup("/admin").RequirePonder("view");
        admin.MapGet("/report", () => "in");
        admin.MapGet("/other", () => "in");
    }

    private record struct Key(int Id);
}
