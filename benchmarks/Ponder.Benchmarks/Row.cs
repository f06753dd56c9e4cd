using System.Globalization;

namespace Ponder.Benchmarks;

/// <summary>One line of the final table. A row with no goal has a null <paramref name="IsMet"/>.</summary>
internal sealed record Row(string Work, string Ponder, string Baseline, string Goal, bool? IsMet)
{
    public static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    public static void Print(IEnumerable<Row> rows)
    {
        Console.WriteLine();
        Console.WriteLine("| Work | Ponder | Baseline | Goal | Met |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (var row in rows)
        {
            Console.WriteLine($"| {row.Work} | {row.Ponder} | {row.Baseline} | {row.Goal} | {row.IsMet switch { true => "yes", false => "no", _ => "" }} |");
        }
    }
}
