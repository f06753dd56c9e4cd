using System.Text.Json;
using System.Text.Json.Nodes;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Testing;

/// <summary>Compares a step's output with its <c>expect</c>.</summary>
internal static class Expectations
{
    private static readonly string[] ActionFields = ["subject", "on", "action", "args", "outcome"];

    /// <summary>Refuses expectations that could not fail, or never pass.</summary>
    /// <exception cref="ScenarioException">The scenario expects nothing, or a field that its step cannot have.</exception>
    public static void Validate(ScenarioFile scenario)
    {
        foreach (var step in scenario.Steps)
        {
            if (step.Expect is { } expect && FaultOf(step, ValueJson.Of(expect)) is { } fault)
            {
                throw new ScenarioException(StepReader.Fault(step, fault));
            }
        }

        if (!scenario.Steps.Any(step => Of(step).Count > 0))
        {
            throw new ScenarioException($"{scenario.Name}: the scenario expects nothing, so it tests nothing; give a step an \"expect\"");
        }
    }

    /// <summary>What a valid step expects.</summary>
    public static JsonObject Of(ScenarioStep step) => step.Expect is { } expect ? ValueJson.Of(expect)!.AsObject() : [];

    /// <summary>The expected fields that the output lacks, or has otherwise.</summary>
    public static List<string> Unmet(JsonObject expected, JsonObject output) =>
        [.. expected.Where(field => !output.TryGetPropertyValue(field.Key, out var actual) || !Agrees(field.Key, field.Value, actual)).Select(field => field.Key)];

    // Data is compared whole, since a field too many is just what a test of a filter must catch.
    private static bool Agrees(string field, JsonNode? expected, JsonNode? actual) => (field, expected, actual) switch
    {
        ("actions", JsonArray wanted, JsonArray attempted) =>
            wanted.Count == attempted.Count && wanted.Zip(attempted).All(pair => Unmet(pair.First!.AsObject(), pair.Second!.AsObject()).Count == 0),
        ("error", JsonValue part, JsonValue message) when part.GetValueKind() == JsonValueKind.String =>
            message.GetValue<string>().Contains(part.GetValue<string>(), StringComparison.Ordinal),
        _ => JsonNode.DeepEquals(expected, actual),
    };

    private static string? FaultOf(ScenarioStep step, JsonNode? expect) => expect switch
    {
        not JsonObject => "\"expect\" is an object of fields, such as { \"decision\": \"permit\" }",
        JsonObject fields when Unknown(fields, StepForm.Of(step.Kind).Outputs, "this step's output") is { } fault => fault,
        JsonObject fields when fields.ContainsKey("result") && step.Returns is null => "the step expects a 'result', but has no \"returns\" to make it from",
        JsonObject fields when fields.TryGetPropertyValue("actions", out var actions) => actions is JsonArray list && list.All(action => action is JsonObject)
            ? list.Select(action => Unknown(action!.AsObject(), ActionFields, "an action")).FirstOrDefault(fault => fault is not null)
            : "the expected 'actions' are an array of objects, such as [{ \"action\": \"disable\", \"outcome\": \"done\" }]",
        _ => null,
    };

    private static string? Unknown(JsonObject fields, string[] known, string owner) => fields.Select(field => field.Key).Except(known).FirstOrDefault() is { } name
        ? $"{owner} has no field '{name}'; " + (Suggestions.Nearest(name, known) is { } near ? $"did you mean '{near}'?" : $"its fields are {string.Join(", ", known)}")
        : null;
}
