using System.Text.Json.Nodes;

namespace Ponder.Cli.Shell;

/// <summary>Diagnostics and places, as <c>--json</c> prints them.</summary>
internal static class DiagnosticJson
{
    public static JsonArray Of(IEnumerable<Diagnostic> diagnostics) => [.. diagnostics.Select(Of)];

    /// <summary>Adds <c>file</c>, <c>line</c> and <c>column</c>.</summary>
    public static JsonObject At(this JsonObject json, SourceLocation location)
    {
        json["file"] = location.File;
        json["line"] = location.Line;
        json["column"] = location.Column;
        return json;
    }

    private static JsonObject Of(Diagnostic diagnostic) => new JsonObject
    {
        ["severity"] = diagnostic.Severity == DiagnosticSeverity.Error ? "error" : "warning",
        ["code"] = diagnostic.Code,
        ["message"] = diagnostic.Message,
        ["hint"] = diagnostic.Hint,
        ["notes"] = new JsonArray([.. diagnostic.Notes.Select(note => new JsonObject { ["message"] = note.Message }.At(note.Location))]),
    }.At(diagnostic.Location);
}
