using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Ponder.Values;

namespace Ponder.Testing;

/// <summary>Writes the language's values as JSON.</summary>
internal static class ValueJson
{
    // What a host's function returns may be cyclic.
    private const int MostDepth = 100;

    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping, MaxDepth = 2 * MostDepth };

    /// <summary>The value as a scenario would write it, except that an object is <c>"Type:id"</c>.</summary>
    public static JsonNode? Of(Value value) => Of(value, depth: 0);

    public static JsonArray Texts(IEnumerable<string> texts) => [.. texts.Select(text => JsonValue.Create(text))];

    /// <summary>JSON on one line, with the letters of every script left as they are.</summary>
    public static string Show(JsonNode? json) => json?.ToJsonString(Readable) ?? "null";

    private static JsonNode? Of(Value value, int depth) => value.Kind switch
    {
        ValueKind.Boolean => value.Truth == Truth.True,
        ValueKind.Number => value.Number,
        ValueKind.Text => value.Text,
        ValueKind.Instant => Temporal.Format(value.Instant),
        ValueKind.Date => Temporal.Format(value.Date),
        ValueKind.Duration => Temporal.Format(value.Duration),
        ValueKind.Object => value.Identities().FirstOrDefault().ToString(),
        ValueKind.List when depth < MostDepth && value.TryItems() is { } items => new JsonArray([.. items.Select(item => Of(item, depth + 1))]),
        ValueKind.Record when depth < MostDepth && value.TryFields() is { } fields => new JsonObject(fields
            .DistinctBy(field => field.Name)
            .Select(field => KeyValuePair.Create(field.Name, Of(field.Value, depth + 1)))),
        _ => null,
    };
}
