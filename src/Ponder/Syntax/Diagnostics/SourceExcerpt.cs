using System.Globalization;
using System.Text;

namespace Ponder.Syntax;

/// <summary>The first line of a span, cut to fit a terminal, and the marks that go under it.</summary>
internal sealed record SourceExcerpt(string Line, string Underline)
{
    private const int Width = 120;
    private const int Lead = 40;

    public static SourceExcerpt? Of(SourceSpan span)
    {
        SourceLocation location = span.Location;
        ReadOnlySpan<char> line = location.Line == 0 ? [] : span.Source.GetLine(location.Line);
        if (line.IsWhiteSpace())
        {
            return null;
        }

        int start = Math.Min(location.Column - 1, line.Length);
        int from = line.Length <= Width ? 0 : Math.Max(0, start - Lead);
        int to = Math.Min(line.Length, from + Width);
        from += from > 0 && char.IsLowSurrogate(line[from]) ? 1 : 0;
        to -= to < line.Length && char.IsLowSurrogate(line[to]) ? 1 : 0;
        int end = Math.Min(start + span.Length, to);

        string before = (from > 0 ? "..." : "") + Printable(line[from..start]);
        string marked = Printable(line[start..end]);
        string after = Printable(line[end..to]) + (to < line.Length ? "..." : "");
        return new SourceExcerpt(before + marked + after, new string(' ', Columns(before)) + new string('^', Math.Max(1, Columns(marked))));
    }

    private static string Printable(ReadOnlySpan<char> text)
    {
        var printable = new StringBuilder();
        foreach (char c in text)
        {
            _ = c == '\t' ? printable.Append("    ") : printable.Append(MessageText.IsUnprintable(c) ? '\uFFFD' : c);
        }

        return printable.ToString();
    }

    // A terminal gives no column to a combining mark, and two to an East Asian character or an emoji.
    private static int Columns(string text)
    {
        int columns = 0;
        foreach (Rune rune in text.EnumerateRunes())
        {
            columns += rune.Value switch
            {
                _ when Rune.GetUnicodeCategory(rune) == UnicodeCategory.NonSpacingMark => 0,
                (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) or (>= 0xFF01 and <= 0xFF60) or >= 0x1F300 => 2,
                _ => 1,
            };
        }

        return columns;
    }
}
