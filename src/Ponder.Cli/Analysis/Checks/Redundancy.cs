using Ponder.Cli.Solving;
using Ponder.Model;

namespace Ponder.Cli.Analysis;

/// <summary>Finds the policies that others of their kind cover. None counts as cover once it is reported, so all that are reported can go together.</summary>
internal sealed class Redundancy
{
    private const int MostCombined = 16;

    private readonly Reasoner _reasoner;
    private readonly HashSet<Policy> _delegated;
    private readonly HashSet<Policy> _reported = [];
    private readonly ILookup<(Scope, Scope?, Expr?), Clause> _twins;

    public Redundancy(Reasoner reasoner)
    {
        _reasoner = reasoner;
        _delegated = [.. reasoner.Snapshot.Policies.All.OfType<DelegationPolicy>().Select(delegation => delegation.Authorization)];
        _twins = reasoner.Clauses.ToLookup(clause => Likeness(clause.Policy));
    }

    public Finding? Check(BasicPolicy policy, List<Clause> clauses)
    {
        // Filters, and rights to delegate, are more than the permit that others repeat.
        if (clauses.Count == 0 || policy is AuthorizationPolicy { HasFilters: true } || _delegated.Contains(policy))
        {
            return null;
        }

        var index = policy is RefrainPolicy ? _reasoner.Refrains : clauses[0].Rules[0].Prohibits ? _reasoner.Denials : _reasoner.Permits;
        List<(Clause Clause, List<Clause> Others)> covers = [];
        foreach (var (clause, action) in clauses.SelectMany(clause => clause.Actions, (clause, action) => (clause, action.Key)))
        {
            var above = index.Above(clause, action).Where(other => other.Policy != policy && !_reported.Contains(other.Policy));
            var twins = _twins[Likeness(policy)].Where(other => other.Policy != policy && other.Policy.Kind == policy.Kind && other.Lists(action) && !_reported.Contains(other.Policy));
            List<Clause> others = [.. twins.Take(1).Concat(above.Where(other => other.Policy.Condition is null).Take(MostCombined)).Concat(above.Take(MostCombined)).Distinct()];
            others = others.Count > 1 && Covers(others[..1], clause, Horizon.Anywhere) ? others[..1] : others;
            if (!Covers(others, clause, Horizon.Expected))
            {
                return null;
            }

            covers.Add((clause, others));
        }

        var isProved = covers.TrueForAll(cover => Covers(cover.Others, cover.Clause, Horizon.Anywhere));
        var horizon = isProved ? Horizon.Anywhere : Horizon.Expected;
        Policy[] related = [.. covers.SelectMany(cover => Fewest(cover.Others, cover.Clause, horizon)).Select(other => other.Policy).Distinct().OrderBy(other => other.Name, StringComparer.Ordinal)];
        _reported.Add(policy);
        var message = $"{policy.Kind} {policy} is redundant{(isProved ? "" : " as the directory stands")}: {Finding.List(related)} {(related.Length == 1 ? "covers" : "cover")} all of it";
        return new(FindingKind.Redundant, policy, related, message) { IsProved = isProved };
    }

    private static (Scope, Scope?, Expr?) Likeness(BasicPolicy policy) => (policy.SubjectScope, policy.TargetScope, policy.Condition);

    private bool Covers(List<Clause> others, Clause clause, Horizon horizon) =>
        others.Count > 0 && _reasoner.Refutes(Formula.All(others.Select(other => other.Applies.Negated).Prepend(clause.Applies)), horizon);

    private List<Clause> Fewest(List<Clause> others, Clause clause, Horizon horizon) => others.Find(other => others.Count == 1 || Covers([other], clause, horizon)) is { } single
        ? [single]
        : others.Aggregate(others, (kept, other) => kept.FindAll(each => each != other) is var fewer && Covers(fewer, clause, horizon) ? fewer : kept);
}
