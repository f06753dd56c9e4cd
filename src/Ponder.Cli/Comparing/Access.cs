using Ponder.Cli.Solving;
using Ponder.Model;
using static Ponder.Cli.Solving.Formula;

namespace Ponder.Cli.Comparing;

internal enum WideningKind
{
    /// <summary>A request is permitted that was not.</summary>
    Permit,

    /// <summary>A refrain no longer holds. It also stopped calls that need no permit.</summary>
    Refrain,

    /// <summary>A filter no longer runs.</summary>
    Filter,

    /// <summary>A filter's unknown condition no longer refuses the call.</summary>
    FilterCondition,

    /// <summary>A filter runs together with another in a new way, and may undo it.</summary>
    FilterClash,

    /// <summary>A request can be permitted by a grant that could not.</summary>
    Delegation,
}

/// <summary>One way in which a version allows more than another, the policy behind it, and when it does.</summary>
internal sealed record Widening(WideningKind Kind, BasicPolicy Policy, Formula When, string? Filter = null)
{
    /// <summary>A smaller formula that holds whenever <see cref="When"/> does. Refuting it is far cheaper among many policies.</summary>
    public Formula? Precondition { get; init; }
}

/// <summary>What one version says about one action, for the parties that it has chosen.</summary>
internal sealed class Access
{
    private readonly Translator _inFilters;
    private readonly List<(Clause Clause, Cases Applies)> _live;
    private readonly Formula _offered;
    private readonly Formula _blocked;
    private List<Run>? _runs;
    private ILookup<string, Formula>? _offersByPolicy;

    public Access(Edition edition, IEnumerable<Clause> clauses)
    {
        _inFilters = edition.InFilters;
        _live = [.. clauses.Select(clause => (clause, Applies: clause.Applies(edition.Translator))).Where(each => each.Applies.IsFalse != True)];
        _offered = Any(_live.Where(each => !each.Clause.Rule.Prohibits).Select(each => each.Applies.IsTrue));
        _blocked = Any(_live.Select(each => each.Clause.Blocks(each.Applies)));
    }

    private Formula Permitted => field ??= All(_offered, _blocked.Negated);

    private Formula Refrained => field ??= Any(_live.Where(each => each.Clause.Policy is RefrainPolicy).Select(each => each.Applies.MayBeTrue));

    /// <summary>The filters, in the order in which they run.</summary>
    private List<Run> Runs => _runs ??= [.. _live
        .Where(each => each.Clause.Filters.Count > 0)
        .OrderBy(each => each.Clause.Policy.Name, StringComparer.Ordinal).ThenBy(each => each.Clause.Rule.Pattern.Span.Start)
        .SelectMany(each => each.Clause.Filters, (each, filter) => new Run(each.Clause, filter, each.Applies.IsTrue, Cases.Of(value => _inFilters.Is(filter.Condition, value))))];

    /// <summary>Every way in which this can allow more than <paramref name="other"/>. Each is owed to a clause that changed.</summary>
    public IEnumerable<Widening> Beyond(Access other)
    {
        foreach (var (clause, applies) in _live.Where(each => each.Clause.IsChanged && !each.Clause.Rule.Prohibits))
        {
            yield return new(WideningKind.Permit, clause.Policy, All(applies.IsTrue, other._offered.Negated, _blocked.Negated))
            {
                Precondition = other._live.Count > 20 ? All(applies.IsTrue, other.OfferedBy(clause.Policy.Name).Negated) : null,
            };
        }

        foreach (var (clause, applies) in other._live.Where(each => each.Clause.IsChanged))
        {
            yield return new(WideningKind.Permit, clause.Policy, All(clause.Blocks(applies), _blocked.Negated, _offered));
            if (clause.Policy is RefrainPolicy)
            {
                yield return new(WideningKind.Refrain, clause.Policy, All(applies.MayBeTrue, Refrained.Negated, Permitted.Negated));
            }
        }

        foreach (var run in other.Runs.Where(run => run.Clause.IsChanged))
        {
            var same = Runs.FindAll(mine => mine.Filter.Key == run.Filter.Key);
            yield return new(WideningKind.Filter, run.Clause.Policy, All(run.Guards, Any(same.Select(mine => mine.Guards)).Negated, Permitted, other.Permitted), run.Filter.Text);
            yield return new(WideningKind.FilterCondition, run.Clause.Policy, All(run.Refuses, Any(same.Select(mine => mine.Happens)), Any(Runs.Select(mine => mine.Refuses)).Negated, Permitted, other.Permitted), run.Filter.Text);
        }
    }

    /// <summary>The filters that <paramref name="older"/> has too, and that another now disturbs as it did not before.</summary>
    public IEnumerable<Widening> Clashes(Access older)
    {
        foreach (var (position, kept) in Runs.Index().Where(each => older.Runs.Exists(run => run.Filter.Key == each.Item.Filter.Key)))
        {
            foreach (var (rivalPosition, rival) in Runs.Index())
            {
                if ((rival.Clause.IsChanged || kept.Clause.IsChanged) && rival.Filter.Key != kept.Filter.Key && rival.Filter.Disturbs(kept.Filter))
                {
                    var asBefore = rivalPosition < position ? older.InOrder(rival, kept) : older.InOrder(kept, rival);
                    var wasGuarded = Any(older.Runs.Where(run => run.Filter.Key == kept.Filter.Key).Select(run => run.Guards));
                    yield return new(
                        WideningKind.FilterClash,
                        (rival.Clause.IsChanged ? rival : kept).Clause.Policy,
                        All(rival.Guards, kept.Applies, wasGuarded, asBefore.Negated, Permitted, older.Permitted),
                        kept.Filter.Text);
                }
            }
        }
    }

    private Formula OfferedBy(string policy) =>
        Any((_offersByPolicy ??= _live.Where(each => !each.Clause.Rule.Prohibits).ToLookup(each => each.Clause.Policy.Name, each => each.Applies.IsTrue))[policy]);

    private Formula InOrder(Run first, Run second) => Any(
        from earlier in Runs.Index()
        where earlier.Item.Filter.Key == first.Filter.Key
        from later in Runs.Skip(earlier.Index + 1)
        where later.Filter.Key == second.Filter.Key
        select All(earlier.Item.Guards, later.Guards));

    private sealed record Run(Clause Clause, Filter Filter, Formula Applies, Cases Condition)
    {
        public Formula Happens => All(Applies, Condition.IsTrue);

        public Formula Refuses => All(Applies, Condition.IsUnknown);

        /// <summary>It runs, or refuses the call: either way nothing gets past it.</summary>
        public Formula Guards => All(Applies, Condition.MayBeTrue);
    }
}
