using System.Text.Json;
using System.Text.Json.Nodes;

namespace Ponder.Values;

/// <summary>JSON that an application passes as an argument or attribute. It is a caller's data, so <c>$ref</c> means nothing in it.</summary>
internal static class JsonData
{
    private const int MostDepth = 64;

    public static Value Parse(string json) => Guarded(() => JsonElement.Parse(json));

    public static Value ToValue(JsonNode json) => Guarded(() => JsonElement.Parse(json.ToJsonString()));

    public static Value ToValue(JsonElement json) => Guarded(() => json);

    private static Value Guarded(Func<JsonElement> read)
    {
        try
        {
            return Convert(read(), depth: 0);
        }
        catch (Exception error) when (error is InvalidOperationException or JsonException or ArgumentException)
        {
            return Value.Unknown;
        }
    }

    private static Value Convert(JsonElement json, int depth) => json.ValueKind switch
    {
        JsonValueKind.Null => Value.Null,
        JsonValueKind.True or JsonValueKind.False => Value.Of(json.GetBoolean()),
        JsonValueKind.String => Value.Of(json.GetString()),
        JsonValueKind.Number when json.TryGetDecimal(out var number) => Value.Of(number),
        JsonValueKind.Array when depth < MostDepth => Value.OfList([.. json.EnumerateArray().Select(item => Convert(item, depth + 1))]),
        JsonValueKind.Object when depth < MostDepth => Value.Of(new AttributeBag([.. Fields(json, depth)])),
        _ => Value.Unknown,
    };

    // A key given twice is unknown: the policy could otherwise read one and the application the other.
    private static IEnumerable<Field> Fields(JsonElement json, int depth) => json.EnumerateObject()
        .Select(property => new Field(property.Name, Convert(property.Value, depth + 1)))
        .GroupBy(field => field.Key, (_, same) => same.Count() == 1 ? same.First() : same.First() with { Value = Value.Unknown });
}
