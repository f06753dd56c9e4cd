using Ponder.Cli.Shell;
using Ponder.Model;

namespace Ponder.Cli.Analysis;

/// <summary>Runs every check on every policy.</summary>
internal static class Analyzer
{
    /// <param name="reasoner">The policies and the directory.</param>
    /// <param name="listsAll">Lifts the limits of <see cref="Findings"/>.</param>
    /// <param name="progress">Advances once for each policy.</param>
    /// <param name="cancellationToken">Stops the analysis.</param>
    public static List<Finding> Run(Reasoner reasoner, bool listsAll = false, Progress? progress = null, CancellationToken cancellationToken = default)
    {
        var findings = new Findings(listsAll);
        var clauses = reasoner.Clauses.ToLookup(clause => clause.Policy);
        var (dead, redundancy) = (new DeadPolicies(reasoner), new Redundancy(reasoner));
        var (overrides, collisions) = (new Overrides(reasoner, clauses, findings), new FilterCollisions(reasoner, findings));
        var obligations = new ObligationConflicts(reasoner, findings);
        foreach (var policy in reasoner.Snapshot.Policies.All)
        {
            cancellationToken.ThrowIfCancellationRequested();
            progress?.Advance();
            if (policy is not BasicPolicy basic)
            {
                continue;
            }

            List<Clause> own = [.. clauses[basic]];
            if ((dead.Check(basic, own) ?? redundancy.Check(basic, own)) is { } useless)
            {
                findings.Add(useless);
            }

            switch (basic)
            {
                case AuthorizationPolicy { IsPositive: false }:
                    overrides.Check(own);
                    break;
                case AuthorizationPolicy { HasFilters: true }:
                    collisions.Check(own);
                    break;
                case ObligationPolicy obligation:
                    obligations.Check(obligation);
                    break;
                case DelegationPolicy { IsPositive: true } delegation:
                    WideDelegations.Check(reasoner, delegation).ForEach(findings.Add);
                    break;
            }
        }

        return findings.InOrder();
    }
}
