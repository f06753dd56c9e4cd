using System.Globalization;

namespace Ponder.Cli.Shell;

internal static class Words
{
    /// <summary>A number with its noun: <c>1 policy</c>, <c>2,000 policies</c>.</summary>
    public static string Count(long count, string one, string? several = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? one : several ?? one + "s")}");
}
