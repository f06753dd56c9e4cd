using System.Text;
using Ponder.Decisions;
using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Testing;

/// <summary>Finds names in a scenario that are a slip away from a real one. Such a step is denied, so one that expects a denial would pass for the wrong reason.</summary>
internal static class Misspellings
{
    public static IReadOnlyList<Diagnostic> In(ScenarioFile scenario, Snapshot snapshot)
    {
        var actions = snapshot.Policies.All.OfType<BasicPolicy>().SelectMany(policy => policy.ActionPatterns).DistinctBy(action => action.Key).ToDictionary(action => action.Key, action => action.Name);
        var diagnostics = new DiagnosticBag();
        foreach (var step in scenario.Steps.Where(step => step.Kind is StepKind.Check or StepKind.Targets or StepKind.Subjects).DistinctBy(step => step.Name))
        {
            var key = Names.ActionKey(Plain(step.Name));
            if (!actions.ContainsKey(Names.ActionKey(step.Name)) && (actions.ContainsKey(key) ? key : Suggestions.Nearest(key, actions.Keys)) is { } near)
            {
                diagnostics.Report(Problems.MisspeltInScenario, step.Span, $"no policy names the action '{step.Name}'", actions[near]);
            }
        }

        var added = scenario.Steps.Where(step => step.Kind == StepKind.Add).Select(step => step.Subject is PonderObject described ? described.Ref : step.Subject).ToHashSet();
        ILookup<string, ObjectRef>? stored = null;
        foreach (var (step, party) in scenario.Steps.SelectMany(step => new[] { step.Subject, step.Target }.OfType<ObjectRef>(), (step, party) => (step, party)).DistinctBy(use => use.party))
        {
            if (!snapshot.Directory.Find(party).Exists && !added.Contains(party))
            {
                stored ??= snapshot.Directory.Objects.Entries().Select(entry => entry.Ref).ToLookup(Plain, StringComparer.OrdinalIgnoreCase);
                foreach (var near in stored[Plain(party)].Order(ObjectRef.Order).Take(1))
                {
                    diagnostics.Report(Problems.MisspeltInScenario, step.Span, $"'{party}' is not stored", near);
                }
            }
        }

        return diagnostics.ToList();
    }

    private static string Plain(ObjectRef item) => $"{Plain(item.Type)}:{Plain(item.Id)}";

    // Normalising throws on the one character that is sure never to be one.
    private static string Plain(string name) => name.Replace('\uFFFE', ' ').Normalize(NormalizationForm.FormKC).Trim();
}
