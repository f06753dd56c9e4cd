using Ponder.Cli.Solving;
using Ponder.Compilation;
using Ponder.Model;

namespace Ponder.Cli.Comparing;

/// <summary>One action of an <c>auth+</c>, <c>auth-</c> or <c>refrain</c>, in the form in which two versions are compared.</summary>
internal sealed class Clause
{
    public Clause(Rule rule)
    {
        Rule = rule;
        Filters = [.. rule.Pattern.Filters.SelectMany(block => block.Steps, (block, step) => (block, step)).Select((each, index) => new Filter(Policy, each.block, each.step, index))];
        Key = Fingerprint.Of(Policy.Kind, rule.Pattern.Key, Policy.SubjectScope, Policy.TargetScope, rule.Conditions, rule.Pattern.Filters, Filters.ConvertAll(filter => filter.Key));
    }

    public Rule Rule { get; }

    public BasicPolicy Policy => Rule.Policy;

    public List<Filter> Filters { get; }

    /// <summary>The same for clauses that say the same, whatever their policies are called.</summary>
    public string Key { get; }

    /// <summary>The other version has nothing that is sure to do the same.</summary>
    public bool IsChanged { get; set; }

    /// <summary>Whether its scopes and its <c>when</c> hold.</summary>
    public Cases Applies(Translator translator) =>
        Cases.Of(value => translator.Applies([(Party.Subject, Policy.SubjectScope), (Party.Target, Policy.TargetScope!)], Rule.Conditions, Rule.Prohibits, value));

    /// <summary>The same, with the grantee of a delegated request as the subject.</summary>
    public Cases AppliesToGrantee(Translator translator)
    {
        var (grantees, targets, conditions) = (Policy.SubjectScope.Replace(Grantee), Policy.TargetScope!.Replace(Grantee), Rule.Conditions?.Replace(Grantee));
        return Cases.Of(value => translator.Applies([(Party.Grantee, grantees), (Party.Target, targets)], conditions, Rule.Prohibits, value));

        static Expr? Grantee(Expr expr) => expr is PartyExpr { Party: Party.Subject } ? new PartyExpr(Party.Grantee) : null;
    }

    /// <summary>When it stops a request that something else permits.</summary>
    public Formula Blocks(Cases applies) => Rule.Prohibits ? applies.MayBeTrue : Rule.Filters is null ? Formula.False : applies.IsUnknown;
}
