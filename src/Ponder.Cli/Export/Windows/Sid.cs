using System.Globalization;

namespace Ponder.Cli.Export.Windows;

/// <summary>A security identifier, in its one plain spelling.</summary>
internal sealed record Sid(string Text)
{
    private const string Issued = "S-1-5-21-";

    /// <summary>Whether a template can set its members. Windows itself decides who is in Everyone, Domain Users and the like.</summary>
    public bool CanBeListed => Text.StartsWith("S-1-5-32-", StringComparison.Ordinal) || (Text.StartsWith(Issued, StringComparison.Ordinal) && Last is 512 or > 516);

    /// <summary>Whether it can be one user, computer or service. A group that someone created looks the same.</summary>
    public bool CanBeAccount => Text is "S-1-5-18" or "S-1-5-19" or "S-1-5-20"
        || (Text.StartsWith("S-1-5-80-", StringComparison.Ordinal) && Text != "S-1-5-80-0")
        || (Text.StartsWith(Issued, StringComparison.Ordinal) && Last is (>= 500 and <= 504) or >= 1000);

    /// <summary>Its size in an access control list.</summary>
    public int Bytes => 8 + (4 * (Text.Count(c => c == '-') - 2));

    private uint Last => uint.Parse(Text.AsSpan(Text.LastIndexOf('-') + 1), CultureInfo.InvariantCulture);

    public static Sid Parse(string text) =>
        text.Split('-') is not ["S", "1", .. { Length: >= 2 and <= 16 } numbers] || !Array.TrueForAll(numbers, IsPlainNumber)
            ? throw new FormatException("is not a security identifier, such as S-1-5-32-544")
            : numbers[0] == "3" ? throw new FormatException("stands for whoever creates or owns a file, not for one subject")
            : new(text);

    public override string ToString() => Text;

    private static bool IsPlainNumber(string digits) =>
        uint.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number.ToString(CultureInfo.InvariantCulture) == digits;
}
