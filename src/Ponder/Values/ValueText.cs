using System.Globalization;

namespace Ponder.Values;

/// <summary>Shows values to people, on one line, much as a policy would write them.</summary>
internal static class ValueText
{
    private const int MostItems = 10;

    public static string Show(Value value) => Show(value, depth: 0);

    public static string Quote(string text) =>
        "\"" + text.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal) + "\"";

    /// <summary>Escapes control characters, so that a caller's text cannot forge a line in a message.</summary>
    public static string OneLine(string text) =>
        text.Any(BreaksLine) ? string.Concat(text.Select(c => BreaksLine(c) ? $"\\u{(int)c:x4}" : c.ToString())) : text;

    private static bool BreaksLine(char c) => char.IsControl(c) || c is '\u2028' or '\u2029';

    private static string Show(Value value, int depth) => value.Kind switch
    {
        ValueKind.Unknown => "unknown",
        ValueKind.Missing or ValueKind.Null => "null",
        ValueKind.Boolean => value.Truth == Truth.True ? "true" : "false",
        ValueKind.Number => value.Number.ToString(CultureInfo.InvariantCulture),
        ValueKind.Text => OneLine(Quote(value.Text)),
        ValueKind.Instant => $"instant(\"{Temporal.Format(value.Instant)}\")",
        ValueKind.Date => $"date(\"{Temporal.Format(value.Date)}\")",
        ValueKind.Duration => Quote(Temporal.Format(value.Duration)),
        ValueKind.Object => OneLine($"{value.ObjectType}:{(value.ObjectId.IsKnown ? value.ObjectId.Text : "?")}"),
        ValueKind.List when depth < 3 => ShowItems(value, depth),
        _ => "{...}",
    };

    private static string ShowItems(Value list, int depth) => list.TryItems(MostItems + 1) is { } items
        ? $"Set{{{string.Join(", ", items.Select((item, i) => i < MostItems ? Show(item, depth + 1) : "..."))}}}"
        : "unknown";
}
