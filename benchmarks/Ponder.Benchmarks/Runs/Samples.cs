using System.Diagnostics;

namespace Ponder.Benchmarks.Runs;

internal static class Samples
{
    public static double Percentile(this IEnumerable<double> samples, double percent) =>
        samples.Order().ToArray() is var sorted ? sorted[Math.Min(sorted.Length - 1, (int)(sorted.Length * percent / 100))] : 0;

    public static double Median(this IEnumerable<double> samples) => samples.Percentile(50);

    /// <summary>The microseconds that each of some runs takes, after two seconds of runs that let the runtime optimize.</summary>
    public static async Task<List<double>> MicrosecondsAsync(int count, Func<int, Task> run)
    {
        var turn = 0;
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < TimeSpan.FromSeconds(2);)
        {
            await run(turn++);
        }

        List<double> samples = [];
        while (samples.Count < count)
        {
            var start = Stopwatch.GetTimestamp();
            await run(turn++);
            samples.Add(Stopwatch.GetElapsedTime(start).TotalMicroseconds);
        }

        return samples;
    }
}
