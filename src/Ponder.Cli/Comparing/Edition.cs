using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Model;

namespace Ponder.Cli.Comparing;

/// <summary>One of the two versions of the policies.</summary>
internal sealed class Edition
{
    private readonly Dictionary<Rule, Clause> _byRule;
    private readonly ILookup<string, Clause> _byAction;

    public Edition(Snapshot snapshot, Vocabulary vocabulary)
    {
        Snapshot = snapshot;
        Translator = new(snapshot, vocabulary);
        Clauses = snapshot.Index.Rules.ConvertAll(rule => new Clause(rule));
        _byRule = Clauses.ToDictionary(clause => clause.Rule);
        _byAction = Clauses.ToLookup(clause => clause.Rule.Pattern.Key);
    }

    public Snapshot Snapshot { get; }

    public Translator Translator { get; }

    /// <summary>In the order in which their filters run.</summary>
    public List<Clause> Clauses { get; }

    /// <summary>Marks the clauses that only one version has, and those with filters if they run in another order.</summary>
    public static void MarkChanges(Edition old, Edition @new)
    {
        old.MarkAgainst(@new);
        @new.MarkAgainst(old);
        List<Clause> before = old.Clauses.FindAll(IsKeptFilter), after = @new.Clauses.FindAll(IsKeptFilter);
        if (!before.Select(clause => clause.Key).SequenceEqual(after.Select(clause => clause.Key)))
        {
            before.Concat(after).ToList().ForEach(clause => clause.IsChanged = true);
        }

        static bool IsKeptFilter(Clause clause) => !clause.IsChanged && clause.Filters.Count > 0;
    }

    /// <summary>The clauses for an action's key; for <c>*</c>, those for any action that no policy names.</summary>
    public IEnumerable<Clause> For(string action) => action == ActionPattern.Wildcard ? _byAction[action] : _byAction[action].Concat(_byAction[ActionPattern.Wildcard]);

    /// <summary>The clauses whose scope for that party can hold the cohort.</summary>
    public IEnumerable<Clause> Near(Party party, Cohort cohort) =>
        Snapshot.Index.ByAnchor.Near(party, Snapshot.World.Place(cohort.Sample), Snapshot.Index.Policies.Ids).Select(rule => _byRule[rule]);

    private void MarkAgainst(Edition other)
    {
        var keys = other.Clauses.Select(clause => clause.Key).ToHashSet();
        Clauses.ForEach(clause => clause.IsChanged = !keys.Contains(clause.Key));
    }
}
