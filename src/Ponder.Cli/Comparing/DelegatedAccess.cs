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
    private readonly Formula _blocked;

    public DelegatedAccess(Edition edition, string action)
    {
        (_edition, _action) = (edition, action);
        var byPolicy = edition.For(action).ToLookup(clause => clause.Policy);
        _offers = [.. edition.Snapshot.Index.Policies.Delegations.Values
            .Where(delegation => delegation.Lists(action))
            .Select(delegation => (delegation, Offers(delegation, byPolicy[delegation.Policy.Authorization])))];
        _blocked = _offers.Count == 0 ? False : Any(edition.For(action).Where(clause => clause.Rule.Prohibits || clause.Rule.Filters is not null).Select(clause => Any(
            clause.Blocks(clause.Applies(edition.Translator)),
            clause.Blocks(clause.AppliesToGrantee(edition.Translator)),
            All(IsRelayed, clause.Blocks(clause.Applies(edition.AtRelay))))));
    }

    private Formula IsRelayed => _edition.Translator.RelayedFewerThan(1).Negated;

    public IEnumerable<Widening> Beyond(DelegatedAccess other)
    {
        var before = All(Any(other._offers.Select(offer => offer.Offers)), other._blocked.Negated);
        var namesakes = other._offers.ToLookup(offer => offer.Delegation.Policy.Name, offer => offer.Offers);
        var blocksAsMuch = !other._edition.For(_action).Any(clause => clause.IsChanged && (clause.Rule.Prohibits || clause.Rule.Filters is not null));
        return _offers.Select(offer => new Widening(WideningKind.Delegation, offer.Delegation.Policy, All(offer.Offers, before.Negated, _blocked.Negated))
        {
            Precondition = blocksAsMuch ? All(offer.Offers, Any(namesakes[offer.Delegation.Policy.Name]).Negated) : null,
        });
    }

    /// <summary>When a <c>deleg+</c>'s scopes hold, or when a <c>deleg-</c>'s scopes and <c>when</c> may.</summary>
    private static Formula Covers(DelegationPolicy policy, Translator translator)
    {
        (Party, Scope)[] scopes = [(Party.Grantee, policy.GranteeScope), (Party.Subject, policy.SubjectScope), (Party.Target, policy.CoveredTargets)];
        return policy.IsPositive ? translator.Applies(scopes, null, prohibits: false, value: true) : translator.Applies(scopes, policy.Condition, prohibits: true, value: false).Negated;
    }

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
