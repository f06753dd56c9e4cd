using Ponder.Cli.Shell;
using Ponder.Model;

namespace Ponder.Cli.Analysis;

/// <summary>Gathers findings, and keeps their number in step with the policies' where pairs would make it grow with its square.</summary>
/// <param name="listsAll">Every pair is listed, however many there are.</param>
internal sealed class Findings(bool listsAll)
{
    public const int MostPerPolicy = 20;
    public const int MostPerKind = 2000;

    private const int MostNamed = 5;

    private readonly Dictionary<FindingKind, List<Finding>> _byKind = [];

    public void Add(Finding finding) => _byKind.ListAt(finding.Kind).Add(finding);

    /// <summary>Adds what one policy has with each of some others. Past the limits, one finding stands for the rest.</summary>
    /// <param name="kind">The findings' kind.</param>
    /// <param name="policy">The one policy.</param>
    /// <param name="candidates">The others' clauses, with those of one policy together.</param>
    /// <param name="examine">The finding for another policy's clauses, if there is one.</param>
    /// <param name="verb">What the one may do to the others.</param>
    /// <param name="isWorthExamining">A quick test that rules a clause out.</param>
    public void AddPairs(FindingKind kind, Policy policy, List<Clause> candidates, Func<List<Clause>, Finding?> examine, string verb, Predicate<Clause>? isWorthExamining = null)
    {
        var room = listsAll ? int.MaxValue : _byKind.ListAt(kind).Count < MostPerKind ? MostPerPolicy : 0;
        for (int start = 0, end; start < candidates.Count; start = end)
        {
            var isWorthIt = isWorthExamining is null;
            for (end = start; end < candidates.Count && candidates[end].Policy == candidates[start].Policy; end++)
            {
                isWorthIt = isWorthIt || isWorthExamining!(candidates[end]);
            }

            if (!isWorthIt || examine(candidates[start..end]) is not { } finding)
            {
                continue;
            }

            if (room-- > 0 || end == candidates.Count)
            {
                Add(finding);
                continue;
            }

            var rest = 1;
            for (var i = start + 1; i < candidates.Count; i++)
            {
                rest += candidates[i].Policy == candidates[i - 1].Policy ? 0 : 1;
            }

            Policy[] named = [.. candidates.Skip(start).Select(clause => clause.Policy).Distinct().Take(MostNamed)];
            Add(new(kind, policy, named, $"{policy.Kind} {policy} may {verb} up to {Words.Count(rest, "policy", "policies")} not listed here, starting with {named[0]}; analyze --all lists them")
            {
                Unlisted = rest,
            });
            return;
        }
    }

    /// <summary>By kind, then by the names of the policies.</summary>
    public List<Finding> InOrder() =>
    [
        .. FindingKind.All.SelectMany(kind => _byKind.ListAt(kind)
            .OrderBy(finding => finding.Policy.Name, StringComparer.Ordinal)
            .ThenBy(finding => finding.Related is [var first, ..] ? first.Name : "", StringComparer.Ordinal)),
    ];
}
