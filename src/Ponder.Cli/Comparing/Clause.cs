using Ponder.Compilation;
using Ponder.Model;

namespace Ponder.Cli.Comparing;

/// <summary>One action of an <c>auth+</c>, <c>auth-</c> or <c>refrain</c>, in the form in which two versions are compared.</summary>
internal sealed class Clause
{
    public Clause(Rule rule)
    {
        Rule = rule;
        Test = ScopeConditions.And(
            ScopeConditions.Holds(Party.Subject, Policy.SubjectScope, rule.Prohibits),
            ScopeConditions.Holds(Party.Target, Policy.TargetScope!, rule.Prohibits),
            ScopeConditions.Expand(rule.Conditions));
        Filters = [.. rule.Pattern.Filters.SelectMany(block => block.Steps, (block, step) => (block, step)).Select((each, index) => new Filter(Policy, each.block, each.step, index))];
        Key = Fingerprint.Of(Policy.Kind, rule.Pattern.Key, Policy.SubjectScope, Policy.TargetScope, rule.Conditions, rule.Pattern.Filters, Filters.ConvertAll(filter => filter.Key));
    }

    public Rule Rule { get; }

    public BasicPolicy Policy => Rule.Policy;

    /// <summary>Whether it applies: its scopes and its <c>when</c>.</summary>
    public Expr Test { get; }

    /// <summary>Whether it applies to the grantee of a delegated request.</summary>
    public Expr TestOfGrantee => field ??= ScopeConditions.OfGrantee(Test);

    public List<Filter> Filters { get; }

    /// <summary>The same for clauses that say the same, whatever their policies are called.</summary>
    public string Key { get; }

    /// <summary>The other version has nothing that is sure to do the same.</summary>
    public bool IsChanged { get; set; }

    /// <summary>When it stops a request that something else permits.</summary>
    public Formula Blocks(Cases applies) => Rule.Prohibits ? applies.MayBeTrue : Rule.Filters is null ? Formula.False : applies.IsUnknown;
}
