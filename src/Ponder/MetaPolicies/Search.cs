using Ponder.Model;
using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>
/// Runs one iterator without trying every element or pair each time: it first narrows each variable by the conditions
/// on it alone, remembers that, and then tries only pairs whose scopes meet, if the body asks for that.
/// </summary>
internal sealed class Search(IterateExpr iterate, Census census)
{
    private readonly SearchPlan _plan = new(iterate, census.Evaluator.Free);
    private readonly bool _hasFixedSource = census.Evaluator.Free.Of(iterate.Source).Length == 0;
    private readonly Variable _first = new(iterate.Level);
    private readonly Variable _second = new(iterate.Level + 1);
    private readonly Memo<Join?> _join = new();

    /// <summary>What the last run found.</summary>
    public Findings? Findings { get; private set; }

    private Tracker Tracker => census.Tracker;

    private Evaluator Evaluator => census.Evaluator;

    public Value Run(Value source, Bindings bindings)
    {
        var findings = new Findings(iterate.Iterator);
        var firsts = Narrowed(_first, _plan.First, source, bindings);
        if (iterate.Variables == 1)
        {
            foreach (var first in firsts)
            {
                if (!findings.Add(first.Item, Logic.And(first.Passes, Test(_plan.Rest, bindings.With(_first.Level, first.Item)))))
                {
                    break;
                }
            }
        }
        else if (firsts.Length > 0)
        {
            var seconds = Narrowed(_second, _plan.Second, source, bindings);
            foreach (var (i, j) in Pairs(firsts.Length, seconds.Length, source, bindings))
            {
                var (first, second) = (firsts[i], seconds[j]);
                var passes = Logic.And(Logic.And(first.Passes, second.Passes), Test(_plan.Rest, bindings.With(_first.Level, first.Item).With(_second.Level, second.Item)));
                Tracker.Spend(passes == Truth.False ? 0 : 2 * Findings.StepsToKeep);
                if (passes != Truth.False && !findings.Add(Value.OfList(first.Item, second.Item), passes))
                {
                    break;
                }
            }
        }

        Findings = findings;
        return findings.Result;
    }

    private Truth Test(List<Conjunct> conjuncts, Bindings bindings)
    {
        Tracker.Spend();
        var all = Truth.True;
        for (var i = 0; i < conjuncts.Count && all != Truth.False; i++)
        {
            var holds = Evaluator.Test(conjuncts[i].Expr, bindings);
            all = Logic.And(all, conjuncts[i].IsNegated ? Logic.Not(holds) : holds);
        }

        return all;
    }

    /// <summary>The elements that a variable's own conditions do not rule out. One for which they are unknown stays, since another part may yet be false.</summary>
    private Candidate[] Narrowed(Variable variable, List<Conjunct> conditions, Value source, Bindings bindings) => _hasFixedSource
        ? Tracker.Recall(variable.Candidates, bindings.Frame!.Bindings, top => Narrow(variable, conditions, SourceAgain(source, top), top))
        : Narrow(variable, conditions, source, bindings);

    // Evaluated again for the sake of the memo that is being filled, which must learn what the source rests on.
    private Value SourceAgain(Value source, Bindings top)
    {
        if (View.In(Evaluator.Evaluate(iterate.Source, top)) is Region region)
        {
            census.Count(region).CountObjects();
        }

        return source;
    }

    private Candidate[] Narrow(Variable variable, List<Conjunct> conditions, Value source, Bindings bindings)
    {
        Tracker.Spend(source.Count);
        List<Candidate> kept = [];
        Func<Value, Truth> test = item => Test(conditions, bindings.With(variable.Level, item));
        for (int i = 0, count = source.Count; i < count; i++)
        {
            var item = source[i];
            var passes = _hasFixedSource && View.In(item) is PolicyView policy ? Tracker.Recall(variable.MemoOf(policy), item, test) : test(item);
            if (passes != Truth.False)
            {
                kept.Add(new(item, passes));
            }
        }

        return [.. kept];
    }

    /// <summary>The positions of the pairs that are worth trying, in order.</summary>
    private IEnumerable<(int First, int Second)> Pairs(int firsts, int seconds, Value source, Bindings bindings)
    {
        if (seconds == 0 || !_hasFixedSource || _plan.Meeting is null || Tracker.Recall(_join, bindings.Frame!.Bindings, top => MakeJoin(source, top)) is not { } join)
        {
            return Enumerable.Range(0, seconds == 0 ? 0 : firsts).SelectMany(i => Enumerable.Range(0, seconds).Select(j => (i, j)));
        }

        List<(int, int)> pairs = [];
        foreach (var (left, right) in join.Overlaps.Pairs())
        {
            Tracker.Spend((long)join.Firsts[left].Length * join.Seconds[right].Length);
            pairs.AddRange(join.Firsts[left].SelectMany(i => join.Seconds[right].Select(j => (i, j))));
        }

        pairs.Sort();
        return pairs;
    }

    private Join? MakeJoin(Value source, Bindings top)
    {
        var firsts = ByRegion(Narrowed(_first, _plan.First, source, top), _plan.Meeting!.Value.First, _first.Level, top);
        var seconds = ByRegion(Narrowed(_second, _plan.Second, source, top), _plan.Meeting.Value.Second, _second.Level, top);
        return firsts.Contains(null) || seconds.Contains(null)
            ? null
            : new(
                census.OverlapsOf([.. firsts.Select(group => group.Key!)], [.. seconds.Select(group => group.Key!)]),
                [.. firsts.Select(group => group.ToArray())],
                [.. seconds.Select(group => group.ToArray())]);
    }

    private ILookup<Region?, int> ByRegion(Candidate[] candidates, Expr scope, int level, Bindings top) =>
        Enumerable.Range(0, candidates.Length).ToLookup(i => View.In(Evaluator.Evaluate(scope, top.With(level, candidates[i].Item))) as Region);

    private readonly record struct Candidate(Value Item, Truth Passes);

    /// <summary>For each region on either side of <paramref name="Overlaps"/>, the positions of the candidates that have it.</summary>
    private sealed record Join(Overlaps Overlaps, int[][] Firsts, int[][] Seconds);

    private sealed class Variable(int level)
    {
        private readonly Dictionary<PolicyView, Memo<Truth>> _passes = [];

        public int Level => level;

        public Memo<Candidate[]> Candidates { get; } = new();

        public Memo<Truth> MemoOf(PolicyView policy) => _passes.TryGetValue(policy, out var memo) ? memo : _passes[policy] = new();
    }
}
