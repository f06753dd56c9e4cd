using System.Globalization;
using System.Text;
using Ponder.Values;

namespace Ponder.Ldap;

/// <summary>An entry's name, in the syntax of RFC 4514. Two spellings of one name, whatever their case, spaces and escapes, have one <see cref="Key"/>.</summary>
internal sealed class DistinguishedName
{
    private readonly string _text;

    private DistinguishedName(string text, List<Rdn> parts)
    {
        _text = text;
        Parts = parts;
        Key = string.Join(',', parts.Select(part => part.Key));
    }

    /// <summary>From the top of the tree down to the entry, the reverse of how it is written.</summary>
    public IReadOnlyList<Rdn> Parts { get; }

    public string Key { get; }

    /// <exception cref="InvalidDataException">The text is not a name.</exception>
    public static DistinguishedName Parse(string text)
    {
        List<Rdn> parts = [];
        List<(string Type, string Value)> pairs = [];
        for (var at = 0; text.Length > 0 && at <= text.Length; at++)
        {
            var equals = text.IndexOf('=', at);
            var type = equals < 0 ? "" : text[at..equals].Trim();
            if (type.Length == 0 || !type.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '.' or '_'))
            {
                throw Malformed(text);
            }

            at = equals + 1;
            pairs.Add((type.ToLowerInvariant(), ReadValue(text, ref at)));
            if (at == text.Length || text[at] == ',')
            {
                parts.Add(new([.. pairs.OrderBy(pair => pair.Type, StringComparer.Ordinal)]));
                pairs.Clear();
            }
        }

        parts.Reverse();
        return new(text, parts);
    }

    public bool IsWithin(DistinguishedName other) => Parts.Take(other.Parts.Count).Select(part => part.Key).SequenceEqual(other.Parts.Select(part => part.Key));

    public override string ToString() => $"'{ValueText.OneLine(_text)}'";

    private static string ReadValue(string text, ref int at)
    {
        var value = new StringBuilder();
        var kept = 0;
        while (at < text.Length && text[at] is not (',' or '+'))
        {
            if (text[at] == '\\')
            {
                value.Append(ReadEscapes(text, ref at));
                kept = value.Length;
            }
            else if (text[at++] is var letter && (letter != ' ' || value.Length > 0))
            {
                value.Append(letter);
                kept = letter == ' ' ? kept : value.Length;
            }
        }

        return value.ToString(0, kept);
    }

    // A run of hexadecimal escapes is read as a whole, since one letter may take several bytes.
    private static string ReadEscapes(string text, ref int at)
    {
        List<byte> bytes = [];
        for (; at + 2 < text.Length && text[at] == '\\' && char.IsAsciiHexDigit(text[at + 1]) && char.IsAsciiHexDigit(text[at + 2]); at += 3)
        {
            bytes.Add(byte.Parse(text.AsSpan(at + 1, 2), NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture));
        }

        if (bytes.Count > 0)
        {
            return System.Text.Unicode.Utf8.IsValid([.. bytes]) ? Encoding.UTF8.GetString([.. bytes]) : throw Malformed(text);
        }

        at += 2;
        return at <= text.Length ? text[at - 1].ToString() : throw Malformed(text);
    }

    private static InvalidDataException Malformed(string text) => new($"'{ValueText.OneLine(text)}' is not a distinguished name");
}

/// <summary>One step of a name: nearly always one type and value, as in <c>ou=sales</c>.</summary>
internal sealed class Rdn((string Type, string Value)[] pairs)
{
    // The lengths keep a value that holds a separator from passing for several.
    public string Key { get; } = string.Join('+', pairs
        .Select(pair => Fold(pair.Value) is var value ? FormattableString.Invariant($"{pair.Type}={value.Length}:{value}") : "")
        .Order(StringComparer.Ordinal));

    public string Segment => string.Join('+', pairs.Select(pair => pair.Value));

    public string? ValueOf(string type) => Array.Find(pairs, pair => pair.Type.Equals(type, StringComparison.OrdinalIgnoreCase)).Value;

    private static string Fold(string value) =>
        string.Join(' ', value.Normalize(NormalizationForm.FormKC).ToLowerInvariant().Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
