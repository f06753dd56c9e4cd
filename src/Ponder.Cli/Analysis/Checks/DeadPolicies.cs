using Ponder.Cli.Solving;
using Ponder.Model;

namespace Ponder.Cli.Analysis;

/// <summary>Finds the policies that no request can bring into effect.</summary>
internal sealed class DeadPolicies(Reasoner reasoner)
{
    private const int MostDenialsCombined = 16;

    /// <summary>Whether it is proved that the denials leave nothing of a permit.</summary>
    public static bool IsBlocked(Reasoner reasoner, Clause permit, List<Clause> denials, Horizon horizon) => permit.Actions.All(action =>
        denials.FindAll(denial => denial.Lists(action.Key)) is { Count: > 0 } listing
        && reasoner.Refutes(Formula.All(listing.Select(denial => denial.Applies.Negated).Prepend(permit.Applies)), horizon));

    public Finding? Check(BasicPolicy policy, List<Clause> clauses)
    {
        var reach = policy switch
        {
            DelegationPolicy { IsPositive: true } delegation => Formula.All(
                reasoner.Reach(policy),
                reasoner.Translator.Holds(Party.Subject, delegation.Authorization.SubjectScope, prohibits: false),
                reasoner.Translator.Holds(Party.Target, delegation.Authorization.TargetScope!, prohibits: false)),
            DelegationPolicy delegation => Formula.Any(
                Lacks(Party.Subject, policy.SubjectScope), Lacks(Party.Target, policy.TargetScope!), Lacks(Party.Grantee, delegation.GranteeScope), reasoner.Translator.Is(policy.Condition, false)).Negated,
            ObligationPolicy obligation => Formula.All(reasoner.Reach(policy), Schedule.Of(obligation).Times(reasoner.Translator)),
            _ => Formula.Any(clauses.Select(clause => clause.Applies)),
        };

        // A deleg+ tests these at other moments than its scopes, so each stands alone.
        if (policy is DelegationPolicy { IsPositive: true } offer && (IsNeverTrue(offer.Condition) ? "when" : IsNeverTrue(offer.Validity) ? "valid" : null) is { } element)
        {
            return Never(policy, $"can never apply: its '{element}' is never true", isProved: true);
        }

        if (reasoner.Refutes(reach, reasoner.Snapshot.Directory.Objects.Count > 0 ? Horizon.Directory : Horizon.Expected))
        {
            return reasoner.Refutes(reach, Horizon.Anywhere)
                ? Never(policy, $"can never apply: {Cause(policy)}", isProved: true)
                : Never(policy, "cannot apply as the directory stands: no object is in all the domains that it asks for", isProved: false);
        }

        return policy switch
        {
            AuthorizationPolicy { IsPositive: true } => Blocked(policy, clauses),
            AuthorizationPolicy or RefrainPolicy when reasoner.Refutes(Formula.Any(clauses.Select(clause => clause.Surely)), Horizon.Anywhere) =>
                Never(policy, "is never true, so it applies only where a value that it reads is missing or of another type", isProved: false),
            _ => null,
        };
    }

    private static Finding Never(Policy policy, string text, bool isProved) => new(FindingKind.NeverApplies, policy, [], $"{policy.Kind} {policy} {text}") { IsProved = isProved };

    private Formula Lacks(Party party, Scope scope) => reasoner.Translator.Holds(party, scope, prohibits: true, value: false);

    private bool IsNeverTrue(Expr? condition) => reasoner.Refutes(reasoner.Translator.Is(condition, true), Horizon.Anywhere);

    private bool IsEmpty(Party party, Scope? scope) => scope is not null && IsNeverTrue(new InScopeExpr(new PartyExpr(party), scope));

    private string Cause(BasicPolicy policy) =>
        IsEmpty(Party.Subject, policy.SubjectScope) ? "no object can be in its subject"
        : IsEmpty(Party.Target, policy.TargetScope) ? "no object can be in its target"
        : IsEmpty(Party.Grantee, (policy as DelegationPolicy)?.GranteeScope) ? "no object can be in its grantee"
        : IsNeverTrue(policy.Condition) ? "its 'when' is never true"
        : policy is DelegationPolicy ? "its scopes share nothing with its authorization's"
        : policy is ObligationPolicy ? "its event, scopes and 'when' contradict each other"
        : "its scopes and its 'when' contradict each other";

    // What a single auth- wholly overrides is reported as that.
    private Finding? Blocked(BasicPolicy policy, List<Clause> clauses)
    {
        List<Clause> denials = [.. clauses.SelectMany(clause => clause.Actions.SelectMany(action => reasoner.Denials.Above(clause, action.Key).Take(MostDenialsCombined))).Distinct()];
        if (denials.Count < 2 || Block(denials[..1]) || !Block(denials) || denials.GroupBy(denial => denial.Policy).Any(one => Block([.. one])))
        {
            return null;
        }

        foreach (var denial in denials.ToList())
        {
            denials = denials.FindAll(other => other != denial) is var fewer && Block(fewer) ? fewer : denials;
        }

        Policy[] related = [.. denials.Select(denial => denial.Policy).Distinct()];
        return Never(policy, $"can never permit anything: {Finding.List(related)} together override all of it", isProved: true) with { Related = related };

        bool Block(List<Clause> these) => clauses.TrueForAll(clause => IsBlocked(reasoner, clause, these, Horizon.Anywhere));
    }
}
