using System.DirectoryServices.Protocols;
using System.Globalization;
using System.Net;
using System.Text;

namespace Ponder.Ldap;

/// <summary>Reads everything that is mirrored over one connection, or throws. It never returns a part.</summary>
internal sealed class LdapReader(LdapSource source, LdapConnection connection, CancellationToken cancellationToken)
{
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
            SetAddress(connection);
            session.StartTransportLayerSecurity(null);
        }
    }

    // Except on Windows, the client library gives its connection the server's address only with the first request, and would send an
    // earlier StartTLS to the machine's default server. A real request will not do: OpenLDAP refuses StartTLS while it is finishing one.
    private static void SetAddress(LdapConnection connection)
    {
        try
        {
            connection.SendRequest(new SearchRequest("", "(", SearchScope.Base));
        }
        catch (LdapException)
        {
            // The filter is malformed on purpose, so that nothing is sent.
        }
    }

    private static Dictionary<string, List<string?>> AttributesOf(SearchResultEntry entry) => entry.Attributes.Values.Cast<DirectoryAttribute>().ToDictionary(
        attribute => attribute.Name,
        attribute => attribute.GetValues(typeof(byte[])).Select(bytes => TextOf(attribute.Name, (byte[])bytes)).ToList(),
        StringComparer.OrdinalIgnoreCase);

    private static string? TextOf(string attribute, byte[] bytes) =>
        bytes.Length == 16 && attribute.Equals("objectGUID", StringComparison.OrdinalIgnoreCase) ? new Guid(bytes).ToString()
        : System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes)
        : null;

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
        return found.ConvertAll(entry => Complete(entry, attributes));
    }

    private LdapEntry Complete(SearchResultEntry entry, string[] attributes)
    {
        var given = AttributesOf(entry);
        return new(entry.DistinguishedName, attributes.ToDictionary(name => name, name => RangedAttribute.Read(name, given, Ask), StringComparer.OrdinalIgnoreCase));

        Dictionary<string, List<string?>> Ask(string piece) =>
            Send(new(entry.DistinguishedName, "(objectClass=*)", SearchScope.Base, piece)).Entries is [var again] ? AttributesOf(again) : [];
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
