using Ponder.Model;

namespace Ponder.Cli.Analysis;

/// <summary>A kind of finding. Its id is kept for good: other tools filter by it.</summary>
internal sealed record FindingKind(string Id, string Description)
{
    public static FindingKind Overridden { get; } = new("overridden", "An auth- overrides an auth+, in part or in whole.");

    public static FindingKind ObligationForbidden { get; } = new("obligation-forbidden", "A refrain or an auth- forbids what an obligation does.");

    public static FindingKind ObligationUnpermitted { get; } = new("obligation-unpermitted", "No auth+ permits what an obligation does.");

    public static FindingKind NeverApplies { get; } = new("never-applies", "A policy can never apply.");

    public static FindingKind Redundant { get; } = new("redundant", "Other policies already do all that a policy does.");

    public static FindingKind DelegationWider { get; } = new("delegation-wider", "A delegation names subjects or targets that its authorization lacks.");

    public static FindingKind FiltersCollide { get; } = new("filters-collide", "Two policies' filters assign different values to one thing in one call.");

    /// <summary>In the order in which they are reported.</summary>
    public static List<FindingKind> All { get; } = [Overridden, ObligationForbidden, ObligationUnpermitted, NeverApplies, Redundant, DelegationWider, FiltersCollide];
}

/// <param name="Kind">Its kind.</param>
/// <param name="Policy">The policy that it is about.</param>
/// <param name="Related">The others that take part.</param>
/// <param name="Message">One sentence.</param>
internal sealed record Finding(FindingKind Kind, Policy Policy, IReadOnlyList<Policy> Related, string Message)
{
    /// <summary>A request that the engine has confirmed.</summary>
    public Witness? Witness { get; init; }

    /// <summary>It says that no request of some sort exists, and that is proved for any memberships.</summary>
    public bool IsProved { get; init; }

    /// <summary>All of the policy or call is affected, not only some requests; null where that has no meaning.</summary>
    public bool? IsWhole { get; init; }

    /// <summary>If it stands for findings that are not listed, the most that they can be.</summary>
    public int Unlisted { get; init; }

    public bool IsCertain => Witness is not null || IsProved;

    public string Certainty => IsCertain ? "certain" : "possible";

    /// <summary>A few names, and how many more there are.</summary>
    public static string List(IEnumerable<object> items) => items.Select(item => item.ToString()).Distinct().ToList() switch
    {
        [var only] => only!,
        { Count: <= 5 } few => $"{string.Join(", ", few[..^1])} and {few[^1]}",
        var many => $"{string.Join(", ", many[..4])} and {Shell.Words.Count(many.Count - 4, "other")}",
    };

    public static string Actions(IEnumerable<ActionPattern> actions) => List(actions.Select(action => action.IsWildcard ? "any action" : $"'{action.Name}'"));
}
