using System.Diagnostics.CodeAnalysis;
using System.Text;
using Ponder.Syntax;

namespace Ponder.Values;

/// <summary>
/// A domain's path in its one canonical spelling: NFC, no trailing slash, and quotes only around a segment that holds
/// a slash or starts with a quote, so that no value used as a segment can name another domain.
/// </summary>
internal readonly record struct DomainPath
{
    private readonly string? _text;

    private DomainPath(string text) => _text = text == "/" ? null : text;

    public static DomainPath Root => default;

    public string Text => _text ?? "/";

    public bool IsRoot => _text is null;

    /// <summary>The path without its last segment; the root is its own parent.</summary>
    public DomainPath Parent => LastSlash() is > 0 and var slash ? new(Text[..slash]) : Root;

    public static DomainPath Parse(string text) =>
        TryParse(text, out var path, out var problem) ? path : throw new ArgumentException(problem);

    /// <summary>Reads a path that is data, where segments need no quotes.</summary>
    public static bool TryParse(string? text, out DomainPath path, [NotNullWhen(false)] out string? problem)
    {
        path = Root;
        problem = null;
        if (text is null || !text.StartsWith('/'))
        {
            problem = $"'{ValueText.OneLine(text ?? "")}' is not a domain path: a path starts with '/', as in /staff/nurses.";
            return false;
        }

        if (text.Length > 2 * Limits.MaxSegments && HasTooManySegments(text))
        {
            problem = $"The path that starts with '{ValueText.OneLine(text[..40])}' has more than the limit of {Limits.MaxSegments} segments.";
            return false;
        }

        if (text.Contains("//", StringComparison.Ordinal) || text.Contains('"'))
        {
            var segments = Split(text);
            if (segments.Contains(""))
            {
                problem = $"'{ValueText.OneLine(text)}' is not a domain path: it has an empty segment.";
                return false;
            }

            path = Of(segments);
            return true;
        }

        path = new(Names.Normalize(text.Length > 1 && text[^1] == '/' ? text[..^1] : text));
        return true;
    }

    /// <summary>The path whose <see cref="Text"/> is <paramref name="text"/>.</summary>
    public static DomainPath OfCanonical(string text) => new(text);

    public static DomainPath Of(IEnumerable<string> segments)
    {
        var text = new StringBuilder();
        foreach (var segment in segments)
        {
            text.Append('/').Append(Spell(segment));
        }

        return text.Length == 0 ? Root : new(text.ToString());
    }

    /// <summary>Whether <paramref name="segment"/> stands in a path exactly as it is.</summary>
    public static bool IsPlainSegment(ReadOnlySpan<char> segment) =>
        !segment.IsEmpty && segment[0] != '"' && !segment.Contains('/') && Ascii.IsValid(segment);

    public DomainPath Child(string segment) => new(string.Concat(_text, "/", Spell(segment)));

    public IReadOnlyList<string> Segments() => Split(Text);

    /// <summary>Whether this path is <paramref name="other"/> or lies below it, going by the text alone.</summary>
    public bool IsWithin(DomainPath other) =>
        other.IsRoot || (Text.StartsWith(other.Text, StringComparison.Ordinal) && (Text.Length == other.Text.Length || Text[other.Text.Length] == '/'));

    public override string ToString() => Text;

    private static string Spell(string segment)
    {
        ArgumentException.ThrowIfNullOrEmpty(segment);
        segment = Names.Normalize(segment);
        return segment[0] == '"' || segment.Contains('/') ? ValueText.Quote(segment) : segment;
    }

    private static bool HasTooManySegments(string text)
    {
        var count = 0;
        for (var start = 1; start < text.Length && count <= Limits.MaxSegments; count++)
        {
            start = SegmentEnd(text, start, out _) + 1;
        }

        return count > Limits.MaxSegments;
    }

    private static List<string> Split(string text)
    {
        var segments = new List<string>();
        for (var start = 1; start < text.Length;)
        {
            var end = SegmentEnd(text, start, out var quoted);
            segments.Add(quoted ? Unquote(text.AsSpan((start + 1)..(end - 1))) : text[start..end]);
            start = end + 1;
        }

        return segments;
    }

    private static int SegmentEnd(string text, int start, out bool quoted)
    {
        if (text[start] == '"')
        {
            var close = start + 1;
            while (close < text.Length && text[close] != '"')
            {
                close += text[close] == '\\' ? 2 : 1;
            }

            if (close < text.Length && (close + 1 == text.Length || text[close + 1] == '/'))
            {
                quoted = true;
                return close + 1;
            }
        }

        quoted = false;
        return text.IndexOf('/', start) is >= 0 and var slash ? slash : text.Length;
    }

    private static string Unquote(ReadOnlySpan<char> inner)
    {
        var text = new StringBuilder(inner.Length);
        for (var i = 0; i < inner.Length; i++)
        {
            text.Append(inner[i] == '\\' && i + 1 < inner.Length && inner[i + 1] is '\\' or '"' ? inner[++i] : inner[i]);
        }

        return text.ToString();
    }

    private int LastSlash()
    {
        var text = Text;
        if (!text.Contains('"'))
        {
            return text.LastIndexOf('/');
        }

        var slash = 0;
        while (SegmentEnd(text, slash + 1, out _) is var end && end < text.Length)
        {
            slash = end;
        }

        return slash;
    }
}
