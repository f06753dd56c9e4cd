using Ponder.Cli.Shell;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Comparing;

/// <summary>Gathers differences one at a time, and groups them so that there are few to read.</summary>
internal sealed class FindingTable(Examples examples, List<Cohort> subjects, List<Cohort> targets)
{
    private const int MostFacts = 8;

    private readonly Dictionary<(Cause Cause, string Action, int Subject), SortedSet<int>> _stored = [];
    private readonly List<(Cause Cause, string Subject, string Action, string Target)> _open = [];
    private readonly HashSet<(bool, WideningKind, string, string?, string)> _shown = [];

    /// <summary>Notes the widenings for two cohorts, by their indexes, that any request shows. Of those that read alike, one is enough.</summary>
    public void Add(IEnumerable<(bool IsGain, Widening Widening)> differences, string action, int subject, int target)
    {
        foreach (var alike in differences.GroupBy(each => Summary(each.IsGain, each.Widening, action)))
        {
            if (alike.Select(each => CauseOf(each.IsGain, each.Widening)).OfType<Cause>().MinBy(cause => cause.Condition is not null) is { } cause)
            {
                var key = (cause, action, subject);
                (_stored.GetValueOrDefault(key) ?? (_stored[key] = [])).Add(target);
                _shown.Add(alike.Key);
            }
        }
    }

    /// <summary>Notes a widening whose parties are open, unless the cohorts have shown it already.</summary>
    public void Add(bool isGain, Widening widening, string action)
    {
        if (!_shown.Contains(Summary(isGain, widening, action))
            && (widening.Precondition is null || examples.MayHold(widening.Precondition))
            && examples.Find(widening.When) is { } example)
        {
            var subject = widening.Kind == WideningKind.Delegation
                ? $"{Sketch(example, Party.Grantee)}, by a grant from {Sketch(example, Party.Subject)}"
                : Sketch(example, Party.Subject);
            _open.Add((new(isGain, widening.Kind, widening.Policy, widening.Filter, Condition(example, withParties: false)), subject, action, Sketch(example, Party.Target)));
            _shown.Add(Summary(isGain, widening, action));
        }
    }

    /// <summary>Gains first, then by policy. Subjects that have the same targets go together, and then actions that have the same of both.</summary>
    public List<Finding> ToList()
    {
        var stored = _stored
            .GroupBy(row => (row.Key.Cause, row.Key.Action, Targets: string.Join(',', row.Value)))
            .Select(rows => (rows.Key, Subjects: rows.Select(row => row.Key.Subject).Order().ToList(), Targets: rows.First().Value))
            .GroupBy(block => (block.Key.Cause, Subjects: string.Join(',', block.Subjects), block.Key.Targets))
            .Select(blocks => new Finding(
                blocks.Key.Cause, Gather(subjects, blocks.First().Subjects), [.. blocks.Select(block => block.Key.Action)], Gather(targets, blocks.First().Targets)));
        var open = _open
            .GroupBy(row => (row.Cause, row.Subject, row.Target), row => row.Action)
            .Select(actions => new Finding(actions.Key.Cause, new([], [actions.Key.Subject]), [.. actions], new([], [actions.Key.Target])));
        return [.. stored.Concat(open).OrderByDescending(finding => finding.Cause.IsGain).ThenBy(finding => finding.Cause.Policy.Name, StringComparer.Ordinal)];
    }

    private static (bool, WideningKind, string, string?, string) Summary(bool isGain, Widening widening, string action) =>
        (isGain, widening.Kind, widening.Policy.Name, widening.Filter, action);

    private static Parties Gather(List<Cohort> cohorts, IEnumerable<int> indexes) => new(
        [.. indexes.SelectMany(index => cohorts[index].Members).Order(ObjectRef.Order)],
        [.. indexes.Select(index => cohorts[index].Domain).OfType<DomainPath>().Select(domain => $"any object in {ModelText.Show(domain)}")]);

    private static string? Condition(Example example, bool withParties)
    {
        List<string> facts = [.. example.Facts.Where(fact => withParties || fact.About is null || fact.Occasion.Length > 0)
            .Select(fact => $"{(fact.About is { } party ? $"the {party.ToString().ToLowerInvariant()} is " : "")}{fact.Text} {fact.Occasion}".TrimEnd())];
        facts = facts.Count > MostFacts ? [.. facts[..MostFacts], Words.Count(facts.Count - MostFacts, "more condition")] : facts;
        return example.IsUnconfirmed ? "possibly: the conditions are too many to settle" : facts.Count == 0 ? null : "for example when " + string.Join(" and ", facts);
    }

    private static string Sketch(Example example, Party party) =>
        $"some object {string.Join(" and ", example.Facts.Where(fact => fact.About == party && fact.Occasion.Length == 0).Select(fact => fact.Text))}".TrimEnd();

    private Cause? CauseOf(bool isGain, Widening widening) => examples.Find(widening.When) is { } example
        ? new(isGain, widening.Kind, widening.Policy, widening.Filter, examples.MayHold(widening.When.Negated) ? Condition(example, withParties: true) ?? "for some requests" : null)
        : null;
}
