using Ponder.Cli.Shell;
using Ponder.Cli.Solving;
using Ponder.Model;

namespace Ponder.Cli.Analysis;

/// <summary>Gathers findings, and keeps their number in step with the policies' where pairs would make it grow with its square.</summary>
/// <param name="listsAll">Every pair is listed, however many there are.</param>
internal sealed class Findings(bool listsAll)
{
    private const int MostPerPolicy = 20;
    private const int MostPerKind = 1000;

    private readonly Dictionary<FindingKind, List<Finding>> _byKind = [];

    public void Add(Finding finding) => _byKind.ListAt(finding.Kind).Add(finding);

    /// <summary>Adds what one policy has with each of some others. Past the limits, one finding stands for the rest.</summary>
    /// <param name="kind">The findings' kind.</param>
    /// <param name="policy">The one policy.</param>
    /// <param name="candidates">The others' clauses, with those of one policy together.</param>
    /// <param name="mayHold">Rules a clause out, without the cost of a witness.</param>
    /// <param name="examine">The finding for another policy's clauses, if there is one.</param>
    /// <param name="verb">What the one may do to the others.</param>
    public void AddPairs(FindingKind kind, Policy policy, IEnumerable<Clause> candidates, Func<Clause, bool> mayHold, Func<List<Clause>, Finding?> examine, string verb)
    {
        var room = listsAll ? int.MaxValue : _byKind.ListAt(kind).Count < MostPerKind ? MostPerPolicy : 0;
        using var next = candidates.GetEnumerator();
        List<Clause> other = [];
        for (var hasMore = next.MoveNext(); hasMore; other.Clear())
        {
            for (var first = next.Current.Policy; hasMore && next.Current.Policy == first; hasMore = next.MoveNext())
            {
                other.Add(next.Current);
            }

            if (!other.Any(mayHold))
            {
                continue;
            }

            if (room <= 0 && hasMore)
            {
                Add(Rest(kind, policy, other[0].Policy, next, verb));
                return;
            }

            if (examine(other) is { } finding)
            {
                Add(finding);
                room--;
            }
        }
    }

    /// <summary>By kind, then by the names of the policies.</summary>
    public List<Finding> InOrder() =>
    [
        .. FindingKind.All.SelectMany(kind => _byKind.ListAt(kind)
            .OrderBy(finding => finding.Policy.Name, StringComparer.Ordinal)
            .ThenBy(finding => finding.Related is [var first, ..] ? first.Name : "", StringComparer.Ordinal)),
    ];

    private static Finding Rest(FindingKind kind, Policy policy, Policy first, IEnumerator<Clause> rest, string verb)
    {
        var (count, last) = (1, first);
        do
        {
            count += rest.Current.Policy == last ? 0 : 1;
            last = rest.Current.Policy;
        }
        while (rest.MoveNext());

        var message = $"{policy.Kind} {policy} may {verb} up to {Words.Count(count, "policy", "policies")} not listed here, starting with {first}; analyze --all lists them";
        return new(kind, policy, [first], message) { Unlisted = count };
    }
}
