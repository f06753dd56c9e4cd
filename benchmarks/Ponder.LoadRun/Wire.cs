using System.Buffers.Text;
using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;

namespace Ponder.LoadRun;

/// <summary>As much of HTTP as the run needs, since a heavier client would hide the servers' difference.</summary>
internal static class Wire
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    public static async Task<Socket> ConnectAsync(WebApplication server)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, ReceiveTimeout = (int)Patience.TotalMilliseconds };
        await socket.ConnectAsync(IPAddress.Loopback, new Uri(server.Urls.Single()).Port);
        return socket;
    }

    public static int Some(int read) => read > 0 ? read : throw new IOException("The server closed a connection, or sent too long an answer.");

    public static bool IsWhole(ReadOnlySpan<byte> response) => response.EndsWith("\r\n0\r\n\r\n"u8) || HasStatedLength(response);

    private static bool HasStatedLength(ReadOnlySpan<byte> response)
    {
        var name = "Content-Length: "u8;
        var (header, end) = (response.IndexOf(name), response.IndexOf("\r\n\r\n"u8));
        return header >= 0 && end > header && Utf8Parser.TryParse(response[(header + name.Length)..], out int length, out _) && response.Length == end + 4 + length;
    }
}
