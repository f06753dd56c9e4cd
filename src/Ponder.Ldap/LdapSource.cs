using Ponder.Values;

namespace Ponder.Ldap;

/// <summary>A mirror's settings, checked.</summary>
internal sealed class LdapSource
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromDays(20);

    /// <exception cref="ArgumentException">A setting is not valid.</exception>
    public LdapSource(string server, string baseDn, LdapOptions options)
    {
        // The text is not quoted, since a mistaken one may hold a password.
        Server = Uri.TryCreate(server, UriKind.Absolute, out var url) && url is { Scheme: "ldap" or "ldaps", Host.Length: > 0, UserInfo: "", PathAndQuery: "/" or "" }
            ? url
            : throw new ArgumentException("Give the server as ldaps://host or ldap://host, with at most a port after it.", nameof(server));
        try
        {
            Base = DistinguishedName.Parse(baseDn);
        }
        catch (InvalidDataException error)
        {
            throw new ArgumentException($"{error.Message}.", nameof(baseDn), error);
        }

        (BaseText, Options) = (baseDn, options);
        (Units, Groups) = (DomainPath.Parse(options.UnitsDomain), DomainPath.Parse(options.GroupsDomain));
        Objects = options.Objects.Count > 0 ? [.. options.Objects] : [new("User", "(objectClass=inetOrgPerson)", "uid")];
        Require(!Units.IsWithin(Groups), "UnitsDomain cannot be GroupsDomain, or lie inside it.");

        // Servers take a name without a password as an anonymous bind, and then quietly show less.
        Require(string.IsNullOrEmpty(options.BindDn) == string.IsNullOrEmpty(options.Password), "Give both BindDn and Password, or neither.");
        Require(!string.IsNullOrWhiteSpace(options.GroupFilter) && !string.IsNullOrWhiteSpace(options.GroupNameAttribute), "GroupFilter and GroupNameAttribute cannot be empty.");
        Require(options.PageSize > 0, "PageSize must be at least 1.");
        Require(IsWait(options.RefreshInterval) && IsWait(options.ReadTimeout), "RefreshInterval and ReadTimeout must be between 1 ms and 20 days.");
        Require(options.MaxStaleness > options.RefreshInterval || options.MaxStaleness == Timeout.InfiniteTimeSpan, "MaxStaleness must be longer than RefreshInterval.");
        Require(options.TrustedCertificatesDirectory is null || !OperatingSystem.IsWindows(), "On Windows, put the certificate in the system's store instead of TrustedCertificatesDirectory.");
    }

    public Uri Server { get; }

    public bool IsLdaps => Server.Scheme == "ldaps";

    public int Port => Server.Port > 0 ? Server.Port : IsLdaps ? 636 : 389;

    public string BaseText { get; }

    public DistinguishedName Base { get; }

    public LdapOptions Options { get; }

    public DomainPath Units { get; }

    public DomainPath Groups { get; }

    public IReadOnlyList<LdapObjects> Objects { get; }

    public string Name => $"{Server.Scheme}://{Server.Authority}/{BaseText}";

    private static bool IsWait(TimeSpan time) => time >= TimeSpan.FromMilliseconds(1) && time <= LongestWait;

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new ArgumentException(otherwise);
        }
    }
}
