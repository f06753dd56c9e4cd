using Ponder.Cli.Solving;
using Ponder.Compilation;
using Ponder.Model;
using static Ponder.Cli.Solving.Formula;

namespace Ponder.Cli.Comparing;

/// <summary>What grants can permit under one version, for one action. The subject is the first grantor, and every party is open.</summary>
internal sealed class DelegatedAccess
{
    private readonly Edition _edition;
    private readonly string _action;
    private readonly List<(CompiledDelegation Delegation, Formula Offers)> _offers;

    public DelegatedAccess(Edition edition, string action)
    {
        (_edition, _action) = (edition, action);
        var byPolicy = edition.For(action).ToLookup(clause => clause.Policy);
        _offers = [.. edition.Snapshot.Index.Policies.Delegations.Values
            .Where(delegation => delegation.Lists(action))
            .Select(delegation => (delegation, Offers(delegation, byPolicy[delegation.Policy.Authorization])))];
    }

    private Formula Offered => field ??= Any(_offers.Select(offer => offer.Offers));

    private Formula Blocked => field ??= Any(Blockers.Select(Blocks));

    private IEnumerable<Clause> Blockers => _edition.For(_action).Where(clause => clause.Rule.Prohibits || clause.Rule.Filters is not null);

    private Formula IsRelayed => _edition.Translator.RelayedFewerThan(1).Negated;

    /// <summary>Every way in which grants can permit more than under <paramref name="other"/>: one offers more, or something blocks less.</summary>
    public IEnumerable<Widening> Beyond(DelegatedAccess other)
    {
        if (_offers.Count == 0)
        {
            yield break;
        }

        var namesakes = other._offers.ToLookup(offer => offer.Delegation.Policy.Name, offer => offer.Offers);
        foreach (var (delegation, offers) in _offers)
        {
            yield return new(WideningKind.Delegation, delegation.Policy, All(offers, other.Offered.Negated, Blocked.Negated))
            {
                Precondition = All(offers, Any(namesakes[delegation.Policy.Name]).Negated),
            };
        }

        foreach (var clause in other.Blockers.Where(clause => clause.IsChanged))
        {
            yield return new(WideningKind.Delegation, clause.Policy, All(other.Blocks(clause), Blocked.Negated, Offered, other.Offered));
        }
    }

    /// <summary>When a <c>deleg+</c>'s scopes hold, or when a <c>deleg-</c>'s scopes and <c>when</c> may.</summary>
    private static Formula Covers(DelegationPolicy policy, Translator translator)
    {
        (Party, Scope)[] scopes = [(Party.Grantee, policy.GranteeScope), (Party.Subject, policy.SubjectScope), (Party.Target, policy.CoveredTargets)];
        return policy.IsPositive ? translator.Applies(scopes, null, prohibits: false, value: true) : translator.Applies(scopes, policy.Condition, prohibits: true, value: false).Negated;
    }

    private Formula Blocks(Clause clause) => Any(
        clause.Blocks(clause.Applies(_edition.Translator)),
        clause.Blocks(clause.AppliesToGrantee(_edition.Translator)),
        All(IsRelayed, clause.Blocks(clause.Applies(_edition.AtRelay))));

    private Formula Offers(CompiledDelegation delegation, IEnumerable<Clause> authorization)
    {
        var (policy, translator) = (delegation.Policy, _edition.Translator);
        var forbidden = delegation.Prohibitions.Where(prohibition => prohibition.Lists(_action))
            .Select(prohibition => Any(Covers(prohibition.Policy, translator), All(IsRelayed, Covers(prohibition.Policy, _edition.AtRelay))));
        return All(
            Covers(policy, translator),
            Any(authorization.Select(clause => clause.Applies(translator).IsTrue)),
            _edition.AtGrant.Is(policy.Condition, true),
            translator.Is(policy.Validity, true),
            translator.RelayedFewerThan(policy.Hops),
            Any(forbidden).Negated);
    }
}
