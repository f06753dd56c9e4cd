using System.Buffers;
using System.Text;
using System.Text.Json;
using Ponder.Decisions;
using Ponder.Values;

namespace Ponder.Hosting;

/// <summary>Writes a request's arguments as one line of JSON. An application's objects can reach anything, so only their nearest part is written.</summary>
internal sealed class ArgumentsJson(Utf8JsonWriter json, ShapeCatalog shapes)
{
    private const int MostDepth = 4;
    private const int MostItems = 50;
    private const int MostBytes = 8 << 10;
    private const int LongestText = 1000;
    private const string Omitted = "...";

    /// <returns>Null if the request had none.</returns>
    public static string? Of(in DecisionRecord record)
    {
        if (!record.Arguments.IsKnown)
        {
            return null;
        }

        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes))
        {
            new ArgumentsJson(json, record.Snapshot.World.Shapes).Write(record.Arguments);
        }

        return Encoding.UTF8.GetString(bytes.WrittenSpan);
    }

    private static string Shortened(string text) => text.Length > LongestText ? text[..LongestText] + Omitted : text;

    private void Write(Value value)
    {
        value = shapes.Bind(value);
        switch (value.Kind)
        {
            case ValueKind.Boolean:
                json.WriteBooleanValue(value.Truth == Truth.True);
                break;
            case ValueKind.Number:
                json.WriteNumberValue(value.Number);
                break;
            case ValueKind.Record or ValueKind.List when json.CurrentDepth >= MostDepth || json.BytesCommitted + json.BytesPending > MostBytes:
                json.WriteStringValue(Omitted);
                break;
            case ValueKind.Record when value.TryFields(MostItems) is { } fields:
                WriteFields(fields);
                break;
            case ValueKind.List when value.TryItems(MostItems + 1) is { } items:
                WriteItems(items);
                break;
            default:
                json.WriteStringValue(value.Kind switch
                {
                    ValueKind.Text => Shortened(value.Text),
                    ValueKind.Instant => Temporal.Format(value.Instant),
                    ValueKind.Date => Temporal.Format(value.Date),
                    ValueKind.Duration => Temporal.Format(value.Duration),
                    ValueKind.Object => Shortened(value.Identities().FirstOrDefault().ToString()),
                    _ => null,
                });
                break;
        }
    }

    private void WriteFields(Field[] fields)
    {
        json.WriteStartObject();
        foreach (var field in fields)
        {
            json.WritePropertyName(Shortened(field.Name));
            Write(field.Value);
        }

        json.WriteEndObject();
    }

    private void WriteItems(Value[] items)
    {
        json.WriteStartArray();
        for (var i = 0; i < items.Length; i++)
        {
            Write(i < MostItems ? items[i] : Value.Of(Omitted));
        }

        json.WriteEndArray();
    }
}
