using Ponder.Cli.Solving;
using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Model;

namespace Ponder.Cli.Comparing;

/// <summary>One of the two versions of the policies.</summary>
internal sealed class Edition
{
    private readonly Givens _givens;
    private readonly Dictionary<Rule, Clause> _byRule;
    private readonly ILookup<string, Clause> _byAction;

    public Edition(Snapshot snapshot, Variables variables)
    {
        Snapshot = snapshot;
        _givens = new(snapshot, Needs.Nothing);
        Translator = new(_givens, variables);
        InFilters = new(_givens, variables.On("in a filter"));
        AtGrant = new(_givens, variables.On("when it is granted"));
        AtRelay = new(_givens, variables.On("for whoever passes it on"));
        Clauses = snapshot.Index.Rules.ConvertAll(rule => new Clause(rule));
        _byRule = Clauses.ToDictionary(clause => clause.Rule);
        _byAction = Clauses.ToLookup(clause => clause.Rule.Pattern.Key);
    }

    public Snapshot Snapshot { get; }

    /// <summary>For what is tested as the request is decided. At the other moments, what a condition reads may have other values.</summary>
    public Translator Translator { get; }

    public Translator InFilters { get; }

    public Translator AtGrant { get; }

    public Translator AtRelay { get; }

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

    /// <summary>Has the translators take these parties as given.</summary>
    public void Choose(Cohort subject, Cohort target) =>
        _givens.Choose(subject.Sample, target.Sample, (subject.IsNewcomer ? Needs.Subject : 0) | (target.IsNewcomer ? Needs.Target : 0));

    /// <summary>Leaves every party open, and the stored objects too.</summary>
    public void Forget() => _givens.Forget();

    /// <summary>All that the clauses test, as far as the parties are open.</summary>
    public IEnumerable<Literal> Literals() => Clauses
        .SelectMany(clause => clause.Filters.Select(filter => Cases.Of(value => InFilters.Is(filter.Condition, value))).Prepend(clause.Applies(Translator)))
        .SelectMany(cases => cases.IsTrue.Literals().Concat(cases.IsFalse.Literals()));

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
