using Ponder.Decisions;

namespace Ponder.Delegation;

/// <summary>Finds the grants that go: a later grant cannot outlive the one that it passes on.</summary>
internal static class Revocation
{
    /// <summary>These grants, and all that were passed on from them.</summary>
    public static List<Grant> WithDescendants(GrantTable grants, IEnumerable<Grant> roots)
    {
        List<Grant> all = [.. roots];
        for (var i = 0; i < all.Count; i++)
        {
            var id = all[i].Id;
            all.AddRange(grants.GivenBy(all[i].Grantee).Where(later => later.ParentId == id));
        }

        return all;
    }

    /// <summary>The instant from which a grant can never be live, going by the policy as it is now, or as it was if it is gone.</summary>
    public static DateTimeOffset? EndOf(Snapshot snapshot, Grant grant) => snapshot.Index.Policies.Delegations.TryGetValue(grant.Policy, out var delegation)
        ? GrantExpiry.Of(delegation.Policy.Validity, grant.CreatedAt)
        : grant.ExpiresAt;
}
