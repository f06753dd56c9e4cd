using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Ponder.Cli.Export.Nftables;

/// <summary>An address, or a network of them.</summary>
internal sealed record Network(IPNetwork Range)
{
    public bool IsV6 => Range.BaseAddress.AddressFamily == AddressFamily.InterNetworkV6;

    public bool IsHost => Range.PrefixLength == (IsV6 ? 128 : 32);

    public static Network Parse(string text)
    {
        var parts = text.Split('/');

        // IPAddress also takes 10.1, octal 010.0.0.1, a zone and a port, each of which would be a guess.
        if (parts.Length > 2 || !IPAddress.TryParse(parts[0], out var address) || address.IsIPv4MappedToIPv6
            || (address.AddressFamily == AddressFamily.InterNetwork ? address.ToString() != parts[0] : parts[0].AsSpan().ContainsAny('%', '[')))
        {
            throw new FormatException("is not an address or a network, such as 10.0.0.5, 10.0.0.0/24 or fd00::5");
        }

        var bits = address.GetAddressBytes().Length * 8;
        var length = bits;
        return parts.Length == 2 && !(int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out length) && length <= bits)
            ? throw new FormatException($"needs a prefix length from 0 to {bits}")
            : IPNetwork.TryParse($"{address}/{length}", out var range) && range.BaseAddress.Equals(address) ? new(range)
            : throw new FormatException("has bits set beyond its prefix, so it could mean one host or the whole network");
    }

    public Overlap Compare(Network other) =>
        IsV6 != other.IsV6 ? Overlap.None
        : Range.PrefixLength <= other.Range.PrefixLength ? (Range.Contains(other.Range.BaseAddress) ? Overlap.Reaches : Overlap.None)
        : other.Range.Contains(Range.BaseAddress) ? Overlap.Within : Overlap.None;

    public override string ToString() => IsHost ? Range.BaseAddress.ToString() : Range.ToString();
}
