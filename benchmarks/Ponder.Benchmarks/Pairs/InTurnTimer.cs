using System.Diagnostics;

namespace Ponder.Benchmarks.Pairs;

/// <summary>For tuning: times both sides in turn in this process, and keeps the best batch of each, which a busy machine disturbs least.</summary>
internal static class QuickTimer
{
    private const int BatchesInTurn = 100;

    public static IEnumerable<Row> Run() => PairCatalog.Chosen.Select(entry =>
    {
        var pair = entry.Create();
        GC.Collect();
        var (ponder, baseline) = (new Timing(double.MaxValue, 0), new Timing(double.MaxValue, 0));
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < TimeSpan.FromSeconds(3);)
        {
            (ponder, baseline) = (Better(ponder, pair.Ponder), Better(baseline, pair.Baseline));
        }

        return entry.ToRow(ponder, baseline);
    });

    private static Timing Better(Timing best, Func<int> side)
    {
        var (bytes, nanoseconds) = (GC.GetAllocatedBytesForCurrentThread(), best.Nanoseconds);
        for (var i = 0; i < BatchesInTurn; i++)
        {
            var start = Stopwatch.GetTimestamp();
            Pair.Verify(side());
            nanoseconds = Math.Min(nanoseconds, Stopwatch.GetElapsedTime(start).TotalNanoseconds / Pair.Batch);
        }

        return new(nanoseconds, (GC.GetAllocatedBytesForCurrentThread() - bytes) / (BatchesInTurn * Pair.Batch));
    }
}
