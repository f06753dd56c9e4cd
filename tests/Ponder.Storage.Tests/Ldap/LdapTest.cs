using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;
using Ponder.Tests;

namespace Ponder.Storage.Tests.Ldap;

/// <summary>Gives each test a tree of its own, and ways to fill and mirror it. Names are relative to the tree.</summary>
public abstract class LdapTest(LdapServer server) : IClassFixture<LdapServer>, IDisposable
{
    protected const string Policies = "inst auth+ reading { subject /groups/readers; target /; action read; }";

    private readonly List<ServiceProvider> _containers = [];

    protected LdapServer Server => server;

    protected string Tree { get; } = server.CreateTree();

    protected FakeTimeProvider Time { get; } = new(TestEngine.Start);

    protected FakeLogCollector Log { get; } = new();

    public void Dispose()
    {
        _containers.ForEach(container => container.Dispose());
        GC.SuppressFinalize(this);
    }

    protected static string[] Members(PonderEngine engine, string domain) => [.. engine.Administrator.ListMembers(domain).Select(member => member.Id)];

    protected void Unit(string name) => server.Add($"{name},{Tree}", "objectClass: organizationalUnit");

    protected void Person(string name, params string[] lines) => server.Add($"{name},{Tree}", ["objectClass: inetOrgPerson", "cn: someone", "sn: someone", .. lines]);

    protected void Group(string name, params string[] members) => server.Add($"{name},{Tree}", ["objectClass: groupOfNames", .. members.Select(member => $"member: {member},{Tree}")]);

    protected PonderEngine Mirror(Action<LdapOptions> configure = null, string url = null, string policies = Policies)
    {
        var services = new ServiceCollection().AddSingleton<TimeProvider>(Time).AddLogging(logging => logging.AddProvider(new FakeLoggerProvider(Log)));
        services.AddPonder().AddPolicyText(policies).AddLdap(url ?? $"ldaps://127.0.0.1:{server.TlsPort}", Tree, options =>
        {
            (options.BindDn, options.Password, options.TrustedCertificatesDirectory) = (LdapServer.Reader, LdapServer.Password, server.Trusted);
            configure?.Invoke(options);
        });
        _containers.Add(services.BuildServiceProvider());
        return _containers[^1].GetRequiredService<PonderEngine>();
    }

    protected string Refusal(Action<LdapOptions> configure = null, string url = null) => Assert.Throws<StoreException>(() => Mirror(configure, url)).Message;
}
