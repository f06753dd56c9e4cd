using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using Ponder.Cli.Shell;
using Ponder.Model;

namespace Ponder.Cli.Analysis;

/// <summary>Findings as a SARIF 2.1.0 log. The section numbers are those of the OASIS standard.</summary>
internal static class SarifLog
{
    private const string Base = "%SRCROOT%";

    /// <param name="findings">Null if the policies did not load. The log then has no results at all, which says that nothing was looked at (3.14.23).</param>
    /// <param name="diagnostics">What loading said.</param>
    public static JsonObject Of(List<Finding>? findings, IEnumerable<Diagnostic> diagnostics)
    {
        JsonObject run = new()
        {
            ["tool"] = new JsonObject
            {
                ["driver"] = new JsonObject
                {
                    ["name"] = "ponder",
                    ["version"] = typeof(SarifLog).Assembly.GetName().Version!.ToString(3),
                    ["rules"] = new JsonArray([.. FindingKind.All.Select(kind => new JsonObject { ["id"] = kind.Id, ["shortDescription"] = Message(kind.Description) })]),
                },
            },
            ["invocations"] = new JsonArray(new JsonObject
            {
                ["executionSuccessful"] = findings is not null,
                ["toolExecutionNotifications"] = new JsonArray([.. diagnostics.Select(Notification)]),
            }),
            ["originalUriBaseIds"] = new JsonObject { [Base] = new JsonObject { ["uri"] = FileUri(Environment.CurrentDirectory).TrimEnd('/') + "/" } },
            ["columnKind"] = "utf16CodeUnits",
        };
        if (findings is not null)
        {
            run["results"] = new JsonArray([.. findings.Select(Result)]);
        }

        return new()
        {
            ["$schema"] = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
            ["version"] = "2.1.0",
            ["runs"] = new JsonArray(run),
        };
    }

    private static JsonObject Notification(Diagnostic diagnostic) => new()
    {
        ["level"] = diagnostic.Severity == DiagnosticSeverity.Error ? "error" : "warning",
        ["message"] = Message($"{diagnostic.Code}: {diagnostic.Message}"),
        ["locations"] = diagnostic.Location.Line == 0 ? [] : new JsonArray(Location(diagnostic.Location)),
    };

    private static JsonObject Result(Finding finding)
    {
        JsonObject properties = new() { ["certainty"] = finding.Certainty };
        if (finding.Witness is not null)
        {
            properties["witness"] = FindingJson.Of(finding.Witness);
        }

        // Of names alone, so that a finding keeps its identity when lines move.
        var identity = string.Join('\n', finding.Related.Prepend(finding.Policy).Select(policy => policy.Name).Prepend(finding.Kind.Id));
        return new()
        {
            ["ruleId"] = finding.Kind.Id,
            ["ruleIndex"] = FindingKind.All.IndexOf(finding.Kind),
            ["level"] = finding.IsCertain ? "warning" : "note",
            ["message"] = Message($"{finding.Message}.{(finding.Witness is null ? "" : $" Witness: {FindingText.Of(finding.Witness)}.")}"),
            ["locations"] = new JsonArray(Location(finding.Policy)),
            ["relatedLocations"] = new JsonArray([.. finding.Related.Select(Related)]),
            ["partialFingerprints"] = new JsonObject { ["policies/v1"] = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(identity)))[..32] },
            ["properties"] = properties,
        };
    }

    private static JsonObject Related(Policy policy, int index)
    {
        var location = Location(policy);
        location["id"] = index + 1;
        location["message"] = Message($"{policy.Kind} {policy}");
        return location;
    }

    private static JsonObject Location(Policy policy)
    {
        var location = Location(policy.Location);
        location["logicalLocations"] = new JsonArray(new JsonObject { ["fullyQualifiedName"] = policy.Name });
        return location;
    }

    private static JsonObject Location(SourceLocation at) => new()
    {
        ["physicalLocation"] = new JsonObject
        {
            ["artifactLocation"] = Channel.Shorten(at.File) is var path && Path.IsPathRooted(path)
                ? new JsonObject { ["uri"] = FileUri(path) }
                : new JsonObject { ["uri"] = Escape(path), ["uriBaseId"] = Base },
            ["region"] = new JsonObject { ["startLine"] = at.Line, ["startColumn"] = at.Column },
        },
    };

    private static string Escape(string path) => string.Join('/', path.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));

    private static string FileUri(string path) => Path.GetPathRoot(path) is { Length: > 1 } root ? new Uri(root).AbsoluteUri.TrimEnd('/') + "/" + Escape(path[root.Length..]).TrimStart('/') : "file://" + Escape(path);

    // Braces would be placeholders (3.11.5), and brackets would start a link (3.11.6).
    private static JsonObject Message(string text) => new()
    {
        ["text"] = new StringBuilder(text).Replace("\\", "\\\\").Replace("{", "{{").Replace("}", "}}").Replace("[", "\\[").Replace("]", "\\]").ToString(),
    };
}
