using Ponder.Domains;
using Ponder.Model;

namespace Ponder.Compilation;

/// <summary>The rules in force by one party's anchors alone, for the questions that leave the other party open.</summary>
internal sealed class RulesByAnchor(List<Rule> rules)
{
    private readonly ILookup<int, Rule> _bySubject = File(rules, rule => rule.SubjectAnchors);
    private readonly ILookup<int, Rule> _byTarget = File(rules, rule => rule.TargetAnchors);

    /// <summary>Every rule whose scope for that party can hold the object, which must be valid; each once.</summary>
    public IEnumerable<Rule> Near(Party party, in PlacedObject placed, IdAnchors ids)
    {
        var filed = party == Party.Subject ? _bySubject : _byTarget;
        return placed.Profile!.Numbers.Concat(ids.FindAll(placed.Object)).SelectMany(anchor => filed[anchor]).Distinct();
    }

    private static ILookup<int, Rule> File(List<Rule> rules, Func<Rule, int[]> anchors) =>
        rules.SelectMany(anchors, (rule, anchor) => (rule, anchor)).ToLookup(filing => filing.anchor, filing => filing.rule);
}
