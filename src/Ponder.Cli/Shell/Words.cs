using System.Globalization;
using Ponder.Syntax;

namespace Ponder.Cli.Shell;

internal static class Words
{
    /// <summary>A number with its noun: <c>1 policy</c>, <c>2,000 policies</c>.</summary>
    public static string Count(long count, string one, string? several = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : several ?? one + "s")}");

    /// <summary>Policy text on one line, cut off if it is very long.</summary>
    public static string OneLine(string text) => MessageText.OneLine(text, 400);

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List(IReadOnlyCollection<string> items, int most) =>
        string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {Count(items.Count - most, "more", "more")}" : "");
}
