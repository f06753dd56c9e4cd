namespace Ponder.Benchmarks.Runs;

/// <summary>The measurements that are not a loop over one operation: cold starts, memory, threads and single changes.</summary>
internal static class RunCatalog
{
    public static IEnumerable<(string Name, Func<Task<Row[]>> Run)> All =>
    [
        ("percentiles", () => Task.FromResult(PercentileRun.Run())),
        ("threads", ThreadRun.RunAsync),
        ("events", EventRun.RunAsync),
        ("load", LoadRuns.RolesAsync),
        ("branches", LoadRuns.BranchesAsync),
        ("start", LoadRuns.SmallApplicationAsync),
        ("million", ChangeRuns.MillionAsync),
        ("duty", ChangeRuns.SeparationOfDutyAsync),
    ];
}
