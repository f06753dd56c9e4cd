using System.Diagnostics;
using Ponder.Benchmarks.Pairs;
using Ponder.Benchmarks.Workloads;

namespace Ponder.Benchmarks.Runs;

/// <summary>Times single checks, less the median cost of reading the clock. They do not overlap as they do in a loop, so they come out slower.</summary>
internal static class PercentileRun
{
    public static Row[] Run() => [Run(100, Pair.Batch), Run(1_000, Pair.Batch), Run(10_000, Pair.Batch), Run(10_000, 100_000)];

    private static Row Run(int roles, int count)
    {
        using var workload = new RoleWorkload(roles);
        using var engine = workload.Load();
        var (authorizer, floor, requests) = (engine.Authorizer, workload.BuildFloor(), workload.Requests(count));
        var overhead = Time(requests, ask => ask.IsPermitted).Median();
        return new(
            Row.Text($"One check, R = {roles:N0}, {count:N0} requests"),
            Show(Time(requests, ask => authorizer.Check(ask.Subject, ask.Action, ask.Target).IsPermitted)),
            "floor: " + Show(Time(requests, ask => floor.Check(ask.Subject.Id, ask.Action, ask.Target.Id))),
            "",
            null);

        string Show(double[] samples) => Row.Text($"p50 {samples.Median() - overhead:0} ns, p99 {samples.Percentile(99) - overhead:0} ns");
    }

    private static double[] Time(Ask[] requests, Func<Ask, bool> check)
    {
        var samples = new double[200_000];
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < TimeSpan.FromSeconds(0.7);)
        {
            for (var i = 0; i < samples.Length; i++)
            {
                var ask = requests[i % requests.Length];
                var start = Stopwatch.GetTimestamp();
                var isPermitted = check(ask);
                samples[i] = (Stopwatch.GetTimestamp() - start) * 1e9 / Stopwatch.Frequency;
                Pair.Verify(isPermitted == ask.IsPermitted ? 0 : 1);
            }
        }

        return samples;
    }
}
