using Ponder.Cli.Shell;
using Ponder.Cli.Solving;
using Ponder.Decisions;
using Ponder.Model;

namespace Ponder.Cli.Comparing;

/// <summary>
/// Finds who gains and who loses what between two versions over one directory. It first tries the stored objects, to name them,
/// and then leaves the parties open, which finds whatever concerns only objects that are not stored.
/// </summary>
internal sealed class AccessComparison
{
    /// <summary>Beyond this many requests to try, the stored objects are not named, and the open parties alone find every difference.</summary>
    public const long MostPairs = 10_000_000;

    private readonly Examples _examples;
    private readonly Edition _old;
    private readonly Edition _new;
    private readonly Dictionary<string, string> _actions = [];

    public AccessComparison(Snapshot old, Snapshot @new)
    {
        _examples = new(old.Directory);
        (_old, _new) = (new(old, _examples.Variables), new(@new, _examples.Variables));
        Edition.MarkChanges(_old, _new);
        foreach (var pattern in @new.Policies.All.Concat(old.Policies.All).OfType<BasicPolicy>().Where(policy => policy is not ObligationPolicy).SelectMany(policy => policy.ActionPatterns))
        {
            _actions.TryAdd(pattern.Key, pattern.Name);
        }
    }

    /// <summary>After <see cref="Run"/>, whether the stored objects were too many to be tried.</summary>
    public bool SkippedStoredObjects { get; private set; }

    public List<Finding> Run(Terminal terminal, long mostPairs = MostPairs)
    {
        List<Literal> tested = [.. _old.Literals(), .. _new.Literals()];
        var directory = _old.Snapshot.Directory;
        var (subjects, targets) = (Cohort.Of(Party.Subject, directory, tested, _examples.PathOf), Cohort.Of(Party.Target, directory, tested, _examples.PathOf));
        var table = new FindingTable(_examples, subjects, targets);
        var actions = _actions.Keys.Order(StringComparer.Ordinal).ToList();
        if (_old.Clauses.Concat(_new.Clauses).Any(clause => clause.IsChanged))
        {
            CompareCohorts(subjects, targets, table, mostPairs, terminal);
        }

        using var progress = terminal.StartProgress("Actions", actions.Count);
        foreach (var action in actions)
        {
            CompareOpen(action, table);
            progress.Advance();
        }

        return table.ToList();
    }

    private static IEnumerable<(bool IsGain, Widening Widening)> Differences(Access old, Access @new) =>
        @new.Beyond(old).Concat(@new.Clashes(old)).Select(widening => (true, widening))
            .Concat(old.Beyond(@new).Select(widening => (false, widening)))
            .Where(difference => difference.widening.When != Formula.False);

    private void CompareCohorts(List<Cohort> subjects, List<Cohort> targets, FindingTable table, long mostPairs, Terminal terminal)
    {
        var nearTargets = targets.ConvertAll(target => _old.Near(Party.Target, target).Concat(_new.Near(Party.Target, target)).ToHashSet());
        var reach = nearTargets.Index().SelectMany(each => each.Item.Where(clause => clause.IsChanged), (each, clause) => (clause, each.Index)).ToLookup(each => each.clause, each => each.Index);
        var nearSubjects = subjects.ConvertAll(subject => (Old: _old.Near(Party.Subject, subject).ToList(), New: _new.Near(Party.Subject, subject).ToList()));
        var work = nearSubjects.SelectMany((near, subject) => Affected(near.Old.Concat(near.New)).Select(affected => (Subject: subject, affected.Key, Changed: affected)));
        SkippedStoredObjects = work.Sum(item => Math.Min(targets.Count, item.Changed.Sum(clause => (long)reach[clause].Count()))) > mostPairs;
        if (SkippedStoredObjects)
        {
            return;
        }

        using var progress = terminal.StartProgress("Subjects and actions", work.Count());
        foreach (var (subject, action, changed) in work)
        {
            var (old, @new) = (nearSubjects[subject].Old.FindAll(Covers), nearSubjects[subject].New.FindAll(Covers));
            foreach (var target in changed.SelectMany(clause => reach[clause]).Distinct())
            {
                _old.Choose(subjects[subject], targets[target]);
                _new.Choose(subjects[subject], targets[target]);
                var near = nearTargets[target];
                table.Add(Differences(new(_old, old.Where(near.Contains)), new(_new, @new.Where(near.Contains))), _actions[action], subject, target);
            }

            progress.Advance();

            bool Covers(Clause clause) => clause.Rule.Pattern.Covers(action);
        }
    }

    /// <summary>The clauses that changed, under each action that they cover.</summary>
    private IEnumerable<IGrouping<string, Clause>> Affected(IEnumerable<Clause> clauses) => clauses
        .Where(clause => clause.IsChanged)
        .SelectMany(clause => clause.Rule.Pattern.IsWildcard ? (IEnumerable<string>)_actions.Keys : [clause.Rule.Pattern.Key], (clause, action) => (clause, action))
        .GroupBy(each => each.action, each => each.clause)
        .OrderBy(changed => changed.Key, StringComparer.Ordinal);

    private void CompareOpen(string action, FindingTable table)
    {
        _old.Forget();
        _new.Forget();
        if (_old.For(action).Concat(_new.For(action)).Any(clause => clause.IsChanged))
        {
            foreach (var (isGain, widening) in Differences(new(_old, _old.For(action)), new(_new, _new.For(action))))
            {
                table.Add(isGain, widening, _actions[action]);
            }
        }

        if (_old.Snapshot.Index.Policies.Delegations.Count + _new.Snapshot.Index.Policies.Delegations.Count > 0)
        {
            DelegatedAccess old = new(_old, action), @new = new(_new, action);
            @new.Beyond(old).ToList().ForEach(widening => table.Add(isGain: true, widening, _actions[action]));
            old.Beyond(@new).ToList().ForEach(widening => table.Add(isGain: false, widening, _actions[action]));
        }
    }
}
