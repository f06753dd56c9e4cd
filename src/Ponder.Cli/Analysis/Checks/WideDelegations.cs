using Ponder.Cli.Solving;
using Ponder.Compilation;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>Finds where a <c>deleg+</c> names more than its authorization. The engine ignores that part, which its author may not expect.</summary>
internal static class WideDelegations
{
    public static List<Finding> Check(Reasoner reasoner, DelegationPolicy delegation)
    {
        var authorization = delegation.Authorization;
        return [.. new[] { Examine(Party.Subject, "subject", delegation.SubjectScope, authorization.SubjectScope), Examine(Party.Target, "target", delegation.TargetScope!, authorization.TargetScope!) }.OfType<Finding>()];

        Finding? Examine(Party party, string word, Scope own, Scope bound)
        {
            var inside = reasoner.Translator.Holds(party, own, prohibits: false);
            var excess = Formula.All(inside, reasoner.Translator.Holds(party, bound, prohibits: false).Negated);
            if (own == bound || reasoner.Refutes(excess, Horizon.Expected))
            {
                return null;
            }

            var other = party == Party.Subject
                ? reasoner.Translator.Holds(Party.Target, delegation.TargetScope!, prohibits: false)
                : reasoner.Translator.Holds(Party.Subject, delegation.SubjectScope, prohibits: false);
            var witness = reasoner.Seek(Formula.All(excess, other), Confirm).Witness;
            var message = $"deleg+ {delegation} {(witness is null ? "may be" : "is")} wider than auth+ {authorization}: "
                + $"what its {word}, {ModelText.Show(own)}, holds beyond {ModelText.Show(bound)} has no effect";
            return new(FindingKind.DelegationWider, delegation, [authorization], message) { Witness = witness };

            Witness? Confirm(Witness proposal) => delegation.ActionPatterns.Count > 0 && Holds(own, proposal) && !Holds(bound, proposal)
                ? reasoner.Confirm(proposal with { Action = Clause.RequestName(delegation.ActionPatterns[0]) }, matches => !Reasoner.Applied(matches, authorization))
                : null;

            bool Holds(Scope scope, Witness proposal)
            {
                var request = proposal.ToRequest(reasoner.Snapshot);
                return new PartyTest(party, scope, reasoner.Snapshot.Compiler).Evaluate(ref request) == Truth.True;
            }
        }
    }
}
