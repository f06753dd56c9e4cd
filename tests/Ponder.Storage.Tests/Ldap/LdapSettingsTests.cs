using Ponder.Ldap;

namespace Ponder.Storage.Tests.Ldap;

/// <summary>What needs no server.</summary>
public sealed class LdapSettingsTests
{
    [Theory]
    [InlineData("cn=Ann Lee,ou=Staff", "CN = ann  lee , OU=STAFF", true)]
    [InlineData(@"cn=Lee\, Ann", @"cn=lee\2c ann", true)]
    [InlineData("cn=Zoë", @"cn=zo\C3\AB", true)]
    [InlineData("cn=ADMIN", "cn=admin", true)]
    [InlineData("cn=a+sn=b", "sn=b+cn=a", true)]
    [InlineData(@"cn=a\,ou=b", "cn=a,ou=b", false)]
    [InlineData(@"cn=a\+sn=b", "cn=a+sn=b", false)]
    [InlineData(@"cn=a\\,ou=b", @"cn=a\,ou=b", false)]
    [InlineData("cn=a", "ou=a", false)]
    public void Names_are_the_same_when_LDAP_says_so(string first, string second, bool areSame) =>
        Assert.Equal(areSame, DistinguishedName.Parse(first).Key == DistinguishedName.Parse(second).Key);

    [Theory]
    [InlineData("127.0.0.1", "dc=org")]
    [InlineData("https://127.0.0.1", "dc=org")]
    [InlineData("ldap://me:secret@127.0.0.1", "dc=org")]
    [InlineData("ldap://127.0.0.1/dc=org", "dc=org")]
    [InlineData("ldap://127.0.0.1", "example.org")]
    [InlineData("ldap://127.0.0.1", "dc=org,")]
    [InlineData("ldap://127.0.0.1", @"dc=org\")]
    [InlineData("ldap://127.0.0.1", @"dc=\FF")]
    public void A_bad_address_is_refused_at_once(string server, string baseDn) =>
        Assert.DoesNotContain("secret", Assert.Throws<ArgumentException>(() => new PonderBuilder().AddLdap(server, baseDn)).Message, StringComparison.Ordinal);

    [Fact]
    public void Bad_settings_are_refused_at_once()
    {
        Action<LdapOptions>[] mistakes =
        [
            options => options.BindDn = "cn=reader",
            options => options.PageSize = 0,
            options => options.RefreshInterval = TimeSpan.FromHours(2),
            options => options.UnitsDomain = "/groups/units",
            options => options.AddObjects("A:B", "(cn=*)", "cn"),
            options => options.AddObjects("User", "(cn=*)", "cn").MapAttribute<Uri>("labeledURI"),
            options => options.AddObjects("User", "(cn=*)", "cn").MapAttribute<string>("mail").MapAttribute<string>("cn", "MAIL"),
        ];

        Assert.All(mistakes, mistake => Assert.Throws<ArgumentException>(() => new PonderBuilder().AddLdap("ldaps://127.0.0.1", "dc=org", mistake)));
    }

    // OpenLDAP never sends ranges, so the answers of Active Directory are written out.
    [Theory]
    [InlineData("a b c", "Member a b c")]
    [InlineData("a b c d e", "member;range=0-1 a b", "member;range=2-3 c d", "member;Range=4-* e")]
    [InlineData(null, "member;range=0-1 a b", "cn x")]
    [InlineData(null, "member;range=0-1 a b", "member;range=3-* d")]
    [InlineData(null, "member;range=0-1 a b", "member;range=2-3")]
    public void An_attribute_that_comes_in_ranges_is_read_to_its_end_or_not_at_all(string? expected, params string[] answers)
    {
        var pending = new Queue<string[]>(answers.Select(answer => answer.Split(' ')));
        List<string> asked = [];
        string Read() => string.Join(' ', RangedAttribute.Read("member", Answer("member"), Answer));

        if (expected is null)
        {
            Assert.Throws<InvalidDataException>(Read);
            return;
        }

        Assert.Equal(expected, Read());
        Assert.Equal(new[] { "member", "member;range=2-*", "member;range=4-*" }[..answers.Length], asked);

        Dictionary<string, List<string>> Answer(string question)
        {
            asked.Add(question);
            var words = pending.Dequeue();
            return new(StringComparer.OrdinalIgnoreCase) { [words[0]] = [.. words[1..]] };
        }
    }

    [Theory]
    [InlineData("20270131090000Z", "2027-01-31T09:00:00.0000000+00:00")]
    [InlineData("20270131090000.0Z", "2027-01-31T09:00:00.0000000+00:00")]
    [InlineData("2027013109-05", "2027-01-31T14:00:00.0000000+00:00")]
    [InlineData("20270131090000", null)]
    [InlineData("20271331090000Z", null)]
    public void Times_are_read_with_their_zone(string text, string? expected)
    {
        var value = new AttributeMap("t", "t", typeof(DateTimeOffset)).Read(new("cn=a", new() { ["t"] = [text] })).Value.Value;

        Assert.Equal(expected, value.IsKnown ? value.Instant.ToString("O") : null);
    }
}
