using Ponder.Cli.Shell;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Comparing;

/// <summary>Puts a finding's subjects or targets on one line.</summary>
/// <param name="directory">The stored objects.</param>
/// <param name="most">How many are named. More go by their domain, if they are all of one.</param>
internal sealed class PartyNames(ObjectDirectory directory, int most)
{
    private readonly Dictionary<DomainPath, int> _sizes = [];

    public string Show(Parties parties)
    {
        var named = parties.Objects.Count > most && DomainOf(parties.Objects) is { } domain
            ? $"all {Words.Count(parties.Objects.Count, "object")} in {domain}"
            : Words.List([.. parties.Objects.Select(item => item.ToString())], most);
        return string.Join("; ", new[] { named, Words.List(parties.Others, most) }.Where(part => part.Length > 0));
    }

    /// <summary>The innermost domain whose stored members are exactly these, if there is one.</summary>
    private string? DomainOf(IReadOnlyList<ObjectRef> objects) => directory.Ancestors(directory.Find(objects[0]).Membership.Paths)
        .Where(domain => SizeOf(domain) == objects.Count && directory.MembersOf(domain).ToHashSet().SetEquals(objects))
        .Select(ModelText.Show)
        .OrderByDescending(path => path.Length).ThenBy(path => path, StringComparer.Ordinal)
        .FirstOrDefault();

    private int SizeOf(DomainPath domain) => _sizes.TryGetValue(domain, out var size) ? size : _sizes[domain] = directory.MembersOf(domain).Distinct().Count();
}
