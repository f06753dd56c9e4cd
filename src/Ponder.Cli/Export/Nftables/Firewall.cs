using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Cli.Export.Nftables;

internal sealed record Endpoint(Network Address, Ports Ports);

/// <summary>A ruleset for <c>nft -f</c>. Objects carry addresses, and actions name services.</summary>
internal sealed class Firewall : BackEnd<Network, Endpoint>
{
    private static readonly (string Name, Ports Ports)[] WellKnown =
    [
        .. "ssh tcp/22,smtp tcp/25,dns udp/53,dns tcp/53,http tcp/80,ntp udp/123,ldap tcp/389,https tcp/443,ldaps tcp/636,imaps tcp/993,mysql tcp/3306,rdp tcp/3389,postgres tcp/5432"
            .Split(',').Select(service => service.Split(' ')).Select(service => (service[0], Ports.Parse(service[1]))),
    ];

    public Firewall(Catalogue catalogue)
    {
        foreach (var (host, address) in catalogue.Read("address", Network.Parse))
        {
            Holders.Add(new(host, address));
            Rights.AddRange(Services(host, catalogue.Attribute(host, "services")).Select(service => new Right<Endpoint>(host, service.Name, new(address, service.Ports))));
        }
    }

    public override string Needs => "nftables needs stored objects with an 'address', and one that offers a service";

    public override Overlap Compare(Network granted, Network other) => granted.Compare(other);

    public override Overlap Compare(Endpoint granted, Endpoint other) =>
        granted.Ports.Compare(other.Ports) is not Overlap.None and var ports ? (Overlap)Math.Min((int)ports, (int)granted.Address.Compare(other.Address)) : Overlap.None;

    // What a host sends to itself stays on its loopback interface, which the rules leave alone.
    public override bool CanUse(Network holder, Endpoint right) => holder.IsV6 == right.Address.IsV6 && !(holder.IsHost && holder == right.Address);

    public override string Write(List<Permit<Network, Endpoint>> permits)
    {
        var outgoing = Holders.Select(holder => holder.Identity).GroupBy(Family).Select(known => $"{known.Key} daddr {Set(known)} goto decide");
        var accepted = permits.GroupBy(permit => permit.Policy.Name).OrderBy(policy => policy.Key, StringComparer.Ordinal)
            .SelectMany(policy => Rules(policy).Prepend($"# {MessageText.OneLine(policy.Key)}"));
        return $$"""
            # Made by ponder export. Loading it replaces the table "inet ponder", in one step.
            table inet ponder
            delete table inet ponder

            table inet ponder {
                chain decide {
                    # Only replies pass on the strength of a connection, so a reload ends those that are no longer permitted.
                    ct direction reply ct state established accept
                    ct state related meta l4proto { icmp, ipv6-icmp } accept
                    icmpv6 type { nd-neighbor-solicit, nd-neighbor-advert } ip6 hoplimit 255 accept
            {{Lines(accepted.Append("drop"))}}
                }

                chain input {
                    type filter hook input priority filter; policy drop;
                    iif "lo" accept
                    goto decide
                }

                chain forward {
                    type filter hook forward priority filter; policy drop;
                    goto decide
                }

                chain output {
                    type filter hook output priority filter; policy accept;
                    oif "lo" accept
            {{Lines(outgoing)}}
                }
            }

            """.ReplaceLineEndings("\n");
    }

    private static IEnumerable<(string Name, Ports Ports)> Services(ObjectRef host, Value services) => services switch
    {
        { IsNullOrMissing: true } => WellKnown,
        { Kind: ValueKind.Record } => services.RecordShape.Fields(services.Instance)
            .SelectMany(service => Catalogue.Parse(host, "services", service.Value, Ports.Parse).Select(ports => (service.Name, ports))),
        _ => throw Catalogue.Fault(host, "services", """write names with their ports, as in { "ssh": "tcp/22" }"""),
    };

    // Destinations share a rule only if they have the same sources, since a rule accepts every pair of its two sets.
    private static IEnumerable<string> Rules(IEnumerable<Permit<Network, Endpoint>> permits) =>
        from permit in permits
        group permit.Holder.Identity by permit.Right.Means into sources
        group sources.Key.Address by (Family: Family(sources.Key.Address), Sources: Set(sources), sources.Key.Ports) into rule
        select $"{rule.Key.Family} saddr {rule.Key.Sources} {rule.Key.Family} daddr {Set(rule)} {rule.Key.Ports} accept";

    private static string Family(Network network) => network.IsV6 ? "ip6" : "ip";

    private static string Set(IEnumerable<Network> networks) => networks.Distinct().ToList() is var all && all is [var only] ? only.ToString() : $"{{ {string.Join(", ", all)} }}";

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines.Select(line => "        " + line));
}
