using System.Text.Json.Nodes;
using Ponder.Cli.Shell;
using Ponder.Cli.Solving;
using Ponder.Compilation;
using Ponder.Model;
using Ponder.Testing;
using Ponder.Values;

namespace Ponder.Cli.Commands;

/// <summary>The answer of <c>who</c> and <c>what</c>: the stored objects that a request is permitted for, action by action.</summary>
internal sealed class PermitList
{
    private readonly List<Permit> _permits = [];

    /// <param name="engine">The engine.</param>
    /// <param name="listing">A <c>targets</c> or <c>subjects</c> step. Without an action's name, it is taken for every action.</param>
    /// <param name="terminal">Shows the progress.</param>
    public PermitList(PonderEngine engine, ScenarioStep listing, Terminal terminal)
    {
        var snapshot = engine.Keeper.Snapshot;
        List<string> actions = listing.Name.Length > 0
            ? [listing.Name]
            : [.. snapshot.Index.Actions.Named.Select(action => action.Name).Order(StringComparer.Ordinal), snapshot.Index.Actions.Wildcard.Name];
        using var progress = terminal.StartProgress("Actions", actions.Count);
        foreach (var action in actions)
        {
            listing.Name = action;
            var objects = listing.Kind == StepKind.Targets
                ? engine.Authorizer.ListTargets(listing.Subject, action, listing.Arguments, listing.Context)
                : engine.Authorizer.ListSubjects(action, listing.Target, listing.Arguments, listing.Context);
            foreach (var item in objects)
            {
                var call = new SimulatedCall(snapshot, listing.For(item));
                _permits.Add(new(action, item, call.Policies, call.Decision.HasFilters));
            }

            progress.Advance();
        }

        var keys = actions.Select(action => Names.ActionKey(action)).ToHashSet();
        var party = listing.Kind == StepKind.Targets ? listing.Subject : listing.Target;
        var applicable = engine.Authorizer.ListPolicies(party).Where(found => listing.Kind == StepKind.Targets ? found.AsSubject : found.AsTarget).Select(found => found.Policy).ToHashSet();
        Conditional = [.. snapshot.Index.Rules
            .Where(rule => applicable.Contains(rule.Policy) && (rule.Pattern.IsWildcard || keys.Contains(rule.Pattern.Key)) && ReadsRequest(rule))
            .Select(rule => rule.Policy.Name).Distinct().Order(StringComparer.Ordinal)];
    }

    /// <summary>The policies that may apply and that read arguments, context or the time, so that another request may get another answer.</summary>
    private List<string> Conditional { get; }

    /// <param name="party">The name of the field for each object: <c>subject</c> or <c>target</c>.</param>
    public JsonObject ToJson(string party) => new()
    {
        ["permits"] = new JsonArray([.. _permits.Select(permit => new JsonObject
        {
            ["action"] = permit.Action,
            [party] = permit.Item.ToString(),
            ["policies"] = ValueJson.Texts(permit.Policies),
            ["hasFilters"] = permit.HasFilters,
        })]),
        ["conditional"] = ValueJson.Texts(Conditional),
    };

    public void Print(Channel output, string ifNone)
    {
        foreach (var action in _permits.GroupBy(permit => permit.Action))
        {
            output.Line(action.Key == "*" ? "* (any action that no policy names)" : action.Key, Style.Strong);
            var width = Math.Min(40, action.Max(permit => permit.Item.ToString().Length));
            foreach (var permit in action)
            {
                output.Line($"  {permit.Item.ToString().PadRight(width)}  {string.Join(", ", permit.Policies)}{(permit.HasFilters ? ", with filters" : "")}");
            }
        }

        if (_permits.Count == 0)
        {
            output.Line(ifNone);
        }

        if (Conditional.Count > 0)
        {
            output.Line();
            output.Line($"The answer may differ with another --arg, --context or --at, because of {Words.List(Conditional, 10)}.", Style.Caution);
        }
    }

    private static bool ReadsRequest(Rule rule) => new object?[] { rule.Conditions, rule.Policy.SubjectScope, rule.Policy.TargetScope }
        .Concat(rule.Pattern.Filters.Select(block => block.TestsAfterCall ? null : block.Condition))
        .Concat(rule.Pattern.Filters.SelectMany(block => block.Steps).Where(step => step.Slot == FilterSlot.In).Select(step => new ArgumentExpr(step.Key)))
        .Any(part => part is not null && Dependence.Of(part).HasFlag(Needs.Request));

    private sealed record Permit(string Action, ObjectRef Item, List<string> Policies, bool HasFilters);
}
