using Ponder.Compilation;
using Ponder.Model;
using Ponder.Values;
using static Ponder.Cli.Comparing.Formula;

namespace Ponder.Cli.Comparing;

/// <summary>What grants can permit under one version, for one action. The subject is the first grantor, and every party is open.</summary>
internal sealed class DelegatedAccess
{
    private const string AtGrant = "when it is granted";
    private const string AtRelay = "for whoever passes it on";

    private readonly Edition _edition;
    private readonly Variable _relays;
    private readonly string _action;
    private readonly List<(CompiledDelegation Delegation, Formula Offers)> _offers;
    private readonly Formula _blocked;

    public DelegatedAccess(Edition edition, Vocabulary vocabulary, string action)
    {
        (_edition, _relays, _action) = (edition, vocabulary.Relays(), action);
        var byPolicy = edition.For(action).ToLookup(clause => clause.Policy);
        _offers = [.. edition.Snapshot.Index.Policies.Delegations.Values
            .Where(delegation => delegation.Lists(action))
            .Select(delegation => (delegation, Offers(delegation, byPolicy[delegation.Policy.Authorization])))];
        _blocked = _offers.Count == 0 ? False : Or(edition.For(action).Where(clause => clause.Rule.Prohibits || clause.Rule.Filters is not null).Select(clause => Or(
            clause.Blocks(Translate(clause.Test)), clause.Blocks(Translate(clause.TestOfGrantee)), And(IsRelayed, clause.Blocks(Translate(clause.Test, AtRelay))))));
    }

    private Formula IsRelayed => Not(RelayedFewerThan(1));

    public IEnumerable<Widening> Beyond(DelegatedAccess other)
    {
        var before = And(Or(other._offers.Select(offer => offer.Offers)), Not(other._blocked));
        var namesakes = other._offers.ToLookup(offer => offer.Delegation.Policy.Name, offer => offer.Offers);
        var blocksAsMuch = !other._edition.For(_action).Any(clause => clause.IsChanged && (clause.Rule.Prohibits || clause.Rule.Filters is not null));
        return _offers.Select(offer => new Widening(WideningKind.Delegation, offer.Delegation.Policy, And(offer.Offers, Not(before), Not(_blocked)))
        {
            Precondition = blocksAsMuch ? And(offer.Offers, Not(Or(namesakes[offer.Delegation.Policy.Name]))) : null,
        });
    }

    private Formula Offers(CompiledDelegation delegation, IEnumerable<Clause> authorization)
    {
        var policy = delegation.Policy;
        var forbidden = delegation.Prohibitions.Where(prohibition => prohibition.Lists(_action))
            .Select(prohibition => ScopeConditions.And(Scopes(prohibition.Policy), ScopeConditions.Expand(prohibition.Policy.Condition)))
            .Select(covers => Or(Translate(covers).MayBeTrue, And(IsRelayed, Translate(covers, AtRelay).MayBeTrue)));
        return And(
            Translate(Scopes(policy)).IsTrue,
            Or(authorization.Select(clause => Translate(clause.Test).IsTrue)),
            Translate(ScopeConditions.Expand(policy.Condition), AtGrant).IsTrue,
            Translate(ScopeConditions.Expand(policy.Validity)).IsTrue,
            RelayedFewerThan(policy.Hops),
            Not(Or(forbidden)));
    }

    private static Expr Scopes(DelegationPolicy policy) => ScopeConditions.And(
        ScopeConditions.Holds(Party.Grantee, policy.GranteeScope, !policy.IsPositive),
        ScopeConditions.Holds(Party.Subject, policy.SubjectScope, !policy.IsPositive),
        ScopeConditions.Holds(Party.Target, policy.CoveredTargets, !policy.IsPositive));

    // The count is kept as ticks, since a variable with a limit is the kind that is never unknown.
    private Atom RelayedFewerThan(int count) => new(_relays, value => value.Integer < count, [Value.Of(new TimeSpan(count))]);

    private Cases Translate(Expr condition, string occasion = "") => _edition.Translator.Translate(condition, occasion);
}
