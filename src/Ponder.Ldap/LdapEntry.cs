namespace Ponder.Ldap;

/// <summary>An entry as it was read. A value that is not text is null.</summary>
internal sealed class LdapEntry(string dn, Dictionary<string, List<string?>> attributes)
{
    public DistinguishedName Dn { get; } = DistinguishedName.Parse(dn);

    public IReadOnlyDictionary<string, List<string?>> Attributes => attributes;

    public IReadOnlyList<string?> this[string attribute] => attributes.GetValueOrDefault(attribute) ?? [];

    /// <summary>The values of an attribute that says who is who, none of which may be lost.</summary>
    public IEnumerable<string> Texts(string attribute) => this[attribute].Select(text => text ?? throw new InvalidDataException($"the {attribute} of {Dn} is not text"));
}

/// <summary>All that one complete read found.</summary>
internal sealed record LdapContents(List<LdapEntry> Units, List<LdapEntry> Groups, List<(LdapObjects Kind, List<LdapEntry> Entries)> Objects);
