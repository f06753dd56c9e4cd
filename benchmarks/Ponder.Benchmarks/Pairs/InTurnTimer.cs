using System.Diagnostics;
using Ponder.Benchmarks.Runs;

namespace Ponder.Benchmarks.Pairs;

/// <summary>Times the two sides of a pair in turn, in one process, so that a machine whose speed drifts slows both alike.</summary>
internal static class InTurnTimer
{
    public const string Child = "pair";

    private const int BatchesInTurn = 100;

    public static async Task<List<Row>> RunAsync()
    {
        List<Row> rows = [];
        foreach (var entry in PairCatalog.Chosen)
        {
            // Of three processes, the one with the middle ratio: each lays out its code and tables differently.
            var results = await ChildProcess.FiguresAsync(runs: 3, ChildProcess.ThisProgram, Child, entry.Name);
            var middle = results.OrderBy(figures => figures[0] / figures[2]).ElementAt(1);
            rows.Add(entry.ToRow(new(middle[0], (long)middle[1]), new(middle[2], (long)middle[3])));
        }

        return rows;
    }

    public static void RunChild(string name)
    {
        var pair = PairCatalog.Chosen.Single(entry => entry.Name == name).Create();
        GC.Collect();
        Alternate(pair);
        var (ponder, baseline) = Alternate(pair);
        Console.Write(Row.Text($"{ponder.Nanoseconds} {ponder.Bytes} {baseline.Nanoseconds} {baseline.Bytes}"));
    }

    private static (Timing Ponder, Timing Baseline) Alternate(Pair pair)
    {
        List<(Timing Ponder, Timing Baseline)> turns = [];
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < TimeSpan.FromSeconds(1.5);)
        {
            turns.Add((Time(pair.Ponder), Time(pair.Baseline)));
        }

        return (new(turns.Select(turn => turn.Ponder.Nanoseconds).Median(), turns[^1].Ponder.Bytes), new(turns.Select(turn => turn.Baseline.Nanoseconds).Median(), turns[^1].Baseline.Bytes));
    }

    private static Timing Time(Func<int> side)
    {
        const int Operations = BatchesInTurn * Pair.Batch;
        var (bytes, start) = (GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
        for (var i = 0; i < BatchesInTurn; i++)
        {
            Pair.Verify(side());
        }

        return new(Stopwatch.GetElapsedTime(start).TotalNanoseconds / Operations, (GC.GetAllocatedBytesForCurrentThread() - bytes) / Operations);
    }
}
