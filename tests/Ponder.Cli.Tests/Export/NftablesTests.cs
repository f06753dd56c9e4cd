using System.Net;
using System.Net.Sockets;

namespace Ponder.Cli.Tests.Export;

public sealed class NftablesTests
{
    private const string Policies = """
        inst auth+ /"web \" } # accept" { subject /office + /lab; target /servers/web; action http, HTTPS; }
        inst auth+ admin { subject s = /office; target t = /servers; action *; when s.team = t.team; }
        inst auth- noShell { subject s = /office; target /servers/db; action ssh; when not s.patched; }
        inst refrain quiet { subject <Host> {"kim"}; target /servers; action https; }
        inst auth+ names { subject /lab; target /servers/db; action dns; }
        """;

    private const string Objects = """
        "Host:ann": { "in": ["/office"], "attributes": { "address": ["10.77.1.2", "fd77:1::2"], "team": "data", "patched": true } },
        "Host:bob": { "in": ["/office"], "attributes": { "address": "10.77.1.3", "team": "data" } },
        "Host:kim": { "in": ["/office"], "attributes": { "address": ["10.77.1.4", "fd77:1::4"], "team": "web", "patched": true } },
        "Net:lab": { "in": ["/lab"], "attributes": { "address": "10.77.1.128/25" } },
        "Host:rig": { "in": ["/lab"], "attributes": { "address": "10.77.1.131" } },
        "Host:www": { "in": ["/servers/web"], "attributes": { "address": ["10.77.2.2", "fd77:2::2"], "team": "web" } },
        "Host:db": { "in": ["/servers/db"], "attributes": { "address": "10.77.2.3", "team": "data",
            "services": { "ssh": "tcp/22", "dns": "udp/53", "feed": ["tcp/7000-7002"] } } }
        """;

    private static readonly (string Object, string Address)[] Clients =
    [
        ("Host:ann", "10.77.1.2"), ("Host:ann", "fd77:1::2"), ("Host:bob", "10.77.1.3"), ("Host:kim", "10.77.1.4"), ("Host:kim", "fd77:1::4"),
        ("Net:lab", "10.77.1.130"), ("Host:rig", "10.77.1.131"), ("Host:stranger", "10.77.1.9"),
    ];

    // A port without an action is one that its host does not offer.
    private static readonly (string Object, string? Action, string EndPoint, bool IsTcp)[] Services =
    [
        ("Host:www", "ssh", "10.77.2.2:22", true), ("Host:www", "http", "10.77.2.2:80", true), ("Host:www", "https", "10.77.2.2:443", true),
        ("Host:www", "http", "[fd77:2::2]:80", true), ("Host:www", "https", "[fd77:2::2]:443", true), ("Host:www", null, "10.77.2.2:80", false),
        ("Host:db", "ssh", "10.77.2.3:22", true), ("Host:db", "dns", "10.77.2.3:53", false), ("Host:db", null, "10.77.2.3:53", true),
        ("Host:db", "feed", "10.77.2.3:7002", true), ("Host:db", null, "10.77.2.3:7003", true), ("Host:db", null, "10.77.2.3:80", true),
    ];

    [Theory]
    [InlineData("input")]
    [InlineData("forward")]
    [InlineData("output")]
    public async Task Connections_succeed_exactly_where_Check_permits(string hook)
    {
        await using var clients = await NetworkNamespace.CreateAsync();
        await using var router = await NetworkNamespace.CreateAsync();
        await using var servers = await NetworkNamespace.CreateAsync();
        await router.ForwardAsync();
        await JoinAsync(router, clients, 1, Clients.Select(client => IPAddress.Parse(client.Address)));
        await JoinAsync(router, servers, 2, Services.Select(service => IPEndPoint.Parse(service.EndPoint).Address));
        using var workspace = new Workspace();
        (await workspace.ExportAsync("nftables", Policies, Objects)).Succeeded();
        await using var engine = workspace.Engine();
        List<Probe> probes = [];
        foreach (var (target, action, endPoint, isTcp) in Services)
        {
            var listener = servers.Bind(IPEndPoint.Parse(endPoint), isTcp);
            if (isTcp)
            {
                listener.Listen();
            }

            probes.AddRange(
                from client in Clients
                let source = IPAddress.Parse(client.Address)
                where source.AddressFamily == listener.AddressFamily
                select new Probe(source, listener, action is not null && engine.Authorizer.Check(ObjectRef.Parse(client.Object), action, ObjectRef.Parse(target)).IsPermitted));
        }

        // Without rules everything gets through, so whatever fails afterwards was stopped by them.
        Assert.Equal(probes, await ArrivalsAsync(clients, probes, probes));
        var guarded = hook switch { "input" => servers, "forward" => router, _ => clients };
        await guarded.LoadRulesAsync(workspace.PathOf("out"));
        await guarded.LoadRulesAsync(workspace.PathOf("out"));
        var permitted = probes.FindAll(probe => probe.IsPermitted);
        Assert.Equal((64, 20), (probes.Count, permitted.Count));
        Assert.Equal(permitted, await ArrivalsAsync(clients, probes, permitted));
    }

    [Fact]
    public async Task A_reload_ends_a_connection_that_is_no_longer_permitted()
    {
        await using var clients = await NetworkNamespace.CreateAsync();
        await using var server = await NetworkNamespace.CreateAsync();
        IPAddress ann = IPAddress.Parse("10.77.1.2"), bob = IPAddress.Parse("10.77.1.3");
        await JoinAsync(server, clients, 1, [ann, bob, IPAddress.Parse("fd77:1::2")]);
        using var workspace = new Workspace();
        var objects = Objects + """, "Host:gate": { "in": ["/gates"], "attributes": { "address": "10.77.1.1" } }""";
        (await workspace.ExportAsync("nftables", "inst auth+ p { subject /office; target /gates; action ssh; }", objects)).Succeeded();
        await server.LoadRulesAsync(workspace.PathOf("out"));
        var listener = server.Bind(IPEndPoint.Parse("10.77.1.1:22"), isTcp: true);
        listener.Listen();
        Socket kept = clients.Bind(new(ann, 0), isTcp: true), ended = clients.Bind(new(bob, 0), isTcp: true);
        await kept.ConnectAsync(listener.LocalEndPoint);
        using var fromAnn = await listener.AcceptAsync();
        await ended.ConnectAsync(listener.LocalEndPoint);
        using var fromBob = await listener.AcceptAsync();

        (await workspace.ExportAsync("nftables", "inst auth+ p { subject s = /office; target /gates; action ssh; when s.patched; }", objects)).Succeeded();
        await server.LoadRulesAsync(workspace.PathOf("out"));
        ended.Send([1]);
        kept.Send([1]);
        Assert.Equal(1, await fromAnn.ReceiveAsync(new byte[1]).WaitAsync(TimeSpan.FromMinutes(1)));
        await Task.Delay(300);
        Assert.Equal(0, fromBob.Available);
    }

    [Theory]
    [InlineData("""{ "address": "10.0.0.1" }""", "would also grant Host:x 'ssh' on Host:b, which no policy permits")]
    [InlineData("""{ "address": "10.0.0.2" }""", "would also grant Host:a 'ssh' on Host:x")]
    [InlineData("""{ "address": "10.0.0.2", "services": { "any": "tcp/1-1024", "ssh": "tcp/22" } }""", "would also grant Host:a 'ssh' on Host:x")]
    [InlineData("""{ "address": "10.0.0.2", "services": { "git": "tcp/22" } }""", "would also grant Host:a 'git' on Host:x")]
    public Task Objects_that_share_an_address_must_share_their_rights(string attributes, string message) =>
        Exports.AssertRefusedAsync("nftables", "inst auth+ p { subject /a; target /b; action ssh; }", Hosts(attributes), 1, message);

    [Theory]
    [InlineData("inst auth+ p { subject /x; target /b; action ssh; }", "'/p' cannot be exported: granting Host:x 'ssh' on Host:b would also grant Host:a 'ssh' on Host:b")]
    [InlineData("inst auth+ p { subject /a; target /b; action ssh; } inst auth- n { subject /x; target /b; action *; }", "Host:x 'ssh' on Host:b, which '/n' forbids")]
    public Task A_network_and_the_hosts_in_it_must_agree(string policies, string message) =>
        Exports.AssertRefusedAsync("nftables", policies, Hosts("""{ "address": "10.0.0.0/24" }"""), 1, message);

    [Theory]
    [InlineData("""{ "address": "010.0.0.1" }""", "is not an address")]
    [InlineData("""{ "address": "10.1" }""", "is not an address")]
    [InlineData("""{ "address": "example.org" }""", "is not an address")]
    [InlineData("""{ "address": "fe80::1%2" }""", "is not an address")]
    [InlineData("""{ "address": "::ffff:10.0.0.1" }""", "is not an address")]
    [InlineData("""{ "address": "10.0.0.9 accept" }""", "is not an address")]
    [InlineData("""{ "address": "10.0.0.9/24" }""", "bits set beyond its prefix")]
    [InlineData("""{ "address": "10.0.0.0/33" }""", "from 0 to 32")]
    [InlineData("""{ "address": 7 }""", "the 'address' of Host:x cannot be exported: 7 is not text")]
    [InlineData("""{ "address": "10.0.0.9", "services": { "a": "tcp/0" } }""", "is not a port")]
    [InlineData("""{ "address": "10.0.0.9", "services": { "a": "tcp/9-8" } }""", "is not a port")]
    [InlineData("""{ "address": "10.0.0.9", "services": ["ssh"] }""", "write names with their ports")]
    public Task An_unclear_address_or_port_is_refused(string attributes, string message) =>
        Exports.AssertRefusedAsync("nftables", "inst auth+ p { subject /a; target /b; action ssh; }", Hosts(attributes), 2, message);

    internal static string Hosts(string third) => $$"""
        "Host:a": { "in": ["/a"], "attributes": { "address": "10.0.0.1" } },
        "Host:b": { "in": ["/b"], "attributes": { "address": "10.0.0.2" } },
        "Host:x": { "in": ["/x"], "attributes": {{third}} }
        """;

    private static async Task JoinAsync(NetworkNamespace router, NetworkNamespace side, int network, IEnumerable<IPAddress> addresses)
    {
        await router.ConfigureAsync(
            $"link add name side{network} type veth peer name wire netns {side.Name}",
            $"address add 10.77.{network}.1/24 dev side{network}",
            $"address add fd77:{network}::1/64 dev side{network} nodad",
            $"link set dev side{network} up");
        await side.ConfigureAsync(
        [
            .. addresses.Distinct().Select(address => address.AddressFamily == AddressFamily.InterNetwork ? $"address add {address}/24 dev wire" : $"address add {address}/64 dev wire nodad"),
            "link set dev wire up", $"route add default via 10.77.{network}.1", $"route add default via fd77:{network}::1",
        ]);
    }

    /// <summary>Sends every probe, waits for those that are due, and returns all that have arrived a moment later.</summary>
    private static async Task<List<Probe>> ArrivalsAsync(NetworkNamespace clients, List<Probe> probes, List<Probe> due)
    {
        var arrived = probes.ToDictionary(probe => probe, probe => probe.Send(clients));
        for (var i = 0; i < 600 && !due.TrueForAll(probe => arrived[probe]()); i++)
        {
            await Task.Delay(100);
        }

        await Task.Delay(300);
        return probes.FindAll(probe => arrived[probe]());
    }

    private sealed record Probe(IPAddress Source, Socket Listener, bool IsPermitted)
    {
        private static readonly System.Runtime.CompilerServices.ConditionalWeakTable<Socket, HashSet<Guid>> Received = [];

        /// <summary>Starts a connection or sends a datagram, and returns a test of whether it has got through.</summary>
        public Func<bool> Send(NetworkNamespace from)
        {
            var socket = from.Bind(new(Source, 0), Listener.SocketType == SocketType.Stream);
            if (Listener.SocketType == SocketType.Stream)
            {
                var connecting = socket.ConnectAsync(Listener.LocalEndPoint);
                return () => connecting.IsCompletedSuccessfully;
            }

            // Not awaited: a datagram that the sender's own rules drop fails at once.
            var mark = Guid.NewGuid();
            _ = socket.SendToAsync(mark.ToByteArray(), Listener.LocalEndPoint);
            return () =>
            {
                var marks = Received.GetOrCreateValue(Listener);
                for (var datagram = new byte[16]; Listener.Available > 0 && Listener.Receive(datagram) > 0;)
                {
                    marks.Add(new(datagram));
                }

                return marks.Contains(mark);
            };
        }

        public override string ToString() => $"{Source} to {Listener.LocalEndPoint} {Listener.SocketType}";
    }
}
