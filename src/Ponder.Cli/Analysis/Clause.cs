using Ponder.Cli.Solving;
using Ponder.Compilation;
using Ponder.Model;

namespace Ponder.Cli.Analysis;

/// <summary>Those actions of an <c>auth+</c>, <c>auth-</c> or <c>refrain</c> that apply to the same requests: usually all of them.</summary>
internal sealed class Clause
{
    private Clause(Rule[] rules, Translator translator)
    {
        (Rules, Policy) = (rules, rules[0].Policy);
        var prohibits = rules[0].Prohibits;
        (Party, Scope)[] scopes = [(Party.Subject, Policy.SubjectScope), (Party.Target, Policy.TargetScope!)];
        Surely = translator.Applies(scopes, rules[0].Conditions, prohibits, value: true);
        Applies = prohibits ? translator.Applies(scopes, rules[0].Conditions, prohibits, value: false).Negated : Surely;
        Bounds = new(Applies);
        Subjects = Places.Terms(Applies, Party.Subject);
        Targets = Places.Terms(Applies, Party.Target);
    }

    public Rule[] Rules { get; }

    public BasicPolicy Policy { get; }

    /// <summary>The requests for which its scopes and conditions are true.</summary>
    public Formula Surely { get; }

    /// <summary>The same, and for a prohibition also those for which they are unknown.</summary>
    public Formula Applies { get; }

    public Bounds Bounds { get; }

    public List<int[]> Subjects { get; }

    public List<int[]> Targets { get; }

    public IEnumerable<ActionPattern> Actions => Rules.Select(rule => rule.Pattern);

    public static IEnumerable<Clause> Of(IEnumerable<Rule> rules, Translator translator) =>
        rules.GroupBy(rule => string.Join('\n', rule.Pattern.Parameters.Where(parameter => parameter.Policy is not null).Select(parameter => parameter.Policy)))
            .Select(same => new Clause([.. same], translator));

    /// <summary>The name to make a request with, for an action that may be <c>*</c>.</summary>
    public static string RequestName(ActionPattern action) => action.IsWildcard ? "anyOtherAction" : action.Name;

    public bool Lists(string actionKey) => Array.Exists(Rules, rule => rule.Pattern.Covers(actionKey));

    /// <summary>The actions that both list.</summary>
    public List<ActionPattern> SharedWith(Clause other) =>
        [.. Actions.Where(action => other.Lists(action.Key)).Concat(other.Actions.Where(action => Lists(action.Key))).DistinctBy(action => action.Key)];
}
