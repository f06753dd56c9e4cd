using System.Text.Json.Nodes;
using Ponder.Cli.Shell;
using Ponder.Model;
using Ponder.Testing;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>Findings as <c>--json</c> prints them.</summary>
internal static class FindingJson
{
    public static JsonObject Of(List<Finding> findings, int policies, IEnumerable<Diagnostic> diagnostics) => new()
    {
        ["policies"] = policies,
        ["findings"] = new JsonArray([.. findings.Select(Of)]),
        ["diagnostics"] = DiagnosticJson.Of(diagnostics),
    };

    /// <summary>The request in the words of a scenario's <c>check</c> step, with its time and what the engine decided.</summary>
    public static JsonObject Of(Witness witness)
    {
        JsonObject json = new() { ["check"] = witness.Action, ["subject"] = Party(witness.Subject), ["target"] = Party(witness.Target) };
        foreach (var (name, value) in ((string, Value)[])[("args", witness.Arguments), ("context", witness.Context), ("returns", witness.Result)])
        {
            if (value.IsKnown)
            {
                json[name] = Data(value);
            }
        }

        json["at"] = Temporal.Format(witness.At);
        json["decision"] = witness.Decision.Outcome.ToString().ToLowerInvariant();
        return json;
    }

    private static JsonObject Of(Finding finding)
    {
        var json = new JsonObject { ["kind"] = finding.Kind.Id, ["certainty"] = finding.Certainty, ["message"] = finding.Message, ["policy"] = finding.Policy.Name }.At(finding.Policy.Location);
        json["related"] = new JsonArray([.. finding.Related.Select(Related)]);
        json["extent"] = finding.IsWhole switch { true => "whole", false => "part", null => null };
        json["unlisted"] = finding.Unlisted;
        json["witness"] = finding.Witness is null ? null : Of(finding.Witness);
        return json;
    }

    private static JsonObject Related(Policy policy) => new JsonObject { ["policy"] = policy.Name }.At(policy.Location);

    private static JsonNode Party(PonderObject party) => party.Paths.Length == 0 && party.Bag.Fields.Count == 0
        ? party.ToString()
        : new JsonObject { ["object"] = party.ToString(), ["in"] = ValueJson.Texts(party.Domains), ["attributes"] = Data(Value.Of(party.Bag)) };

    private static JsonNode? Data(Value value) => value.Kind switch
    {
        ValueKind.Object => new JsonObject { ["$ref"] = ValueJson.Of(value) },
        ValueKind.List => new JsonArray([.. value.ToArray().Select(Data)]),
        ValueKind.Record => new JsonObject(value.RecordShape.Fields(value.Instance).Select(field => KeyValuePair.Create(field.Name, Data(field.Value)))),
        _ => ValueJson.Of(value),
    };
}
