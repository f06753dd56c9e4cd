using Ponder.Model;

namespace Ponder.Compilation;

/// <summary>A <c>deleg+</c> or <c>deleg-</c>, ready to run.</summary>
internal sealed class CompiledDelegation
{
    private CompiledDelegation(DelegationPolicy policy, int ordinal, Compiler compiler)
    {
        Policy = policy;
        Permit = Verdict.Of(DecisionStep.Permit, ordinal);

        // A deleg- is not cut down to its authorization's subjects, so that it can name the later grantors of a chain.
        Subject = new(Party.Subject, Bounded(policy.SubjectScope, policy.Authorization.SubjectScope), compiler, !policy.IsPositive);
        Target = new(Party.Target, Bounded(policy.CoveredTargets, policy.Authorization.TargetScope!), compiler, !policy.IsPositive);
        Grantee = new(Party.Grantee, policy.GranteeScope, compiler, !policy.IsPositive);
        When = policy.Condition is null ? null : compiler.CompileTest(policy.Condition);
        Valid = policy.Validity is null ? null : compiler.CompileTest(policy.Validity);

        Scope Bounded(Scope own, Scope bound) => !policy.IsPositive || own == bound ? own : new IntersectionScope(own, bound);
    }

    public DelegationPolicy Policy { get; }

    /// <summary>The verdict of a request that one of its grants permits.</summary>
    public int Permit { get; }

    /// <summary>For a <c>deleg-</c>, why a grant that it covers is not live. It is made once, so that a check allocates nothing.</summary>
    public string Objection => field ??= $"{Policy} forbids it";

    public PartyTest Subject { get; }

    public PartyTest Target { get; }

    public PartyTest Grantee { get; }

    public CompiledTest? When { get; }

    public CompiledTest? Valid { get; }

    /// <summary>The rules of its authorization.</summary>
    public Rule[] Rules { get; private init; } = [];

    /// <summary>The <c>deleg-</c> policies of the same authorization.</summary>
    public CompiledDelegation[] Prohibitions { get; private init; } = [];

    public static Dictionary<string, CompiledDelegation> CompileAll(CompiledPolicies policies)
    {
        List<(DelegationPolicy Policy, int Ordinal)> all = [];
        for (var ordinal = 0; ordinal < policies.Set.All.Count; ordinal++)
        {
            if (policies.Set.All[ordinal] is DelegationPolicy policy)
            {
                all.Add((policy, ordinal));
            }
        }

        return all.Count == 0 ? [] : Compile(all, policies);
    }

    public bool Lists(string actionKey)
    {
        foreach (var pattern in Policy.ActionPatterns)
        {
            if (pattern.Covers(actionKey))
            {
                return true;
            }
        }

        return false;
    }

    private static Dictionary<string, CompiledDelegation> Compile(List<(DelegationPolicy Policy, int Ordinal)> all, CompiledPolicies policies)
    {
        var rules = policies.Rules.ToLookup(rule => rule.Policy);
        var prohibitions = all.Where(entry => !entry.Policy.IsPositive)
            .ToLookup(entry => entry.Policy.Authorization, entry => new CompiledDelegation(entry.Policy, entry.Ordinal, policies.Compiler));
        return all.Where(entry => entry.Policy.IsPositive).ToDictionary(
            entry => entry.Policy.Name,
            entry => new CompiledDelegation(entry.Policy, entry.Ordinal, policies.Compiler)
            {
                Rules = [.. rules[entry.Policy.Authorization]],
                Prohibitions = [.. prohibitions[entry.Policy.Authorization]],
            });
    }
}
