using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Ponder.Storage.Tests;

/// <summary>Stands between a client and a test's own server, both on loopback, to play a failing network.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<string> _requests = new();
    private readonly int _serverPort;
    private int _era;
    private Cut _cut;

    public Relay(int serverPort)
    {
        _serverPort = serverPort;
        _listener.Start();
        _ = AcceptAsync();
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    /// <summary>All that clients have sent, a letter a byte.</summary>
    public string Requests => string.Concat(_requests);

    /// <summary>Whether new connections are closed at once.</summary>
    public bool Refuses { get; set; }

    /// <summary>Whether new connections are accepted and never answered.</summary>
    public bool IsMute { get; set; }

    /// <summary>The connections that there are stay open, and carry nothing from now on.</summary>
    public void SilenceOpenConnections() => Interlocked.Increment(ref _era);

    /// <summary>Breaks the next connection that sends COMMIT, so that its client never hears the answer.</summary>
    public void CutAtCommit(bool delivers, bool thenRefuses) => _cut = new(delivers, thenRefuses);

    public void Dispose()
    {
        _stop.Cancel();
        _listener.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = CarryAsync(await _listener.AcceptTcpClientAsync(_stop.Token));
        }
    }

    private async Task CarryAsync(TcpClient client)
    {
        using var near = client;
        using var far = new TcpClient { NoDelay = true };
        if (Refuses)
        {
            return;
        }

        near.NoDelay = true;
        var (era, isCut) = (IsMute ? -1 : _era, false);
        await far.ConnectAsync(IPAddress.Loopback, _serverPort);
        await Task.WhenAny(PumpAsync(near.GetStream(), far.GetStream(), isRequest: true), PumpAsync(far.GetStream(), near.GetStream(), isRequest: false));

        async Task PumpAsync(NetworkStream from, NetworkStream to, bool isRequest)
        {
            var buffer = new byte[65536];
            while (await from.ReadAsync(buffer, _stop.Token) is > 0 and var count && (isRequest || !isCut))
            {
                _requests.Enqueue(isRequest ? Encoding.Latin1.GetString(buffer, 0, count) : "");
                if (isRequest && buffer.AsSpan(0, count).IndexOf("COMMIT\0"u8) >= 0 && Interlocked.Exchange(ref _cut, null) is { } cut)
                {
                    (isCut, Refuses) = (true, cut.ThenRefuses);
                    if (!cut.Delivers)
                    {
                        return;
                    }
                }

                if (era == _era)
                {
                    await to.WriteAsync(buffer.AsMemory(0, count));
                }
            }
        }
    }

    private sealed record Cut(bool Delivers, bool ThenRefuses);
}
