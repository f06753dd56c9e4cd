using Microsoft.Extensions.Diagnostics.HealthChecks;
using Ponder.Tests;
using Ponder.Values;

namespace Ponder.Storage.Tests.Ldap;

public sealed class LdapMappingTests(LdapServer server) : LdapTest(server)
{
    [Fact]
    public void Units_and_nested_groups_are_domains()
    {
        Unit("ou=staff");
        Unit("ou=nurses,ou=staff");
        Unit("ou=empty");
        Person("uid=ann,ou=nurses,ou=staff");
        Person("uid=bob");
        Person("uid=cat");
        Group("cn=night,ou=staff", "uid=bob", "uid=nobody");
        Group("cn=readers", "cn=night,ou=staff", "uid=ann,ou=nurses,ou=staff");

        var engine = Mirror();
        Assert.Equal(["/groups/readers", "/units/staff/nurses"], engine.Administrator.FindObject(Office.Ann).Domains);
        Assert.Equal(["ann"], Members(engine, "/units/staff"));
        Assert.NotNull(engine.Keeper.Snapshot.Directory.FindDomain("/units/empty"));
        Assert.True(engine.Permits("User:bob read Doc:1"));
        Assert.False(engine.Permits("User:cat read Doc:1"));
    }

    [Fact]
    public void Every_style_of_group_has_its_members()
    {
        Person("uid=ann");
        Person("cn=someone", "uid: bob", "uid: robert");
        Server.Add($"cn=unique,{Tree}", "objectClass: groupOfUniqueNames", $"uniqueMember: uid=ann,{Tree}#'0101'B");
        Server.Add($"cn=posix,{Tree}", "objectClass: posixGroup", "cn: alias", "cn: posix", "gidNumber: 7", "memberUid: bob");

        var engine = Mirror();
        Assert.Equal(["ann"], Members(engine, "/groups/unique"));
        Assert.Equal(["bob", "robert"], Members(engine, "/groups/posix"));
    }

    [Fact]
    public void A_name_is_one_segment_and_members_match_however_they_are_spelt()
    {
        Unit(@"ou=R&D/Paris\, Île");
        Unit("ou=..");
        Person(@"uid=o\+b\\c (x)*,ou=R&D/Paris\, Île");
        Person("uid=two+employeeNumber=2,ou=..");
        Group("cn=readers/x", @"UID=O\2BB\5CC  (X)*, OU=r&d/paris\2C \C3\AEle", "employeeNumber=2+uid=TWO,ou=..");

        var engine = Mirror();
        Assert.Equal(["/groups/\"readers/x\"", "/units/\"R&D/Paris, Île\""], engine.Administrator.FindObject(new("User", @"o+b\c (x)*")).Domains);
        Assert.Equal(["/groups/\"readers/x\"", "/units/.."], engine.Administrator.FindObject(new("User", "two")).Domains);
        Assert.Empty(Members(engine, "/groups/readers"));
    }

    [Fact]
    public void Only_the_chosen_attributes_are_mirrored_each_as_its_kind()
    {
        Person("uid=ann", "mail: a@example.org", "employeeNumber: 0042", "roomNumber: 12.5", "title: TRUE", "ou: a", "ou: b", "l: x", "l: y", "st: high", "description: 20270131110000.5+0200", "initials: A");
        Server.Add($"cn=printer,{Tree}", "objectClass: device");
        Server.Add($"cn=nameless,{Tree}", "objectClass: inetOrgPerson", "sn: x");

        var engine = Mirror(options =>
        {
            options.AddObjects("Device", "(objectClass=device)", "cn");
            options.AddObjects("User", "(objectClass=person)", "uid").MapAttribute<string>("MAIL", "email").MapAttribute<int>("employeeNumber").MapAttribute<decimal>("roomNumber").MapAttribute<bool>("title")
                .MapAttribute<string[]>("ou").MapAttribute<string>("l").MapAttribute<int>("st").MapAttribute<DateTimeOffset>("description").MapAttribute<string[]>("mobile");
        });

        Assert.Equal(
            ["email \"a@example.org\"", "employeeNumber 42", "roomNumber 12.5", "title true", "ou Set{\"a\", \"b\"}", "l unknown", "st unknown", $"description {Value.Of(new DateTimeOffset(2027, 1, 31, 9, 0, 0, 500, default))}"],
            engine.Administrator.FindObject(Office.Ann).Bag.Fields.Select(field => $"{field.Name} {field.Value}"));
        Assert.Equal(["Device:printer", "User:ann"], engine.Administrator.ListMembers("/units").Select(member => member.ToString()));
        Assert.Contains("nameless", Assert.Single(Log.GetSnapshot(), record => record.Id == 504).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_groups_of_a_cycle_share_their_members_and_are_reported()
    {
        Array.ForEach(["uid=a", "uid=b", "uid=inner", "uid=outer", "uid=self"], name => Person(name));
        Group("cn=a", "cn=c", "uid=a");
        Group("cn=b", "cn=a", "uid=b", "cn=inner");
        Group("cn=c", "cn=b");
        Group("cn=inner", "uid=inner");
        Group("cn=outer", "cn=a", "uid=outer");
        Group("cn=self", "cn=self", "uid=self");

        var engine = Mirror();
        Assert.All(["/groups/a", "/groups/b", "/groups/c"], group => Assert.Equal(["a", "b", "inner"], Members(engine, group)));
        Assert.Equal(["inner"], Members(engine, "/groups/inner"));
        Assert.Equal(["a", "b", "inner", "outer"], Members(engine, "/groups/outer"));
        Assert.Equal(["self"], Members(engine, "/groups/self"));
        Assert.Equal(["/groups/a, /groups/b, /groups/c", "/groups/self"], Log.GetSnapshot().Where(record => record.Id == 503).Select(record => record.GetStructuredStateValue("Groups")));
        Assert.Equal(HealthStatus.Degraded, engine.Health.Status);
    }

    [Theory]
    [InlineData("people", "would both be User:ann")]
    [InlineData("groups", "would both be the domain /groups/readers")]
    [InlineData("containers", "would both be the domain /units/a")]
    public void Two_entries_never_become_one(string clash, string message)
    {
        Unit("ou=a");
        Person("uid=ann,ou=a");
        Group("cn=readers,ou=a", "uid=ann,ou=a");
        switch (clash)
        {
            case "people":
                Person("uid=ann");
                break;
            case "groups":
                Group("cn=readers", "uid=eve");
                break;
            default:
                Server.Add($"l=a,{Tree}", "objectClass: locality");
                Person("uid=eve,l=a");
                break;
        }

        Assert.Contains(message, Refusal(), StringComparison.Ordinal);
    }

    [Fact]
    public void Units_may_start_at_the_root_but_cannot_pass_for_groups()
    {
        Unit("ou=groups");
        Unit("ou=staff");
        Person("uid=ann,ou=staff");
        Group("cn=readers,ou=groups", "uid=ann,ou=staff");
        Assert.Equal(["/groups/readers", "/staff"], Mirror(options => options.UnitsDomain = "/").Administrator.FindObject(Office.Ann).Domains);

        Person("uid=eve,cn=readers,ou=groups");
        Assert.False(Mirror().Permits("User:eve read Doc:1"));
        Assert.Throws<StoreException>(() => Mirror(options => options.UnitsDomain = "/"));
    }

    [Fact]
    public void Five_thousand_entries_load_past_the_servers_page_size()
    {
        string[] names = [.. Enumerable.Range(0, 5000).Select(i => $"uid=u{i}")];
        Array.ForEach(names, name => Person(name));
        Group("cn=readers", names);

        Assert.Equal(5000, Members(Mirror(), "/groups/readers").Length);
        Assert.Contains("lower PageSize", Refusal(options => options.PageSize = 501), StringComparison.Ordinal);
    }
}
