using Ponder.Compilation;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Decisions;

/// <summary>Finds the policies whose scopes hold an object. With the other party absent, a membership that depends on it is unknown, and counts.</summary>
internal static class ApplicablePolicies
{
    public static List<ApplicablePolicy> Of(Snapshot snapshot, object? item)
    {
        var placed = snapshot.World.Place(item);
        if (!placed.IsValid)
        {
            return [];
        }

        var index = snapshot.Index;
        var near = index.ByAnchor.Near(Party.Subject, placed, index.Policies.Ids).Concat(index.ByAnchor.Near(Party.Target, placed, index.Policies.Ids));
        var unindexed = snapshot.Policies.All.OfType<BasicPolicy>().Where(policy => policy is DelegationPolicy or ObligationPolicy && index.IsInForce(policy));
        return [.. near.Select(rule => rule.Policy).Concat(unindexed).Distinct()
            .Select(policy => new ApplicablePolicy(
                policy,
                MayHold(snapshot, policy, Party.Subject, policy.SubjectScope, placed) || MayHold(snapshot, policy, Party.Grantee, (policy as DelegationPolicy)?.GranteeScope, placed),
                MayHold(snapshot, policy, Party.Target, policy.TargetScope, placed)))
            .Where(applicable => applicable.AsSubject || applicable.AsTarget)
            .OrderBy(applicable => applicable.Policy.Name, StringComparer.Ordinal)];
    }

    private static bool MayHold(Snapshot snapshot, BasicPolicy policy, Party party, Scope? scope, in PlacedObject placed)
    {
        var request = snapshot.NewRequest();
        PartyTest.PartyOf(ref request, party) = placed;
        var prohibits = policy is RefrainPolicy or AuthorizationPolicy { IsPositive: false } or DelegationPolicy { IsPositive: false };
        return scope is not null && new PartyTest(party, scope, snapshot.Compiler, prohibits).Evaluate(ref request) != Truth.False;
    }
}
