using Ponder.Cli.Solving;
using Ponder.Model;

namespace Ponder.Cli.Analysis;

/// <summary>Finds the <c>auth+</c> policies that an <c>auth-</c> overrides.</summary>
internal sealed class Overrides(Reasoner reasoner, ILookup<BasicPolicy, Clause> clauses, Findings findings)
{
    public void Check(List<Clause> denial)
    {
        if (denial.Count > 0)
        {
            findings.AddPairs(FindingKind.Overridden, denial[0].Policy, reasoner.Permits.Meeting(denial), permit => denial.Exists(no => Meet(permit, no)), permit => Examine(permit, denial), "override");
        }
    }

    private bool Meet(Clause permit, Clause denial) => !reasoner.Refutes(Formula.All(permit.Applies, denial.Applies), Horizon.Expected);

    private Finding? Examine(List<Clause> permit, List<Clause> denial)
    {
        var (granting, denying) = (permit[0].Policy, denial[0].Policy);
        List<ActionPattern> actions = [];
        Witness? witness = null;
        var onlyIfUnknown = true;
        foreach (var (yes, no) in permit.SelectMany(_ => denial, (yes, no) => (yes, no)))
        {
            if (yes.SharedWith(no) is not [var action, ..] shared || !Meet(yes, no))
            {
                continue;
            }

            // A request for which the prohibition is plainly true explains more than one for which it is unknown.
            var evidence = reasoner.Seek(Formula.All(yes.Applies, no.Surely), Confirm);
            onlyIfUnknown &= !evidence.IsPossible;
            witness ??= evidence.Witness ?? reasoner.Seek(Formula.All(yes.Applies, no.Applies), Confirm).Witness;
            actions.AddRange(shared);

            Witness? Confirm(Witness proposal) =>
                reasoner.Confirm(proposal with { Action = Clause.RequestName(action) }, matches => Reasoner.Applied(matches, granting) && Reasoner.Applied(matches, denying));
        }

        if (actions.Count == 0)
        {
            return null;
        }

        var isWhole = clauses[granting].All(clause => DeadPolicies.IsBlocked(reasoner, clause, denial, Horizon.Anywhere));
        var verb = isWhole ? "is wholly" : witness is null ? "may be partly" : "is partly";
        var message = $"auth+ {granting} {verb} overridden by auth- {denying}, for {Finding.Actions(actions)}"
            + (onlyIfUnknown ? ", where a value that the auth- reads is missing or of another type" : "");
        return new(FindingKind.Overridden, granting, [denying], message) { Witness = witness, IsWhole = isWhole };
    }
}
