using Ponder.Cli.Shell;
using Ponder.Cli.Solving;
using Ponder.Model;

namespace Ponder.Cli.Comparing;

/// <summary>A policy or script that only one version has, or that says something else in each.</summary>
/// <param name="Name">Its full name.</param>
/// <param name="Kind">Its keyword.</param>
/// <param name="Change"><c>added</c>, <c>removed</c> or <c>changed</c>.</param>
/// <param name="Location">Where the newest version that has it defines it.</param>
/// <param name="Removed">The elements that only the old version has.</param>
/// <param name="Added">The elements that only the new version has.</param>
internal sealed record PolicyChange(string Name, string Kind, string Change, SourceLocation Location, List<string> Removed, List<string> Added)
{
    /// <summary>In ordinal order of name. Layout, comments and the way that a policy is put together from types make no difference.</summary>
    public static List<PolicyChange> Between(PolicySet old, PolicySet @new)
    {
        var (before, after) = (Definitions(old), Definitions(@new));
        List<PolicyChange> changes = [];
        foreach (var key in before.Keys.Union(after.Keys).OrderBy(key => key.Name, StringComparer.Ordinal))
        {
            var (was, now) = (before.GetValueOrDefault(key), after.GetValueOrDefault(key));
            var (removed, added) = (Only(was, now), Only(now, was));
            if (removed.Count + added.Count > 0)
            {
                changes.Add(new(key.Name, key.Kind, was is null ? "added" : now is null ? "removed" : "changed", (now ?? was)!.Location, removed, added));
            }
        }

        return changes;
    }

    private static List<string> Only(Definition? one, Definition? other) => [.. (one?.Elements ?? [])
        .ExceptBy((other?.Elements ?? []).Select(element => element.Key), element => element.Key)
        .Select(element => Words.OneLine(element.Text) + Unseen(element, other?.Elements.Exists(twin => twin.Text == element.Text) == true))];

    // The text alone does not show a change to a constant or a named constraint.
    private static string Unseen(Element element, bool readsTheSame)
    {
        List<string> values = [.. (element.Part is Expr expr ? Trees.Nodes(expr) : []).OfType<ConstantExpr>()
            .Where(constant => constant.Span.Text is [var first, ..] name && char.IsLetter(first) && name.All(c => char.IsLetterOrDigit(c) || c == '_') && name != $"{constant.Value}")
            .Select(constant => $"{constant.Span.Text} = {constant.Value}").Distinct()];
        return values.Count > 0 ? $"  (where {Words.OneLine(Words.List(values, 10))})" : readsTheSame ? "  (a definition that it uses differs)" : "";
    }

    private static Dictionary<(string Name, string Kind), Definition> Definitions(PolicySet set) => set.All
        .Where(policy => policy is not CompositePolicy)
        .Select(policy => (Key: (policy.Name, policy.Kind), Definition: new Definition(policy.Location, [.. Elements(policy)])))
        .Concat(set.Scripts.Values.Select(script => (Key: (Name: script.Name.Text, Kind: "script"), Definition: new Definition(script.Span.Location, [Body("do", script.Body)]))))
        .ToDictionary(each => each.Key, each => each.Definition);

    private static Element Body(string keyword, Step? step) => new(
        keyword, string.Join(", ", PolicyParts.Steps(step).Select(each => (each as CallStep)?.Span.Text ?? (each as ScriptStep)?.Span.Text).OfType<string>()), step);

    private static IEnumerable<Element> Elements(Policy policy) => (policy switch
    {
        MetaPolicy meta => [new("raises", $"{meta.Raises} when {meta.Violation.Span.Text}", new object[] { meta.Raises, meta.Definitions, meta.RaisedArguments, meta.Violation })],
        ObligationPolicy obligation => [new("on", obligation.On, obligation.Trigger), .. Common(obligation), Body("do", obligation.Body), Body("catch", obligation.Catch)],
        DelegationPolicy delegation =>
        [
            new("of", delegation.Authorization.Name, delegation.Authorization.Name),
            new("grantee", delegation.Grantee, delegation.GranteeScope),
            .. Common(delegation),
            .. Actions(delegation),
            new("valid", delegation.Valid, delegation.Validity),
            new("hops", $"{delegation.Hops}", delegation.Hops == 1 ? null : delegation.Hops),
        ],
        _ => (Element[])[.. Common((BasicPolicy)policy), .. Actions((BasicPolicy)policy)],
    }).Where(element => element.Part is not null);

    private static Element[] Common(BasicPolicy policy) =>
        [new("subject", policy.Subject, policy.SubjectScope), new("target", policy.Target, policy.TargetScope), new("when", policy.When, policy.Condition)];

    private static IEnumerable<Element> Actions(BasicPolicy policy) => policy.ActionPatterns.Select(action => new Element(
        "action",
        action.Name + string.Concat(action.Parameters.Where(parameter => parameter.Policy is not null).Select(parameter => $"({parameter.Policy})"))
            + string.Concat(action.Filters.Select(block =>
                $"{(block.Condition is null ? "" : $" if ({block.Condition.Span.Text})")} {{ {string.Concat(block.Steps.Select(step => step.Span.Text.TrimEnd(';') + "; "))}}}")),
        new object[] { action.Key, action.Parameters.Select(parameter => parameter.Policy).OfType<object>(), action.Filters }));

    private sealed record Definition(SourceLocation Location, List<Element> Elements);

    private sealed class Element(string keyword, string? text, object? part)
    {
        public string Text { get; } = $"{keyword} {text}";

        public string Key { get; } = Fingerprint.Of(keyword, part);

        public object? Part => part;
    }
}
