using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Comparing;

/// <summary>Gathers differences one at a time, and groups them so that there are few to read.</summary>
internal sealed class FindingTable(List<Cohort> subjects, List<Cohort> targets)
{
    private readonly Dictionary<(Cause Cause, string Action, int Subject), SortedSet<int>> _stored = [];
    private readonly List<(Cause Cause, string Subject, string Action, string Target)> _open = [];
    private readonly HashSet<(bool, WideningKind, string, string?, string)> _shown = [];

    /// <summary>Notes a widening for two cohorts, by their indexes, if any request shows it.</summary>
    public void Add(bool isGain, Widening widening, string action, int subject, int target)
    {
        if (Solver.Find(widening.When) is not { } example)
        {
            return;
        }

        var condition = Solver.Find(Formula.Not(widening.When)) is null ? null : Condition(example, withParties: true) ?? "for some requests";
        var key = (new Cause(isGain, widening.Kind, widening.Policy, widening.Filter, condition), action, subject);
        if (!_stored.TryGetValue(key, out var found))
        {
            _stored[key] = found = [];
        }

        found.Add(target);
        _shown.Add(Summary(isGain, widening, action));
    }

    /// <summary>Notes a widening whose parties are open, unless the cohorts have shown it already.</summary>
    public void Add(bool isGain, Widening widening, string action)
    {
        if (!_shown.Contains(Summary(isGain, widening, action))
            && (widening.Precondition is null || Solver.Find(widening.Precondition) is not null)
            && Solver.Find(widening.When) is { } example)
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
        List<string> facts = [.. Facts(example, variable => withParties || variable.About is null || variable.Occasion.Length > 0)
            .Select(fact => $"{(fact.Variable.About is { } party ? $"the {party.ToString().ToLowerInvariant()} is " : "")}{fact.Text} {fact.Variable.Occasion}".TrimEnd())];
        return example.IsUnconfirmed ? "possibly: the conditions are too many to settle" : facts.Count == 0 ? null : "for example when " + string.Join(" and ", facts);
    }

    private static string Sketch(Example example, Party party) =>
        $"some object {string.Join(" and ", Facts(example, variable => variable.About == party && variable.Occasion.Length == 0).Select(fact => fact.Text))}".TrimEnd();

    // A membership that follows from another goes without saying.
    private static IEnumerable<(Variable Variable, string Text)> Facts(Example example, Func<Variable, bool> isWanted)
    {
        HashSet<Variable> implied = [];
        foreach (var (variable, _) in example.Values.Where(each => each.Value.Truth == Truth.True && !implied.Contains(each.Key)))
        {
            implied.UnionWith(variable.Implies.Where(other => other != variable));
        }

        return from each in example.Values
               where isWanted(each.Key) && !implied.Contains(each.Key)
               let text = each.Key.Describe(each.Value)
               where text is not null
               select (each.Key, text);
    }
}
