using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;

namespace Ponder.LoadRun;

/// <summary>Asks a server as the user whom every other version of the policies permits, and so tells which version its requests get.</summary>
internal sealed class Probe(Socket socket, byte[] request) : IDisposable
{
    private readonly byte[] _buffer = new byte[4096];

    public static async Task<Probe> ConnectAsync(WebApplication server, Users users) => new(await Wire.ConnectAsync(server), users.Relief);

    public bool IsPermitted()
    {
        socket.Send(request);
        var length = 0;
        do
        {
            length += Wire.Some(socket.Receive(_buffer.AsSpan(length)));
        }
        while (!Wire.IsWhole(_buffer.AsSpan(0, length)));

        return _buffer.AsSpan().StartsWith("HTTP/1.1 200"u8)
            || (_buffer.AsSpan().StartsWith("HTTP/1.1 403"u8) ? false : throw new IOException("The server answered the probe with neither 200 nor 403."));
    }

    public void Dispose() => socket.Dispose();
}
