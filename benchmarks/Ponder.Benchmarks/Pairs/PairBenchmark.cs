using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using Perfolizer.Horology;

namespace Ponder.Benchmarks.Pairs;

/// <summary>Times each side of each pair in a process of its own.</summary>
public class PairBenchmark
{
    private Pair? _pair;

    public static IEnumerable<string> Names => PairCatalog.Chosen.Select(entry => entry.Name);

    [ParamsSource(nameof(Names))]
    public string Name { get; set; } = "";

    [GlobalSetup]
    public void Setup() => _pair = PairCatalog.Chosen.Single(entry => entry.Name == Name).Create();

    [Benchmark(Baseline = true, OperationsPerInvoke = Pair.Batch)]
    public void Baseline() => Pair.Verify(_pair!.Baseline());

    [Benchmark(OperationsPerInvoke = Pair.Batch)]
    public void Ponder() => Pair.Verify(_pair!.Ponder());

    internal static IEnumerable<Row> Run()
    {
        if (!Names.Any())
        {
            return [];
        }

        var job = Job.Default.WithWarmupCount(8).WithIterationCount(15).WithIterationTime(TimeInterval.FromMilliseconds(150));
        var reports = BenchmarkRunner.Run<PairBenchmark>(DefaultConfig.Instance.AddJob(job).AddDiagnoser(MemoryDiagnoser.Default)).Reports;
        return PairCatalog.Chosen.Select(entry => entry.ToRow(TimingOf(entry, nameof(Ponder)), TimingOf(entry, nameof(Baseline))));

        Timing TimingOf(PairEntry entry, string side)
        {
            var report = reports.Single(r => r.BenchmarkCase.Descriptor.WorkloadMethod.Name == side && (string)r.BenchmarkCase.Parameters[nameof(Name)]! == entry.Name);
            return new(
                report.ResultStatistics?.Median ?? throw new InvalidOperationException($"{entry.Name} failed; see above."),
                report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase) ?? 0);
        }
    }
}
