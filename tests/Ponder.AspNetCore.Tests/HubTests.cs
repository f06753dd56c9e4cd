using System.Threading.Channels;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http.Connections;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Client;
using Microsoft.Extensions.DependencyInjection;
using Ponder.AspNetCore.Tests.Support;

namespace Ponder.AspNetCore.Tests;

public sealed class HubTests
{
    private static readonly Chart Masked = new(1, "A", "-");

    [Theory]
    [InlineData(HttpTransportType.WebSockets)]
    [InlineData(HttpTransportType.ServerSentEvents)]
    [InlineData(HttpTransportType.LongPolling)]
    public async Task Each_call_runs_as_its_own_user_and_a_revocation_holds_on_an_open_connection(HttpTransportType transport)
    {
        await using var site = await StartAsync(hub => hub.RequirePonder("enter"));
        await using var ann = await ConnectAsync(site, "ann nurse", transport);
        await using var dan = await ConnectAsync(site, "dan doctor", transport);
        Assert.Equal("User:ann", await ann.InvokeAsync<string>(nameof(ChartHub.Whoami)));
        Assert.Equal("User:dan", await dan.InvokeAsync<string>(nameof(ChartHub.Whoami)));
        Assert.Equal("User:ann", await ann.InvokeAsync<string>(nameof(ChartHub.WhoConnected)));
        Assert.Equal(Masked, await ann.InvokeAsync<Chart>(nameof(ChartHub.Read), 1));
        Assert.Equal(Charts.First, await dan.InvokeAsync<Chart>(nameof(ChartHub.Read), 1));

        await site.Administrator.DisableAsync("/nursesEnter");
        await Assert.ThrowsAnyAsync<Exception>(() => ann.InvokeAsync<string>(nameof(ChartHub.Whoami)));
        await Assert.ThrowsAsync<HttpRequestException>(() => ConnectAsync(site, "ann nurse", transport));
        Assert.Equal("User:dan", await dan.InvokeAsync<string>(nameof(ChartHub.Whoami)));
    }

    [Theory]
    [InlineData(HttpTransportType.WebSockets)]
    [InlineData(HttpTransportType.ServerSentEvents)]
    [InlineData(HttpTransportType.LongPolling)]
    public async Task A_hub_takes_its_target_from_its_route_and_has_a_context(HttpTransportType transport)
    {
        await using var site = await Site.StartAsync(
            "inst auth+ p { subject s = /; target t = /rooms; action enter; when t.id = s.room and context.user = s.id; }",
            app => app.MapHub<ChartHub>("/{room}/hub").RequirePonder("enter", "Room:{room}", "/rooms"),
            options => options.Context = http => new { User = http.User.FindFirst("sub").Value },
            ponder => ponder.Services.AddSignalR());

        await using var ann = await ConnectAsync(site, "ann room=red", transport, "/red/hub");
        Assert.Equal("User:ann", await ann.InvokeAsync<string>(nameof(ChartHub.Whoami)));
        await Assert.ThrowsAsync<HttpRequestException>(() => ConnectAsync(site, "ann room=red", transport, "/blue/hub"));
    }

    [Fact]
    public async Task Arguments_are_seen_and_filtered_and_a_denial_names_no_policy()
    {
        await using var site = await StartAsync();
        await using var ann = await ConnectAsync(site, "ann nurse");
        await using var nobody = await ConnectAsync(site, null);
        Assert.Equal(10, await ann.InvokeAsync<int>(nameof(ChartHub.Order), 50));
        await DeniedAsync(ann.InvokeAsync(nameof(ChartHub.Order), 101));
        await DeniedAsync(ann.InvokeAsync(nameof(ChartHub.Read), 2));
        await DeniedAsync(ann.InvokeAsync(nameof(ChartHub.Push), 1));
        await DeniedAsync(ann.InvokeAsync(nameof(ChartHub.Demand)));
        await DeniedAsync(nobody.InvokeAsync(nameof(ChartHub.Read), 1));
        await Task.WhenAll(ann.StopAsync(), nobody.StopAsync());
        Assert.Equal(
            "Permit ann order Endpoint:ChartHub.Order; Deny ann order Endpoint:ChartHub.Order; Deny ann read Chart:2; Deny ann read Chart:1; Deny ann burn Chart:1; Deny  read ",
            await site.StopAndListReportsAsync());
    }

    [Theory]
    [InlineData(nameof(ChartHub.Stream))]
    [InlineData(nameof(ChartHub.Feed))]
    public async Task A_stream_is_decided_and_filtered(string method)
    {
        await using var site = await StartAsync();
        await using var ann = await ConnectAsync(site, "ann nurse");
        await using var dan = await ConnectAsync(site, "dan doctor");
        await using var eve = await ConnectAsync(site, "eve");
        Assert.Equal([Masked], await ann.StreamAsync<Chart>(method).ToListAsync());
        Assert.Equal(Charts.All, await dan.StreamAsync<Chart>(method).ToListAsync());
        await DeniedAsync(eve.StreamAsync<Chart>(method).ToListAsync().AsTask());
    }

    [Fact]
    public async Task A_stream_keeps_its_subject_while_it_is_read_and_may_take_a_stream()
    {
        await using var site = await StartAsync();
        await using var ann = await ConnectAsync(site, "ann nurse");
        Assert.Equal(["1 User:ann", "2 User:ann"], await ann.StreamAsync<string>(nameof(ChartHub.Echo), AsyncEnumerable.Range(1, 2)).ToListAsync());
        Assert.Equal(["User:ann", "User:ann"], await ann.StreamAsync<string>(nameof(ChartHub.Produce)).ToListAsync());
    }

    [Fact]
    public async Task Without_the_adapter_an_annotated_method_fails()
    {
        var builder = Site.Builder();
        builder.Services.AddSignalR();
        await using var site = await Site.StartAsync(builder, app => app.MapHub<ChartHub>("/hub"));
        await using var dan = await ConnectAsync(site, "dan doctor");
        await Assert.ThrowsAnyAsync<Exception>(() => dan.InvokeAsync<Chart>(nameof(ChartHub.Read), 1));
    }

    private static async Task DeniedAsync(Task call) => Assert.EndsWith("Access denied.", (await Assert.ThrowsAsync<HubException>(() => call)).Message);

    private static Task<Site> StartAsync(Action<HubEndpointConventionBuilder>? hub = null) => Site.StartAsync(
        Charts.Policies,
        app => (hub ?? (_ => { }))(app.MapHub<ChartHub>("/hub")),
        more: ponder => ponder.Services.AddSignalR().AddHubOptions<ChartHub>(options => options.EnableDetailedErrors = true));

    private static async Task<HubConnection> ConnectAsync(Site site, string? user, HttpTransportType transport = HttpTransportType.WebSockets, string path = "/hub")
    {
        var connection = new HubConnectionBuilder().WithUrl(site.Address + path, transport, http =>
        {
            http.Proxy = new System.Net.WebProxy();
            if (user is not null)
            {
                http.Headers[HeaderAuthentication.Staff] = user;
            }
        }).Build();
        await connection.StartAsync();
        return connection;
    }
}

public sealed class ChartHub : Hub
{
    public override Task OnConnectedAsync()
    {
        Context.Items["who"] = Whoami();
        return Task.CompletedTask;
    }

    public string WhoConnected() => (string)Context.Items["who"];

    public string Whoami() => $"{CurrentSubject.Value}";

    public void Demand(IAuthorizer authorizer) => authorizer.Demand(CurrentSubject.Value, "burn", Charts.First);

    [RequirePonder("read", "Chart:{id}")]
    public async Task<Chart> Read(Charts charts, int id) => await charts.FindAsync(id);

    [RequirePonder("read", "Chart:{id}")]
    public Task Push(int id) => Clients.Caller.SendAsync("chart", Charts.All[id - 1]);

    [RequirePonder("order")]
    public int Order(int dose) => dose;

    [RequirePonder("list")]
    public IAsyncEnumerable<Chart> Stream() => Charts.StreamAsync();

    [RequirePonder("list")]
    public Task<ChannelReader<Chart>> Feed(CancellationToken cancellation) => Task.FromResult(Pump(Charts.StreamAsync()));

    [RequirePonder("enter")]
    public async IAsyncEnumerable<string> Echo(IAsyncEnumerable<int> numbers)
    {
        await foreach (var number in numbers)
        {
            yield return $"{number} {Whoami()}";
        }
    }

    public ChannelReader<string> Produce() => Pump(Charts.StreamAsync().Select(_ => Whoami()));

    private static ChannelReader<T> Pump<T>(IAsyncEnumerable<T> items)
    {
        var channel = Channel.CreateBounded<T>(1);
        _ = Task.Run(async () =>
        {
            await foreach (var item in items)
            {
                await channel.Writer.WriteAsync(item);
            }

            channel.Writer.Complete();
        });
        return channel.Reader;
    }
}
