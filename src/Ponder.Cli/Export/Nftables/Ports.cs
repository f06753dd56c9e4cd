using System.Globalization;

namespace Ponder.Cli.Export.Nftables;

/// <summary>A range of TCP or UDP ports.</summary>
internal sealed record Ports(string Protocol, int First, int Last)
{
    public static Ports Parse(string text) =>
        text.Split('/') is [var protocol and ("tcp" or "udp"), var range] && range.Split('-') is { Length: <= 2 } ends
        && Number(ends[0]) is > 0 and var first && Number(ends[^1]) is var last && last >= first
            ? new(protocol, first, last)
            : throw new FormatException("is not a port or a range of them, such as tcp/22 or udp/5000-5010");

    public Overlap Compare(Ports other) =>
        Protocol != other.Protocol || Last < other.First || other.Last < First ? Overlap.None
        : First >= other.First && Last <= other.Last && this != other ? Overlap.Within
        : Overlap.Reaches;

    public override string ToString() => First == Last ? $"{Protocol} dport {First}" : $"{Protocol} dport {First}-{Last}";

    private static int Number(string digits) => ushort.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var port) ? port : 0;
}
