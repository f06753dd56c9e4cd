using System.Globalization;
using System.Text;

namespace Ponder.Syntax;

/// <summary>Puts users' text into a message so that it stays one readable line.</summary>
internal static class MessageText
{
    private const int MaxQuotation = 80;
    private const int MaxArgument = 1000;

    /// <summary>Fills in <c>{0}</c> to <c>{9}</c>. Other braces are text, since hints quote Ponder; doubled ones are halved.</summary>
    public static string Format(string format, ReadOnlySpan<object?> arguments)
    {
        var text = new StringBuilder();
        for (int i = 0; i < format.Length; i++)
        {
            if (format.AsSpan(i) is ['{', >= '0' and <= '9' and var digit, '}', ..] && digit - '0' < arguments.Length)
            {
                text.Append(arguments[digit - '0'] switch
                {
                    SourceSpan span => OneLine(span.Text, MaxQuotation),
                    var other => OneLine(Convert.ToString(other, CultureInfo.InvariantCulture) ?? ""),
                });
                i += 2;
            }
            else
            {
                text.Append(format[i]);
                i += format.AsSpan(i) is ['{', '{', ..] or ['}', '}', ..] ? 1 : 0;
            }
        }

        return text.ToString();
    }

    public static string OneLine(string text, int maxLength = MaxArgument)
    {
        var line = new StringBuilder();
        for (int i = 0; i < text.Length; i++)
        {
            char c = text[i];
            if (line.Length >= maxLength && !char.IsLowSurrogate(c))
            {
                return line.Append("...").ToString();
            }

            if (c is '\r' or '\n' or '\t')
            {
                line.Append(' ');
                while (i + 1 < text.Length && char.IsWhiteSpace(text[i + 1]))
                {
                    i++;
                }
            }
            else
            {
                _ = IsUnprintable(c) ? line.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}") : line.Append(c);
            }
        }

        return line.ToString();
    }

    /// <summary>Whether a character could move a terminal's cursor, or reorder what follows it.</summary>
    public static bool IsUnprintable(char c) => char.IsControl(c) || c is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
