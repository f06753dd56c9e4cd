using Ponder.Cli.Shell;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Comparing;

/// <summary>Puts a finding's subjects or targets on one line.</summary>
/// <param name="directory">The stored objects.</param>
/// <param name="most">How many are named. More go by their domain, if they are all of one, or all but a few.</param>
internal sealed class PartyNames(ObjectDirectory directory, int most)
{
    private readonly Dictionary<DomainPath, HashSet<ObjectRef>> _members = [];

    public string Show(Parties parties)
    {
        var named = (parties.Objects.Count > most ? ByDomain(parties.Objects) : null) ?? Words.List([.. parties.Objects.Select(item => item.ToString())], most);
        return string.Join("; ", new[] { named, Words.List(parties.Others, most) }.Where(part => part.Length > 0));
    }

    /// <summary>Names the innermost domain that has these and the fewest others, if it has few enough.</summary>
    private string? ByDomain(IReadOnlyList<ObjectRef> objects)
    {
        var fitting =
            from domain in directory.Ancestors(directory.Find(objects[0]).Membership.Paths)
            let members = _members.GetValueOrDefault(domain) ?? (_members[domain] = [.. directory.MembersOf(domain)])
            where members.Count - objects.Count <= most && members.IsSupersetOf(objects)
            let path = ModelText.Show(domain)
            select (Path: path, Members: members);
        if (fitting.OrderBy(each => each.Members.Count).ThenByDescending(each => each.Path.Length).ThenBy(each => each.Path, StringComparer.Ordinal).ToList() is not [var best, ..])
        {
            return null;
        }

        var others = string.Join(", ", best.Members.Except(objects).Order(ObjectRef.Order));
        return others.Length == 0 ? $"all {Words.Count(objects.Count, "object")} in {best.Path}" : $"{Words.Count(objects.Count, "object")}: all in {best.Path} except {others}";
    }
}
