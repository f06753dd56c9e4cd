using System.DirectoryServices.Protocols;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Ponder.Tests;

namespace Ponder.Storage.Tests.Ldap;

public sealed class LdapConnectionTests : LdapTest
{
    private const string Reading = "User:ann read Doc:1";

    private static readonly TimeSpan Interval = new LdapOptions().RefreshInterval;

    public LdapConnectionTests(LdapServer server)
        : base(server)
    {
        Person("uid=ann");
        Person("uid=bob");
        Group("cn=readers", "uid=ann");
    }

    [Theory]
    [InlineData("ldaps")]
    [InlineData("ldap")]
    public void The_certificate_must_be_trusted_and_for_that_host(string scheme)
    {
        var port = scheme == "ldaps" ? Server.TlsPort : Server.Port;

        Assert.True(Mirror(url: $"{scheme}://127.0.0.1:{port}").Permits(Reading));
        Assert.Contains("certificate", Refusal(options => options.TrustedCertificatesDirectory = Server.Unrelated, $"{scheme}://127.0.0.1:{port}"), StringComparison.Ordinal);
        Assert.Contains("certificate", Refusal(options => options.TrustedCertificatesDirectory = null, $"{scheme}://127.0.0.1:{port}"), StringComparison.Ordinal);
        Assert.Contains("certificate", Refusal(url: $"{scheme}://127.0.0.2:{port}"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, false)]
    [InlineData(false, true)]
    public void The_password_is_sent_in_the_clear_only_if_that_is_allowed(bool isTrusted, bool allowsPlainText)
    {
        using var relay = new Relay(Server.Port);
        var error = Record.Exception(() => Mirror(
            options => (options.TrustedCertificatesDirectory, options.AllowPlainText) = (isTrusted ? Server.Trusted : Server.Unrelated, allowsPlainText), $"ldap://127.0.0.1:{relay.Port}"));

        Assert.Equal(isTrusted || allowsPlainText, error is null);
        Assert.Equal(allowsPlainText, relay.Requests.Contains(LdapServer.Password[..^1], StringComparison.Ordinal));
    }

    [Fact]
    public void A_first_read_that_fails_or_is_partial_stops_the_start()
    {
        Array.ForEach(["uid=c", "uid=d", "uid=e", "uid=f"], name => Person(name));

        Assert.Contains("credential", Refusal(options => options.Password = "mistyped"), StringComparison.Ordinal);
        Assert.Contains("could not be read", Refusal(options => (options.BindDn, options.Password) = (null, null)), StringComparison.Ordinal);
        Assert.Contains("filter", Refusal(options => options.GroupFilter = "(cn="), StringComparison.Ordinal);
        Assert.Contains("size limit", Refusal(options => (options.BindDn, options.PageSize) = (LdapServer.LimitedReader, 2)), StringComparison.Ordinal);
    }

    [Fact]
    public void A_server_that_never_answers_is_given_up_on()
    {
        using var relay = new Relay(Server.TlsPort) { IsMute = true };

        Assert.Contains("took longer", Refusal(options => options.ReadTimeout = TimeSpan.FromMilliseconds(200), $"ldaps://127.0.0.1:{relay.Port}"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_referral_fails_the_read_unless_it_is_ignored_and_is_never_followed()
    {
        using var elsewhere = new Relay(Server.Port);
        Server.Add($"ou=far,{Tree}", "objectClass: referral", "objectClass: extensibleObject", $"ref: ldap://127.0.0.1:{elsewhere.Port}/{LdapServer.Reader}");

        Assert.Contains("IgnoreReferrals", Refusal(), StringComparison.Ordinal);
        Assert.True(Mirror(options => options.IgnoreReferrals = true).Permits(Reading));
        Assert.Empty(elsewhere.Requests);
    }

    [Fact]
    public async Task A_refresh_brings_changes_in_under_those_made_at_run_time()
    {
        var engine = Mirror();
        await engine.Administrator.AddMemberAsync(Office.Ann, "/local");
        MakeBobTheReader();
        Assert.True(engine.Permits(Reading));

        Time.Advance(Interval);
        await Eventually.True(() => engine.Permits("User:bob read Doc:1"));
        Assert.Equal(["/local", "/units"], engine.Administrator.FindObject(Office.Ann).Domains);
    }

    [Fact]
    public async Task A_partial_read_never_replaces_the_last_good_copy()
    {
        var engine = Mirror(options => (options.BindDn, options.PageSize) = (LdapServer.LimitedReader, 2));
        Array.ForEach(["uid=c", "uid=d", "uid=e", "uid=f"], name => Person(name));

        await RefreshFails(engine, "size limit");
        Assert.Equal(["ann", "bob"], Members(engine, "/units"));
    }

    [Fact]
    public async Task A_read_that_shows_nobody_never_replaces_the_last_good_copy()
    {
        var engine = Mirror();
        Array.ForEach(["uid=ann", "uid=bob"], name => Server.Send(new DeleteRequest($"{name},{Tree}")));

        await RefreshFails(engine, "no objects at all");
        Assert.Equal(["ann", "bob"], Members(engine, "/units"));
    }

    [Fact]
    public async Task A_copy_that_stays_stale_denies_until_the_server_is_back()
    {
        using var relay = new Relay(Server.TlsPort);
        var engine = Mirror(url: $"ldaps://127.0.0.1:{relay.Port}");
        relay.Refuses = true;

        await RefreshFails(engine, "unreachable");
        Assert.True(engine.Permits(Reading));
        Time.Advance(new LdapOptions().MaxStaleness - Interval);
        Assert.False(engine.Permits(Reading));
        Assert.Equal(HealthStatus.Unhealthy, engine.Health.Status);

        await Eventually.True(() => Log.GetSnapshot().Count(record => record.Id == 501) == 2);
        relay.Refuses = false;
        var directory = engine.Keeper.Snapshot.Directory;
        Time.Advance(TimeSpan.FromSeconds(30));
        await Eventually.True(() => engine.Health.Status == HealthStatus.Healthy);
        Assert.True(engine.Permits(Reading));
        Assert.Same(directory, engine.Keeper.Snapshot.Directory);
    }

    [Fact]
    public async Task A_refresh_that_would_violate_a_meta_policy_is_refused()
    {
        Group("cn=auditors", "uid=bob");
        var engine = Mirror(policies: Policies + """
            inst auth+ auditing { subject /groups/auditors; target /; action audit; }
            inst meta separation raises conflict(z) { [z] = self.policies->select(a, b | a.name <> b.name and a.subject->intersection(b.subject)->notEmpty); z->notEmpty; }
            """);
        MakeBobTheReader();

        await RefreshFails(engine, "separation");
        Assert.False(engine.Permits("User:bob read Doc:1"));
    }

    private void MakeBobTheReader() => Server.Send(new ModifyRequest($"cn=readers,{Tree}", DirectoryAttributeOperation.Replace, "member", $"uid=bob,{Tree}"));

    private async Task RefreshFails(PonderEngine engine, string reason)
    {
        Time.Advance(Interval);
        await Eventually.True(() => engine.Health.Status == HealthStatus.Degraded);
        Assert.Contains(reason, Assert.Single(engine.Health.Parts, part => part.Status == HealthStatus.Degraded).Message, StringComparison.Ordinal);
    }
}
