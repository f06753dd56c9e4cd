using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;

namespace Ponder.Cli.Tests.Export;

/// <summary>A new network namespace, with no link to the machine's own. Every command and socket of this class is inside it.</summary>
internal sealed class NetworkNamespace : IAsyncDisposable
{
    private const int NetworkKind = 0x40000000;
    private const int CloseOnExec = 0x80000;

    private static readonly string Ip = Programs.Find("ip");
    private static readonly string Nft = Programs.Find("nft");

    private readonly List<Socket> _sockets = [];

    public string Name { get; } = $"ponder-test-{Guid.NewGuid():N}";

    public static async Task<NetworkNamespace> CreateAsync()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess, "Making network namespaces needs root on Linux.");
        Assert.SkipWhen(Ip is null || Nft is null, "ip or nft is not installed.");
        var made = new NetworkNamespace();
        var run = await Programs.RunAsync(Ip, ["netns", "add", made.Name]);
        Assert.SkipWhen(run.Code != 0, $"This process may not make a network namespace: {run.Error}");
        return made;
    }

    public async Task ConfigureAsync(params IEnumerable<string> commands) => (await Programs.RunAsync(Ip, ["-n", Name, "-batch", "-"], string.Join('\n', commands) + "\n")).Succeeded();

    public Task ForwardAsync() => RunAsync("sh", "-c", "echo 1 > /proc/sys/net/ipv4/ip_forward && echo 1 > /proc/sys/net/ipv6/conf/all/forwarding");

    public Task LoadRulesAsync(string file) => RunAsync(Nft, "-f", file);

    /// <summary>A socket that is bound to one of this namespace's addresses, and lives as long as it.</summary>
    public Socket Bind(IPEndPoint local, bool isTcp)
    {
        using var space = File.OpenHandle($"/run/netns/{Name}");
        var descriptor = -1;

        // A socket stays in the namespace where it was made. The thread does nothing else, so nothing of this process follows it there.
        var thread = new Thread(() => descriptor = SetNamespace((int)space.DangerousGetHandle(), NetworkKind) == 0
            ? OpenSocket(local.AddressFamily == AddressFamily.InterNetwork ? 2 : 10, (isTcp ? 1 : 2) | CloseOnExec, 0)
            : -1);
        thread.Start();
        thread.Join();
        Assert.True(descriptor >= 0, $"No socket could be made in {Name}.");
        _sockets.Add(new(new SafeSocketHandle(descriptor, ownsHandle: true)));
        _sockets[^1].Bind(local);
        return _sockets[^1];
    }

    public async ValueTask DisposeAsync()
    {
        _sockets.ForEach(socket => socket.Dispose());
        (await Programs.RunAsync(Ip, ["netns", "delete", Name])).Succeeded();
    }

    [DllImport("libc", EntryPoint = "setns")]
    private static extern int SetNamespace(int descriptor, int kind);

    [DllImport("libc", EntryPoint = "socket")]
    private static extern int OpenSocket(int family, int type, int protocol);

    private async Task RunAsync(params string[] command) => (await Programs.RunAsync(Ip, ["netns", "exec", Name, .. command])).Succeeded();
}
