using System.Text.RegularExpressions;
using Ponder.Domains;
using Ponder.Values;

namespace Ponder.Ldap;

/// <summary>What a read comes to.</summary>
/// <param name="Directory">The objects and domains.</param>
/// <param name="Cycles">The groups of each cycle.</param>
/// <param name="WithoutId">The entries that have no id, and so are not objects.</param>
internal sealed record LdapCopy(ObjectDirectory Directory, List<string> Cycles, List<DistinguishedName> WithoutId);

/// <summary>
/// Lays entries out as objects and domains. Where two entries would become one, it throws <see cref="InvalidDataException"/>:
/// joining them would give each the other's rights, and leaving them out would lift their prohibitions.
/// </summary>
internal sealed partial class DirectoryMapper(LdapSource source)
{
    private readonly DirectoryEditor _editor = ObjectDirectory.Empty.Edit();
    private readonly Dictionary<(DomainPath Parent, string Key), DomainPath> _units = [];
    private readonly Dictionary<DomainPath, DistinguishedName> _domainOwners = [];
    private readonly Dictionary<ObjectRef, DistinguishedName> _objectOwners = [];
    private readonly Dictionary<string, DistinguishedName> _names = [];

    public LdapCopy Map(LdapContents contents)
    {
        _editor.AddDomain(source.Units);
        _editor.AddDomain(source.Groups);
        foreach (var unit in contents.Units.OrderBy(unit => unit.Dn.Parts.Count))
        {
            if (UnitOf(unit.Dn, unit.Dn.Parts.Count) is var path && !path.IsWithin(source.Groups))
            {
                _editor.AddDomain(path);
            }
        }

        var groups = contents.Groups.ConvertAll(group => (Entry: group, Path: GroupOf(group)));
        var byDn = groups.SelectMany(group => MembersOf(group.Entry), (group, member) => (member.Key, group.Path)).ToLookup(pair => pair.Key, pair => pair.Path);
        var byUid = groups.SelectMany(group => group.Entry.Texts("memberUid"), (group, uid) => (uid, group.Path)).ToLookup(pair => pair.uid, pair => pair.Path);
        var nesting = new GroupNesting([.. groups.SelectMany(group => byDn[KeyOf(group.Entry)], (group, outer) => (group.Path, outer))]);
        groups.ForEach(group => _editor.SetLinks(group.Path, nesting.LinksOf(group.Path).OrderBy(path => path.Text, StringComparer.Ordinal)));
        List<DistinguishedName> withoutId = [];
        foreach (var (kind, entries) in contents.Objects)
        {
            foreach (var entry in entries)
            {
                var held = byDn[KeyOf(entry)].Concat(entry.Texts("uid").SelectMany(uid => byUid[uid])).SelectMany(nesting.PeersOf);
                if (!TryAddObjects(kind, entry, held))
                {
                    withoutId.Add(entry.Dn);
                }
            }
        }

        return new(_editor.Build(), nesting.Cycles, withoutId);
    }

    private static IEnumerable<DistinguishedName> MembersOf(LdapEntry group) =>
        group.Texts("member").Concat(group.Texts("uniqueMember").Select(member => UniqueIdentifier().Replace(member, ""))).Select(DistinguishedName.Parse);

    [GeneratedRegex(@"(?<!\\)#'[01]*'B$")]
    private static partial Regex UniqueIdentifier();

    private static InvalidDataException Clash(DistinguishedName first, DistinguishedName second, object both) => new($"{first} and {second} would both be {both}");

    // An entry with several ids is an object under each, so that no alias escapes its groups.
    private bool TryAddObjects(LdapObjects kind, LdapEntry entry, IEnumerable<DomainPath> groups)
    {
        var unit = UnitOf(entry.Dn, entry.Dn.Parts.Count - 1);
        if (unit.IsWithin(source.Groups))
        {
            throw new InvalidDataException($"{entry.Dn} would be in {unit}, among the groups; change UnitsDomain or GroupsDomain");
        }

        DomainPath[] domains = [unit, .. groups];
        var attributes = kind.Attributes.Count == 0 ? AttributeBag.Empty : new([.. kind.Attributes.Select(map => map.Read(entry)).OfType<Field>()]);
        List<ObjectRef> names = [.. entry.Texts(kind.IdAttribute).Where(id => id.Length > 0).Select(id => new ObjectRef(kind.Type, id))];
        foreach (var name in names)
        {
            if (!_objectOwners.TryAdd(name, entry.Dn) && _objectOwners[name].Key != entry.Dn.Key)
            {
                throw Clash(_objectOwners[name], entry.Dn, name);
            }

            _editor.Put(name, domains, _editor.Find(name) is { Exists: true } known ? known.Attributes.With(attributes) : attributes);
        }

        return names.Count > 0;
    }

    // The server may tell apart two names that have one key here, and one of them must not get the other's groups.
    private string KeyOf(LdapEntry entry) => _names.TryAdd(entry.Dn.Key, entry.Dn) || _names[entry.Dn.Key].ToString() == entry.Dn.ToString()
        ? entry.Dn.Key
        : throw Clash(_names[entry.Dn.Key], entry.Dn, "the same member of a group");

    /// <summary>The domain of the first so many parts of a name. A unit is spelt as it first was, however the names below it spell it.</summary>
    private DomainPath UnitOf(DistinguishedName dn, int parts)
    {
        var path = dn.IsWithin(source.Base) ? source.Units : throw new InvalidDataException($"the server gave {dn}, which is not under {source.Base}");
        foreach (var part in dn.Parts.Take(parts).Skip(source.Base.Parts.Count))
        {
            path = _units.TryGetValue((path, part.Key), out var known) ? known : _units[(path, part.Key)] = Claim(path, part.Segment, dn);
        }

        return path;
    }

    // Groups lie side by side, apart from the units: a group's members would otherwise be in the unit that keeps its entry.
    private DomainPath GroupOf(LdapEntry group)
    {
        var attribute = source.Options.GroupNameAttribute;
        var name = group[attribute] is [{ } only] ? only : group.Dn.Parts[^1].ValueOf(attribute);
        return Claim(source.Groups, name ?? throw new InvalidDataException($"the group {group.Dn} does not have exactly one {attribute}"), group.Dn);
    }

    private DomainPath Claim(DomainPath parent, string segment, DistinguishedName owner)
    {
        var path = parent.Child(segment.Length > 0 ? segment : throw new InvalidDataException($"{owner} has an empty name in it"));
        return _domainOwners.TryAdd(path, owner) ? path : throw Clash(_domainOwners[path], owner, $"the domain {path}, or in it");
    }
}
