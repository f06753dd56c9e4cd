using Ponder.Compilation;
using Ponder.Domains;

namespace Ponder.Decisions;

/// <summary>A rule that applies to a request.</summary>
/// <param name="Verdict">What it says; a delegated permit names the <c>deleg+</c>.</param>
/// <param name="Rule">The rule; for a delegated permit, the authorization's.</param>
/// <param name="Grant">The grant through which it applies, if any.</param>
/// <param name="Grantor">That grant's first grantor, who is the subject of the rule's filters.</param>
internal readonly record struct Match(int Verdict, Rule Rule, Grant? Grant = null, PlacedObject Grantor = default);

/// <summary>What the rules have said so far about one request.</summary>
/// <param name="matches">If given, it gets every rule that applies, some more than once; if not, rules that cannot change the verdict are skipped.</param>
internal struct Tally(List<Match>? matches)
{
    public readonly List<Match>? Matches = matches;

    public int Best;
    public bool HasFilters;

    /// <summary>Only refrains count, as on the subject's side of a call.</summary>
    public bool RefrainsOnly;

    public readonly DecisionStep Step => Verdict.StepOf(Best);

    public void Add(int verdict, Rule rule)
    {
        if (verdict != Verdict.None)
        {
            Best = Math.Max(Best, verdict);
            HasFilters |= rule.Filters is not null;
            Matches?.Add(new(verdict, rule));
        }
    }
}
