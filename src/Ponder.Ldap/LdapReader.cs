using System.DirectoryServices.Protocols;
using System.Globalization;
using System.Net;
using System.Text;

namespace Ponder.Ldap;

/// <summary>Reads everything that is mirrored over one connection, or throws. It never returns a part.</summary>
internal sealed class LdapReader(LdapSource source, LdapConnection connection, CancellationToken cancellationToken)
{
    private const string Range = ";range=";

    public static LdapContents Read(LdapSource source, string contentRoot, CancellationToken cancellationToken)
    {
        var options = source.Options;
        using var connection = new LdapConnection(new LdapDirectoryIdentifier($"{source.Server.Host}:{source.Port.ToString(CultureInfo.InvariantCulture)}", source.Port))
        {
            AuthType = string.IsNullOrEmpty(options.BindDn) ? AuthType.Anonymous : AuthType.Basic,
            AutoBind = false,
            Timeout = options.ReadTimeout < TimeSpan.FromSeconds(1) ? TimeSpan.FromSeconds(1) : options.ReadTimeout,
        };
        connection.SessionOptions.ProtocolVersion = 3;

        // Following one would take the server's word for where else to connect.
        connection.SessionOptions.ReferralChasing = ReferralChasingOptions.None;
        Secure(connection, source, contentRoot);
        connection.Bind(connection.AuthType == AuthType.Basic ? new NetworkCredential(options.BindDn, options.Password) : null);
        return new LdapReader(source, connection, cancellationToken).ReadAll();
    }

    private static void Secure(LdapConnection connection, LdapSource source, string contentRoot)
    {
        var session = connection.SessionOptions;
        if (source.Options.TrustedCertificatesDirectory is { } folder && !OperatingSystem.IsWindows())
        {
            session.TrustedCertificatesDirectory = Path.GetFullPath(folder, Path.GetFullPath(contentRoot));
            session.StartNewTlsSessionContext();
        }

        if (source.IsLdaps)
        {
            session.SecureSocketLayer = true;
        }
        else if (!source.Options.AllowPlainText)
        {
            session.StartTransportLayerSecurity(null);
        }
    }

    private static IEnumerable<string?> Values(DirectoryAttribute attribute, string name) => attribute.GetValues(typeof(byte[])).Cast<byte[]>().Select(bytes =>
        bytes.Length == 16 && name.Equals("objectGUID", StringComparison.OrdinalIgnoreCase) ? new Guid(bytes).ToString()
        : System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes)
        : null);

    private static DirectoryAttribute? FindRange(SearchResultEntry entry, string prefix) =>
        entry.Attributes.Values.Cast<DirectoryAttribute>().FirstOrDefault(attribute => attribute.Name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));

    private LdapContents ReadAll() => new(
        Search("(objectClass=organizationalUnit)", ["ou"]),
        Search(source.Options.GroupFilter, [source.Options.GroupNameAttribute, "member", "uniqueMember", "memberUid"]),
        [.. source.Objects.Select(kind => (kind, Search(kind.Filter, [kind.IdAttribute, "uid", .. kind.Attributes.Select(map => map.Attribute)])))]);

    private List<LdapEntry> Search(string filter, string[] attributes)
    {
        attributes = [.. attributes.Distinct(StringComparer.OrdinalIgnoreCase)];
        var paging = new PageResultRequestControl(source.Options.PageSize) { IsCritical = false };
        var request = new SearchRequest(source.BaseText, filter, SearchScope.Subtree, attributes) { Controls = { paging } };
        List<SearchResultEntry> found = [];
        do
        {
            var response = Send(request);
            found.AddRange(response.Entries.Cast<SearchResultEntry>());
            paging.Cookie = response.Controls.OfType<PageResultResponseControl>().FirstOrDefault()?.Cookie ?? [];
        }
        while (paging.Cookie.Length > 0);

        // Only now, since some servers forget a paged search when another comes in between.
        return found.ConvertAll(entry => new LdapEntry(
            entry.DistinguishedName, attributes.ToDictionary(name => name, name => AllValues(entry, name), StringComparer.OrdinalIgnoreCase)));
    }

    // Active Directory gives a long attribute in pieces: member;range=0-1499 first, and at last one that ends in *.
    private List<string?> AllValues(SearchResultEntry entry, string name)
    {
        if (FindRange(entry, name + Range) is null)
        {
            return [.. entry.Attributes.Values.Cast<DirectoryAttribute>().Where(whole => whole.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).SelectMany(whole => Values(whole, name))];
        }

        List<string?> values = [];
        for (var holder = entry; ;)
        {
            var before = values.Count;
            var piece = holder is null ? null : FindRange(holder, From(before));
            values.AddRange(piece is null ? [] : Values(piece, name));
            if (piece is not null && piece.Name.EndsWith('*'))
            {
                return values;
            }

            holder = values.Count > before
                ? Send(new(entry.DistinguishedName, "(objectClass=*)", SearchScope.Base, $"{From(values.Count)}*")).Entries.Cast<SearchResultEntry>().FirstOrDefault()
                : throw new InvalidDataException($"the server gave only part of the {name} of '{entry.DistinguishedName}'");
        }

        string From(int first) => FormattableString.Invariant($"{name}{Range}{first}-");
    }

    private SearchResponse Send(SearchRequest request)
    {
        cancellationToken.ThrowIfCancellationRequested();
        var response = (SearchResponse)connection.SendRequest(request);

        // A referral of the whole search is a result, not an exception.
        if (response.ResultCode != ResultCode.Success)
        {
            throw new InvalidDataException($"the search of '{request.DistinguishedName}' ended with the result {response.ResultCode}");
        }

        return response.References.Count == 0 || source.Options.IgnoreReferrals
            ? response
            : throw new InvalidDataException(
                $"part of the tree is on another server ({response.References[0].Reference.FirstOrDefault()}); set {nameof(LdapOptions.IgnoreReferrals)} to leave it out");
    }
}
