using System.Text;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Ponder.AspNetCore.Tests.Support;

namespace Ponder.AspNetCore.Tests;

public sealed class ResultTests
{
    private const string Masked = "{'id':1,'ward':'A','note':'-'}";

    private static readonly Dictionary<string, Delegate> Handlers = new()
    {
        ["value"] = () => Charts.First,
        ["task"] = () => Task.FromResult(Charts.First),
        ["object"] = object () => Charts.First,
        ["anonymous"] = () => new { Charts.First.Id, Charts.First.Ward, Charts.First.Note },
        ["null"] = Chart? () => null,
        ["ok"] = () => TypedResults.Ok(Charts.First),
        ["untyped ok"] = () => Results.Ok((object)Charts.First),
        ["union"] = Results<Ok<Chart>, NotFound> () => TypedResults.Ok(Charts.First),
        ["union, not found"] = Results<Ok<Chart>, NotFound> () => TypedResults.NotFound(),
        ["json"] = () => Results.Json(Charts.First, statusCode: 203),
        ["created"] = () => TypedResults.Created("/charts/1", Charts.First),
        ["conflict"] = () => TypedResults.Conflict(Charts.First),
        ["message"] = () => TypedResults.BadRequest("No."),
        ["no content"] = () => TypedResults.NoContent(),
        ["list"] = () => Charts.All,
        ["array"] = () => TypedResults.Ok(Charts.All.ToArray()),
        ["lazy"] = () => Charts.All.Select(chart => chart),
        ["query"] = () => Results.Ok(Charts.All.AsQueryable()),
        ["stream"] = Charts.StreamAsync,
        ["ok stream"] = () => TypedResults.Ok(Charts.StreamAsync()),
        ["wrong shape"] = () => new { Remark = Charts.Secret },
        ["string"] = () => Charts.Secret,
        ["text"] = () => Results.Text(Charts.Secret),
        ["file"] = () => Results.File(Encoding.UTF8.GetBytes(Charts.Secret), fileDownloadName: Charts.Secret),
        ["redirect"] = () => Results.Redirect("/" + Charts.Secret),
        ["events"] = () => TypedResults.ServerSentEvents(Charts.StreamAsync()),
        ["custom"] = () => new Custom(),
        ["writes"] = (HttpResponse response) => response.WriteAsJsonAsync(Charts.First),
        ["writes to the stream"] = async (HttpResponse response) => await response.Body.WriteAsync(Encoding.UTF8.GetBytes(Charts.Secret)),
        ["writes unflushed"] = (HttpResponse response) => { Encoding.UTF8.GetBytes(Charts.Secret, response.BodyWriter); },
        ["sends a file"] = (HttpResponse response) => response.SendFileAsync(typeof(Site).Assembly.Location),
        ["swallows"] = async (HttpResponse response) =>
        {
            response.Headers["X-Note"] = Charts.Secret;
            await Record.ExceptionAsync(() => response.WriteAsync(Charts.Secret));
        },
        ["plain"] = new RequestDelegate(http => http.Response.WriteAsync(Charts.Secret)),
        ["throws"] = Chart () => throw new InvalidOperationException(),
    };

    [Theory]
    [InlineData("value", "200 " + Masked)]
    [InlineData("task", "200 " + Masked)]
    [InlineData("object", "200 " + Masked)]
    [InlineData("anonymous", "200 " + Masked)]
    [InlineData("null", "200 null")]
    [InlineData("ok", "200 " + Masked)]
    [InlineData("untyped ok", "200 " + Masked)]
    [InlineData("union", "200 " + Masked)]
    [InlineData("union, not found", "404")]
    [InlineData("json", "203 " + Masked)]
    [InlineData("created", "201 " + Masked)]
    [InlineData("conflict", "409 " + Masked)]
    [InlineData("message", "400 'No.'")]
    [InlineData("no content", "204")]
    [InlineData("throws", "500")]
    public async Task A_result_is_masked_in_a_copy(string handler, string expected)
    {
        await using var site = await Site.StartAsync(Charts.Policies, app => app.MapGet("/", Handlers[handler]).RequirePonder("read", "Chart:1"));
        Assert.Equal(expected, await site.AskAsync("/", "ann nurse"));
        Assert.Equal(expected.Replace("'-'", $"'{Charts.Secret}'"), await site.AskAsync("/", "dan doctor"));
        Assert.Equal("Permit ann read Chart:1; Permit dan read Chart:1", await site.StopAndListReportsAsync());
    }

    [Theory]
    [InlineData("list")]
    [InlineData("array")]
    [InlineData("lazy")]
    [InlineData("query")]
    [InlineData("stream")]
    [InlineData("ok stream")]
    public async Task A_collection_is_selected_and_masked(string handler)
    {
        await using var site = await Site.StartAsync(Charts.Policies, app => app.MapGet("/", Handlers[handler]).RequirePonder("list"));
        Assert.Equal($"200 [{Masked}]", await site.AskAsync("/", "ann nurse"));
        Assert.Equal("Permit ann list Endpoint:/", await site.StopAndListReportsAsync());
    }

    [Theory]
    [InlineData("wrong shape")]
    [InlineData("string")]
    [InlineData("text")]
    [InlineData("file")]
    [InlineData("redirect")]
    [InlineData("events")]
    [InlineData("custom")]
    [InlineData("writes")]
    [InlineData("writes to the stream")]
    [InlineData("writes unflushed")]
    [InlineData("sends a file")]
    [InlineData("swallows")]
    [InlineData("plain")]
    public async Task What_cannot_be_filtered_is_refused_with_nothing_leaked(string handler)
    {
        await using var site = await Site.StartAsync(Charts.Policies, app => app.MapGet("/", Handlers[handler]).RequirePonder("read", "Chart:1"));
        var reply = await site.SendAsync("/", "ann nurse");
        Assert.Equal(403, reply.Status);
        Assert.StartsWith("{'type'", reply.Body);
        Assert.DoesNotContain(Charts.Secret, reply.Body + reply.Headers);
        Assert.Single(site.Log, record => record.Id.Id == 704);

        Assert.InRange((await site.SendAsync("/", "dan doctor")).Status, 200, 302);
        Assert.Equal("Deny ann read Chart:1; Permit dan read Chart:1", await site.StopAndListReportsAsync());
    }

    [Fact]
    public async Task A_masked_result_keeps_the_contract_that_it_is_serialized_by()
    {
        var contract = (JsonTypeInfo<Chart>)new DefaultJsonTypeInfoResolver().GetTypeInfo(typeof(Chart), JsonSerializerOptions.Default);
        contract.Properties.Remove(contract.Properties.Single(property => property.Name == nameof(Chart.Ward)));
        await using var site = await Site.StartAsync(
            Charts.Policies, app => app.MapGet("/{id}", () => TypedResults.Json(Charts.First, contract, "text/json", 203)).RequirePonder("read", "Chart:{id}"));

        Assert.Equal("203 {'Id':1,'Note':'s3cret'}", await site.AskAsync("/1", "dan doctor"));
        Assert.Equal("203 {'Id':1,'Note':'-'}", await site.AskAsync("/1", "ann nurse"));
    }

    [Theory]
    [InlineData("/1?page=x", "400", "Permit ann read Chart:1")]
    [InlineData("/1?page=1&moved", "302", "Permit ann read Chart:1")]
    [InlineData("/order?dose=x", "400", "Deny ann order Endpoint:/order")]
    public async Task A_mask_does_not_make_a_denial_of_a_request_that_never_reaches_its_handler(string request, string expected, string reports)
    {
        await using var site = await Site.StartAsync(Charts.Policies, app =>
        {
            app.Use((http, next) => http.Request.Query.ContainsKey("moved") ? Results.Redirect("/").ExecuteAsync(http) : next(http));
            app.MapGet("/{id}", (int page) => Charts.First).RequirePonder("read", "Chart:{id}");
            app.MapGet("/order", (int dose) => dose).RequirePonder("order");
        });

        Assert.Equal(expected, await site.AskAsync(request, "ann nurse"));
        Assert.Equal(reports, await site.StopAndListReportsAsync());
    }

    [Fact]
    public async Task A_buffer_put_in_front_of_the_body_does_not_carry_a_handlers_own_writing_out()
    {
        await using var site = await Site.StartAsync(Charts.Policies, app =>
        {
            app.Use(async (http, next) =>
            {
                var body = http.Response.Body;
                using var buffer = new MemoryStream();
                http.Response.Body = buffer;
                await next(http);
                await http.Response.BodyWriter.FlushAsync();
                http.Response.Body = body;
                await body.WriteAsync(buffer.ToArray());
            });
            app.MapGet("/writes", Handlers["writes"]).RequirePonder("read", "Chart:1");
            app.MapGet("/value", Handlers["value"]).RequirePonder("read", "Chart:1");
        });

        var reply = await site.SendAsync("/writes", "ann nurse");
        Assert.Equal(403, reply.Status);
        Assert.DoesNotContain(Charts.Secret, reply.Body);
        Assert.Equal("200 " + Masked, await site.AskAsync("/value", "ann nurse"));
    }

    [Fact]
    public async Task A_cache_outside_the_filter_cannot_hand_out_another_users_result()
    {
        object? cached = null;
        await using var site = await Site.StartAsync(Charts.Policies, app => app.MapGet("/", Handlers["value"])
            .AddEndpointFilter(async (context, next) => cached ??= await next(context)).RequirePonder("read", "Chart:1"));

        Assert.Contains(Charts.Secret, await site.AskAsync("/", "dan doctor"));
        Assert.Equal("403", await site.AskAsync("/", "ann nurse"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Nor_can_a_cache_on_either_side_of_the_middleware(bool isBefore)
    {
        var builder = Site.Builder();
        builder.Services.AddPonder().AddPolicyText(Charts.Policies).AddAspNetCore();
        await using var site = await Site.StartAsync(builder, app =>
        {
            (isBefore ? app : app.UsePonder()).Use((HttpContext http, RequestDelegate _) => http.Response.WriteAsync(Charts.Secret));
            _ = isBefore ? app.UsePonder() : app;
            app.MapGet("/", Handlers["list"]).RequirePonder("list");
        });

        Assert.Equal("200 " + Charts.Secret, await site.AskAsync("/", "dan doctor"));
        Assert.Equal("403", await site.AskAsync("/", "ann nurse"));
        Assert.Equal("Permit dan list Endpoint:/; Deny ann list Endpoint:/", await site.StopAndListReportsAsync());
    }

    [Fact]
    public async Task A_handler_does_not_run_if_the_audit_cannot_record_it()
    {
        var runs = 0;
        await using var site = await Site.StartAsync(
            Charts.Policies,
            app => app.MapGet("/", () => Charts.All[runs++]).RequirePonder("read", "Chart:1"),
            more: ponder => ponder.AddAuditSink(new BrokenSink()));

        Assert.Equal("500", await site.AskAsync("/", "ann nurse"));
        Assert.Equal("500", await site.AskAsync("/", "dan doctor"));
        Assert.Equal(0, runs);
    }

    [Fact]
    public async Task A_request_that_could_take_over_the_connection_is_refused()
    {
        await using var site = await Site.StartAsync(Charts.Policies, app => app.MapGet("/", Handlers["value"]).RequirePonder("read", "Chart:1"));
        Assert.Equal("403", await site.AskAsync("/", "ann nurse", null, ("Connection", "Upgrade"), ("Upgrade", "websocket")));
    }

    [Fact]
    public async Task A_stream_whose_filter_fails_midway_is_never_passed_off_as_whole()
    {
        await using var site = await Site.StartAsync(Charts.Policies, app => app.MapGet("/", Mixed).RequirePonder("list"));
        await Assert.ThrowsAsync<HttpRequestException>(() => site.SendAsync("/", "ann nurse"));

        static async IAsyncEnumerable<object> Mixed(HttpResponse response)
        {
            yield return Charts.First;
            await response.StartAsync();
            yield return new { Ward = "A", Remark = Charts.Secret };
        }
    }

    private sealed class BrokenSink : IAuditSink
    {
        public void Record(AuditEntry entry) => throw new IOException("The disk is full.");
    }

    private sealed class Custom : IResult, IValueHttpResult
    {
        public object Value => Charts.First;

        public Task ExecuteAsync(HttpContext httpContext) => httpContext.Response.WriteAsync(Charts.Secret);
    }
}
