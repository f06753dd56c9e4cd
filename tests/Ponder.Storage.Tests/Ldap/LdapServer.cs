using System.Diagnostics;
using System.DirectoryServices.Protocols;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Ponder.Storage.Tests.Ldap;

/// <summary>A private OpenLDAP server, on free loopback ports and in a temporary folder. It starts on first use.</summary>
public sealed class LdapServer : IDisposable
{
    public const string Suffix = "dc=example,dc=org";
    public const string Password = "only-reading-ü";

    /// <summary>May page through any number of entries, but gets no more than 500 at a time.</summary>
    public const string Reader = $"cn=reader,{Suffix}";

    /// <summary>Gets no more than 5 entries of a search, paged or not.</summary>
    public const string LimitedReader = $"cn=limited,{Suffix}";

    private const string Slapd = "/usr/sbin/slapd";
    private const string Schemas = "/etc/ldap/schema";

    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"ponder-ldap-{Guid.NewGuid():N}");
    private readonly string _adminPassword = Guid.NewGuid().ToString("N");
    private Process _process;
    private LdapConnection _admin;
    private int _trees;

    public int Port { get; private set; }

    public int TlsPort { get; private set; }

    /// <summary>Holds the authority that signed the server's certificate, which is for 127.0.0.1 alone, though it listens on 127.0.0.2 as well.</summary>
    public string Trusted => Path.Combine(_folder, "trusted");

    /// <summary>Holds an authority that signed nothing.</summary>
    public string Unrelated => Path.Combine(_folder, "unrelated");

    /// <summary>Makes an empty tree for one test, and returns its name. It skips the test where OpenLDAP is not installed.</summary>
    public string CreateTree()
    {
        Assert.SkipUnless(File.Exists(Slapd) && Directory.Exists(Schemas), $"OpenLDAP is not installed as {Slapd}, with its schemas in {Schemas}.");
        if (_process is null)
        {
            Start();
        }

        var dn = $"o=tree{++_trees},{Suffix}";
        Add(dn, "objectClass: organization");
        return dn;
    }

    /// <summary>Adds an entry, from lines such as <c>sn: Lee</c>.</summary>
    public void Add(string dn, params IEnumerable<string> lines) => Send(new AddRequest(
        dn, [.. lines.Select(line => line.Split(": ", 2)).GroupBy(pair => pair[0], pair => pair[1], (name, values) => new DirectoryAttribute(name, [.. values]))]));

    public void Send(DirectoryRequest request) => Assert.Equal(ResultCode.Success, _admin.SendRequest(request).ResultCode);

    public void Dispose()
    {
        _admin?.Dispose();
        _process?.StandardInput.Close();
        _process?.WaitForExit();
        _process?.Dispose();
    }

    private static X509Certificate2 Authority(string folder)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={Path.GetFileName(folder)}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        var authority = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(2));
        File.WriteAllText(Path.Combine(Directory.CreateDirectory(folder).FullName, "authority.pem"), authority.ExportCertificatePem());
        return authority;
    }

    private void WriteCertificates()
    {
        Authority(Unrelated).Dispose();
        using var authority = Authority(Trusted);
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        var request = new CertificateRequest("CN=server", key, HashAlgorithmName.SHA256) { CertificateExtensions = { names.Build() } };
        using var certificate = request.Create(authority, DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1), [1]);
        File.WriteAllText(Path.Combine(_folder, "server.pem"), certificate.ExportCertificatePem());
        File.WriteAllText(Path.Combine(_folder, "server.key"), key.ExportPkcs8PrivateKeyPem());
    }

    private void Start()
    {
        WriteCertificates();
        File.WriteAllText(Path.Combine(_folder, "slapd.conf"), $"""
            {string.Join('\n', new[] { "core", "cosine", "inetorgperson", "nis" }.Select(schema => $"include {Schemas}/{schema}.schema"))}
            modulepath /usr/lib/ldap
            moduleload back_mdb
            loglevel 0
            TLSCertificateFile "{_folder}/server.pem"
            TLSCertificateKeyFile "{_folder}/server.key"
            database mdb
            directory "{_folder}"
            maxsize 268435456
            dbnosync
            suffix "{Suffix}"
            rootdn "cn=admin,{Suffix}"
            rootpw {_adminPassword}
            limits dn.exact="{Reader}" size=500 size.pr=500 size.prtotal=unlimited
            limits dn.exact="{LimitedReader}" size=5
            access to * by users read by anonymous auth
            """);
        using (TcpListener first = new(IPAddress.Loopback, 0), second = new(IPAddress.Loopback, 0))
        {
            first.Start();
            second.Start();
            (Port, TlsPort) = (((IPEndPoint)first.LocalEndpoint).Port, ((IPEndPoint)second.LocalEndpoint).Port);
        }

        // The shell acts when its input closes, so the server and its folder go even if this process is killed.
        const string Script = """ "$0" -d 0 -f "$1/slapd.conf" -h "$2" & trap '' INT TERM HUP; read -r line; kill -9 $!; wait; rm -rf "$1" """;
        var addresses = $"ldap://127.0.0.1:{Port} ldaps://127.0.0.1:{TlsPort} ldap://127.0.0.2:{Port} ldaps://127.0.0.2:{TlsPort}";
        _process = Process.Start(new ProcessStartInfo("sh", ["-c", Script, Slapd, _folder, addresses]) { RedirectStandardInput = true });
        Assert.True(SpinWait.SpinUntil(TryConnect, Eventually.Limit), "slapd did not start.");
        Add(Suffix, "objectClass: domain");
        Add(Reader, "objectClass: person", "sn: reader", $"userPassword: {Password}");
        Add(LimitedReader, "objectClass: person", "sn: limited", $"userPassword: {Password}");
    }

    private bool TryConnect()
    {
        _admin?.Dispose();
        _admin = new(new LdapDirectoryIdentifier("127.0.0.1", Port), new NetworkCredential($"cn=admin,{Suffix}", _adminPassword), AuthType.Basic);
        _admin.SessionOptions.ProtocolVersion = 3;
        _admin.SessionOptions.ReferralChasing = ReferralChasingOptions.None;
        Thread.Sleep(20);
        return Record.Exception(_admin.Bind) is null;
    }
}
