using Ponder.Cli.Solving;
using Ponder.Model;

namespace Ponder.Cli.Analysis;

/// <summary>Finds two <c>auth+</c> policies whose filters assign to the same thing in one call, so that the order of their names settles the value.</summary>
internal sealed class FilterCollisions(Reasoner reasoner, Findings findings)
{
    private readonly ClauseIndex _filtering = new([.. reasoner.Permits.Clauses.Where(clause => Array.Exists(clause.Rules, rule => rule.Filters is not null))], reasoner.Places);
    private readonly Dictionary<Clause, List<Write>> _writes = [];

    public void Check(List<Clause> first)
    {
        var policy = first[0].Policy;
        var candidates = _filtering.Meeting(first, after: policy);
        List<Write> own = [.. first.SelectMany(WritesOf)];
        findings.AddPairs(FindingKind.FiltersCollide, policy, candidates, other => MayCollide(own, WritesOf(other)), later => Examine(own, later), "have filters that collide with those of");
    }

    private static IEnumerable<(string Path, Expr Value)> Leaves(string path, Edit edit) => edit switch
    {
        FieldEdit field => Leaves($"{path}{field.Key}.", field.Edit),
        EachEdit each => each.Edits.SelectMany(inner => Leaves($"{path}*.", inner)),
        _ => [(path, ((ReplaceEdit)edit).Value)],
    };

    private static bool Collide(Write one, Write other)
    {
        var (outer, inner) = one.Path.Length <= other.Path.Length ? (one, other) : (other, one);
        var isSamePlace = outer.Path.Length == inner.Path.Length;
        return inner.Path.StartsWith(outer.Path, StringComparison.Ordinal)
            && (one.Action.Covers(other.Action.Key) || other.Action.IsWildcard)
            && !(isSamePlace ? (outer.OnlyDrops && inner.OnlyDrops) || outer.Value == inner.Value : outer.OnlyDrops);
    }

    private bool MayCollide(List<Write> first, List<Write> second)
    {
        foreach (var one in first)
        {
            foreach (var other in second)
            {
                if (Collide(one, other) && !reasoner.Refutes(BothRun(one, other), Horizon.Expected))
                {
                    return true;
                }
            }
        }

        return false;
    }

    private Formula BothRun(Write one, Write other) =>
        Formula.All(one.Clause.Applies, other.Clause.Applies, reasoner.Translator.Is(one.Condition, true), reasoner.Translator.Is(other.Condition, true));

    private List<Write> WritesOf(Clause clause) => _writes.GetValueOrDefault(clause) ?? (_writes[clause] =
    [
        .. from action in clause.Actions
           from block in action.Filters
           from step in block.Steps
           from leaf in Leaves($"{step.Slot} {step.Key}.", step.Edit)
           select new Write(clause, action, block.Condition, step, leaf.Path, leaf.Value),
    ]);

    private Finding? Examine(List<Write> own, List<Clause> later)
    {
        Finding? possible = null;
        foreach (var (one, other) in own.SelectMany(_ => later.SelectMany(WritesOf), (one, other) => (one, other)).Where(pair => Collide(pair.one, pair.other)))
        {
            var (first, second, action) = (one.Clause.Policy, other.Clause.Policy, one.Action.IsWildcard ? other.Action : one.Action);
            var evidence = reasoner.Seek(
                BothRun(one, other),
                proposal => reasoner.IsTrue(one.Condition, proposal) && reasoner.IsTrue(other.Condition, proposal)
                    && reasoner.Confirm(proposal with { Action = Clause.RequestName(action) }, matches => Reasoner.Applied(matches, first) && Reasoner.Applied(matches, second))
                        is { Decision.IsPermitted: true } confirmed ? confirmed : null);
            if (evidence.IsPossible)
            {
                var message = $"the filters of auth+ {first} and auth+ {second} {(evidence.Witness is null ? "may " : "")}collide, for {Finding.Actions([action])}: "
                    + $"'{one.Step.Span.Text}' and '{other.Step.Span.Text}' both run, in the order of the policies' names";
                var finding = new Finding(FindingKind.FiltersCollide, first, [second], message) { Witness = evidence.Witness };
                if (finding.IsCertain)
                {
                    return finding;
                }

                possible ??= finding;
            }
        }

        return possible;
    }

    /// <summary>One assignment. Its path ends each name with a dot, so that a prefix is something around it.</summary>
    private sealed record Write(Clause Clause, ActionPattern Action, Expr? Condition, FilterStep Step, string Path, Expr Value)
    {
        /// <summary>It takes elements out of what it assigns to, which undoes no other filter's work.</summary>
        public bool OnlyDrops { get; } = Value is IterateExpr { Iterator: Iterator.Select or Iterator.Reject } selection && PathOf(selection.Source, Step.Slot) == Path;

        private static string? PathOf(Expr read, FilterSlot slot) => read switch
        {
            ResultExpr => $"{FilterSlot.Result} .",
            ArgumentExpr argument => $"{slot} {argument.Key}.",
            MemberExpr member => $"{PathOf(member.Owner, slot)}{member.Key}.",
            IterateExpr { Iterator: Iterator.Select or Iterator.Reject } selection => PathOf(selection.Source, slot),
            _ => null,
        };
    }
}
