using Ponder.Cli.Shell;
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

    private readonly Vocabulary _vocabulary;
    private readonly Edition _old;
    private readonly Edition _new;
    private readonly Dictionary<string, string> _actions = [];

    public AccessComparison(Snapshot old, Snapshot @new)
    {
        _vocabulary = new(old.Directory);
        (_old, _new) = (new(old, _vocabulary), new(@new, _vocabulary));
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
        var clauses = _old.Clauses.Concat(_new.Clauses).ToList();
        var directory = _old.Snapshot.Directory;
        var (subjects, targets) = (Cohort.Of(Party.Subject, directory, clauses), Cohort.Of(Party.Target, directory, clauses));
        var table = new FindingTable(subjects, targets);
        var actions = _actions.Keys.Order(StringComparer.Ordinal).ToList();
        if (clauses.Exists(clause => clause.IsChanged))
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
                _old.Translator.Choose(subjects[subject], targets[target]);
                _new.Translator.Choose(subjects[subject], targets[target]);
                var near = nearTargets[target];
                foreach (var (isGain, widening) in Differences(new(_old.Translator, old.Where(near.Contains)), new(_new.Translator, @new.Where(near.Contains))))
                {
                    table.Add(isGain, widening, _actions[action], subject, target);
                }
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
        _old.Translator.Forget();
        _new.Translator.Forget();
        if (_old.For(action).Concat(_new.For(action)).Any(clause => clause.IsChanged))
        {
            foreach (var (isGain, widening) in Differences(new(_old.Translator, _old.For(action)), new(_new.Translator, _new.For(action))))
            {
                table.Add(isGain, widening, _actions[action]);
            }
        }

        if (_old.Snapshot.Index.Policies.Delegations.Count + _new.Snapshot.Index.Policies.Delegations.Count > 0)
        {
            DelegatedAccess old = new(_old, _vocabulary, action), @new = new(_new, _vocabulary, action);
            @new.Beyond(old).ToList().ForEach(widening => table.Add(isGain: true, widening, _actions[action]));
            old.Beyond(@new).ToList().ForEach(widening => table.Add(isGain: false, widening, _actions[action]));
        }
    }
}
