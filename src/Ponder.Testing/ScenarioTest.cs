using System.Text.Json.Nodes;

namespace Ponder.Testing;

/// <summary>Runs a scenario against its expectations.</summary>
internal static class ScenarioTest
{
    // An explanation costs far more than a step, and nobody reads hundreds.
    private const int MostFailuresExplained = 100;
    private const int MostObjectsExplained = 3;

    public static async Task<ScenarioResult> RunAsync(ScenarioFile scenario, Action<PonderBuilder>? configure, CancellationToken cancellationToken)
    {
        Expectations.Validate(scenario);
        var simulation = new Simulation(scenario, configure);
        await using var stopping = simulation.ConfigureAwait(false);
        var coverage = new Coverage(simulation);
        List<StepFailure> failures = [];
        foreach (var (index, step) in scenario.Steps.Index())
        {
            var output = await simulation.RunAsync(step, cancellationToken).ConfigureAwait(false);
            coverage.Note(step, output);
            var expected = Expectations.Of(step);

            // Otherwise a misspelt change would leave the later steps testing something else.
            if (output.ContainsKey("error") && !expected.ContainsKey("error"))
            {
                expected.TryAdd("ok", true);
            }

            if (Expectations.Unmet(expected, output) is { Count: > 0 } unmet)
            {
                var reasons = failures.Count < MostFailuresExplained ? Explain(simulation, step, expected, output) : [];
                failures.Add(new(index + 1, step.Span) { Expected = expected, Output = output, Unmet = unmet, Reasons = [.. reasons] });
            }
        }

        var policies = coverage.Policies;
        return new(scenario.Name)
        {
            Failures = failures,
            Steps = scenario.Steps.Count,
            Policies = policies,
            Unexercised = policies.FindAll(policy => !simulation.Exercised.Contains(policy)),
            Warnings = simulation.Warnings,
        };
    }

    private static IEnumerable<string> Explain(Simulation simulation, ScenarioStep step, JsonObject expected, JsonObject output) => step.Kind switch
    {
        StepKind.Check when simulation.Call!.Withholding is { } cause => [.. Lines(simulation.Explain(step)), $"But the result is withheld. {cause}"],
        StepKind.Check => Lines(simulation.Explain(step)),
        StepKind.Targets or StepKind.Subjects when expected["objects"] is JsonArray objects => ExplainListing(simulation, step, objects),
        _ => output["error"] is { } error ? [error.GetValue<string>()] : [],
    };

    private static IEnumerable<string> ExplainListing(Simulation simulation, ScenarioStep step, JsonArray objects)
    {
        List<ObjectRef> expected = [.. objects.Select(item => ObjectRef.TryParse(item?.ToString(), out var reference) ? reference : default).Where(item => !item.IsEmpty)];
        List<ObjectRef> differing = [.. simulation.Listed.Except(expected), .. expected.Except(simulation.Listed)];
        return differing.Count == 0 && !expected.SequenceEqual(simulation.Listed)
            ? ["The objects are listed once each, in ordinal order."]
            : differing.Take(MostObjectsExplained).SelectMany(item => simulation.Engine.Administrator.FindObject(item) is null
                ? [$"{Values.ValueText.OneLine(item.ToString())} is not stored, so it is never listed."]
                : Lines(simulation.Explain(step.For(item))));
    }

    private static string[] Lines(Explanation explanation) => explanation.ToString().Split(Environment.NewLine);
}
