using System.Diagnostics;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;

namespace Ponder.LoadRun;

/// <summary>Keeps one request in flight on each connection.</summary>
internal sealed class Load(Socket[] sockets, Exchange[] exchanges) : IDisposable
{
    public const int Connections = 16;

    public static async Task<Load> ConnectAsync(WebApplication server, Users users)
    {
        var sockets = new Socket[Connections];
        for (var i = 0; i < sockets.Length; i++)
        {
            sockets[i] = await Wire.ConnectAsync(server);
        }

        return new(sockets, users.Exchanges);
    }

    public async Task<Tally> RunAsync(TimeSpan duration)
    {
        var (clock, processorTime, bytes) = (Stopwatch.StartNew(), Environment.CpuUsage.TotalTime, GC.GetTotalAllocatedBytes());
        var tallies = await Task.WhenAll(sockets.Select((socket, i) => RunAsync(socket, i * 7, clock, duration))).WaitAsync(duration + Wire.Patience);
        return Tally.Sum(tallies) with { Time = clock.Elapsed, ProcessorTime = Environment.CpuUsage.TotalTime - processorTime, Bytes = GC.GetTotalAllocatedBytes() - bytes };
    }

    public void Dispose() => Array.ForEach(sockets, socket => socket.Dispose());

    private static Tally Judge(ReadOnlySpan<byte> response, Exchange exchange) =>
        exchange.Body is { } body && response.StartsWith("HTTP/1.1 200"u8) && response.IndexOf(body) >= 0 ? new() { Permitted = 1 }
        : exchange.Body is null && response.StartsWith("HTTP/1.1 403"u8) && response.IndexOf("reader"u8) < 0 ? new() { Denied = 1 }
        : new() { Wrong = 1, ServerErrors = response.StartsWith("HTTP/1.1 5"u8) ? 1 : 0 };

    private async Task<Tally> RunAsync(Socket socket, int next, Stopwatch clock, TimeSpan duration)
    {
        var buffer = new byte[4096];
        var tally = default(Tally);
        while (clock.Elapsed < duration)
        {
            var exchange = exchanges[next++ % exchanges.Length];
            await socket.SendAsync(exchange.Request.AsMemory());
            var length = 0;
            do
            {
                length += Wire.Some(await socket.ReceiveAsync(buffer.AsMemory(length)));
            }
            while (!Wire.IsWhole(buffer.AsSpan(0, length)));

            tally += Judge(buffer.AsSpan(0, length), exchange);
        }

        return tally;
    }
}
