namespace Ponder;

/// <summary>The settings of an LDAP mirror.</summary>
public sealed class LdapOptions
{
    /// <summary>The account that reads the directory. With none, it is read anonymously.</summary>
    public string? BindDn { get; set; }

    /// <summary>That account's password.</summary>
    public string? Password { get; set; }

    /// <summary>Whether an <c>ldap://</c> server is used without StartTLS, so that the password and the memberships cross the network unprotected.</summary>
    public bool AllowPlainText { get; set; }

    /// <summary>A folder of PEM certificates to trust in place of the system's, relative to the content root. Not on Windows, which uses its own store.</summary>
    public string? TrustedCertificatesDirectory { get; set; }

    /// <summary>The domain that stands for the base entry, with the units below it. The default is <c>/units</c>.</summary>
    public string UnitsDomain { get; set; } = "/units";

    /// <summary>The domain that holds a domain for each group. The default is <c>/groups</c>.</summary>
    public string GroupsDomain { get; set; } = "/groups";

    /// <summary>Finds the groups. The default finds the classes <c>groupOfNames</c>, <c>groupOfUniqueNames</c>, <c>posixGroup</c> and <c>group</c>.</summary>
    public string GroupFilter { get; set; } = "(|(objectClass=groupOfNames)(objectClass=groupOfUniqueNames)(objectClass=posixGroup)(objectClass=group))";

    /// <summary>The attribute that names a group's domain, which no two groups may share. The default is <c>cn</c>.</summary>
    public string GroupNameAttribute { get; set; } = "cn";

    /// <summary>Whether the parts of the tree that the server refers to other servers are left out. By default they fail the read. They are never followed.</summary>
    public bool IgnoreReferrals { get; set; }

    /// <summary>How many entries are asked for at a time. The default is 500.</summary>
    public int PageSize { get; set; } = 500;

    /// <summary>The time between reads. The default is 5 minutes.</summary>
    public TimeSpan RefreshInterval { get; set; } = TimeSpan.FromMinutes(5);

    /// <summary>How old the last good copy may grow before every request is denied. The default is an hour; it may be <see cref="Timeout.InfiniteTimeSpan"/>.</summary>
    public TimeSpan MaxStaleness { get; set; } = TimeSpan.FromHours(1);

    /// <summary>How long one whole read may take. The default is 2 minutes.</summary>
    public TimeSpan ReadTimeout { get; set; } = TimeSpan.FromMinutes(2);

    internal List<LdapObjects> Objects { get; } = [];

    /// <summary>Mirrors the entries that pass a filter as objects. With no call, the <c>inetOrgPerson</c> entries are of type <c>User</c>, with the id <c>uid</c>.</summary>
    /// <param name="type">The objects' type in policies.</param>
    /// <param name="filter">An LDAP filter, such as <c>(objectClass=device)</c>.</param>
    /// <param name="idAttribute">The attribute that holds an object's id.</param>
    public LdapObjects AddObjects(string type, string filter, string idAttribute)
    {
        var objects = new LdapObjects(type, filter, idAttribute);
        Objects.Add(objects);
        return objects;
    }
}
