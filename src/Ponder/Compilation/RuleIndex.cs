using System.Collections.Immutable;
using System.Runtime.CompilerServices;
using Ponder.Domains;
using Ponder.Model;

namespace Ponder.Compilation;

/// <summary>The rules that are in force, filed by action, subject anchor and target anchor.</summary>
internal sealed class RuleIndex
{
    /// <summary>The answer of <see cref="QuickVerdict"/> when some rule has to be evaluated.</summary>
    public const int Undecided = -1;

    private static long _lastStamp;

    private readonly CellTable _cells;
    private RulesByAnchor? _byAnchor;

    public RuleIndex(CompiledPolicies policies, ImmutableHashSet<string>? disabled)
    {
        Policies = policies;
        Disabled = disabled is { IsEmpty: false } ? disabled : null;
        Landmarks = new(policies.LandmarkNumbers);
        Rules = Disabled is null ? policies.Rules : policies.Rules.FindAll(rule => IsInForce(rule.Policy));
        Actions = NumberActions();
        _cells = new(Rules, Actions, Landmarks);
    }

    public long Stamp { get; } = Interlocked.Increment(ref _lastStamp);

    public CompiledPolicies Policies { get; }

    /// <summary>The full names that were disabled, or null if there are none.</summary>
    public ImmutableHashSet<string>? Disabled { get; }

    public Landmarks Landmarks { get; }

    /// <summary>The rules in force, in ordinal order of their policies' names.</summary>
    public List<Rule> Rules { get; }

    public ActionTable Actions { get; }

    /// <summary>For listings; built when the first one asks.</summary>
    public RulesByAnchor ByAnchor => _byAnchor ??= new(Rules);

    /// <summary>Whether neither the policy nor anything around it is disabled.</summary>
    public bool IsInForce(Policy policy)
    {
        for (var around = Disabled is null ? null : policy; around is not null; around = around.Parent)
        {
            if (Disabled!.Contains(around.Name))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The cell under that key; an empty one if nothing is filed there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Cell Find(int action, int subjectAnchor, int targetAnchor) => ref _cells.Find(action, subjectAnchor, targetAnchor);

    /// <summary>The verdict that follows from two ordinary objects' domains alone, or <see cref="Undecided"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int QuickVerdict(ActionEntry action, Profile subject, Profile target)
    {
        if (action.HasIdAnchors)
        {
            return Undecided;
        }

        if ((subject.Reach & target.TargetBits) == 0)
        {
            return Verdict.None;
        }

        if ((subject.SoleSubjectAnchor | target.SoleTargetAnchor) == Profile.NoSoleAnchor || action.HasWildcardRules)
        {
            return QuickVerdictOfMany(action, subject.SubjectAnchors, target.TargetAnchors);
        }

        ref readonly var cell = ref Find(action.Number, subject.SoleSubjectAnchor, target.SoleTargetAnchor);
        return cell.Conditional > 0 ? Undecided : cell.Sure;
    }

    private static bool HasId(int[] anchors) => Array.Exists(anchors, static anchor => anchor < 0);

    private int QuickVerdictOfMany(ActionEntry action, int[] subjects, int[] targets)
    {
        int verdict = Verdict.None, conditional = 0;
        foreach (var subject in subjects)
        {
            var reach = Landmarks.ReachOf(subject);
            foreach (var target in targets)
            {
                if ((reach & Landmarks.BitOf(target)) == 0)
                {
                    continue;
                }

                ref readonly var cell = ref Find(action.Number, subject, target);
                verdict = Math.Max(verdict, cell.Sure);
                conditional |= cell.Conditional;
                if (action.HasWildcardRules)
                {
                    cell = ref Find(ActionEntry.WildcardNumber, subject, target);
                    verdict = Math.Max(verdict, cell.Sure);
                    conditional |= cell.Conditional;
                }
            }
        }

        return conditional > 0 ? Undecided : verdict;
    }

    private ActionTable NumberActions()
    {
        var wildcard = new ActionEntry(Stamp, ActionEntry.WildcardNumber, ActionPattern.Wildcard, ActionPattern.Wildcard);
        Dictionary<string, ActionEntry> byKey = [];
        HashSet<string> spellings = [];
        var hasWildcardRules = false;
        foreach (var rule in Rules)
        {
            hasWildcardRules |= rule.Pattern.IsWildcard;
            EntryOf(rule.Pattern).HasIdAnchors |= HasId(rule.SubjectAnchors) || HasId(rule.TargetAnchors);
        }

        foreach (var delegation in Policies.Delegations.Values)
        {
            foreach (var pattern in delegation.Policy.ActionPatterns)
            {
                EntryOf(pattern).IsDelegable = true;
            }
        }

        foreach (var entry in byKey.Values)
        {
            entry.HasWildcardRules = hasWildcardRules;
            entry.HasIdAnchors |= wildcard.HasIdAnchors;
            entry.IsDelegable |= wildcard.IsDelegable;
        }

        return new(wildcard, byKey, spellings);

        ActionEntry EntryOf(ActionPattern pattern)
        {
            if (pattern.IsWildcard)
            {
                return wildcard;
            }

            spellings.Add(pattern.Name);
            return byKey.TryGetValue(pattern.Key, out var entry) ? entry : byKey[pattern.Key] = new(Stamp, byKey.Count + 1, pattern.Key, pattern.Name);
        }
    }
}
