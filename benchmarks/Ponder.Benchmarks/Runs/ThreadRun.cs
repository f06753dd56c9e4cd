using System.Diagnostics;
using Ponder.Benchmarks.Pairs;
using Ponder.Benchmarks.Workloads;

namespace Ponder.Benchmarks.Runs;

/// <summary>The rate of checks on one thread alone, and on two while memberships change. The rounds alternate, so that drift cancels.</summary>
internal static class ThreadRun
{
    public static async Task<Row[]> RunAsync()
    {
        using var workload = new RoleWorkload(10_000);
        await using var engine = workload.Load();
        var requests = workload.Requests(Pair.Batch);
        List<double> one = [], two = [];
        for (var round = 0; round < 7; round++)
        {
            one.Add(await CheckAsync(engine, requests));
            var checking = Task.WhenAll(CheckAsync(engine, requests), CheckAsync(engine, requests));
            await Task.Factory.StartNew(() => Change(engine, checking), TaskCreationOptions.LongRunning);
            two.Add((await checking).Sum());
        }

        var ratio = two.Median() / one.Median();
        return [new("Two threads, and 100 changes a second", Row.Text($"{two.Median():0} M/s ({ratio:0.00}×)"), Row.Text($"one thread: {one.Median():0} M/s"), "at least 1.8×", ratio >= 1.8)];
    }

    private static void Change(PonderEngine engine, Task checking)
    {
        var (clock, visitor) = (Stopwatch.StartNew(), new ObjectRef("User", "visitor"));
        for (var made = 0; !checking.IsCompleted; made++)
        {
            engine.Administrator.PutObjectAsync(new PonderObject(visitor.Type, visitor.Id).In(RoleWorkload.Name("/roles/r", made))).GetAwaiter().GetResult();
            Thread.Sleep((int)Math.Max(0, ((made + 1) * 10) - clock.ElapsedMilliseconds));
        }
    }

    private static Task<double> CheckAsync(PonderEngine engine, Ask[] requests) => Task.Factory.StartNew(
        () =>
        {
            var (rotation, clock, checks) = (new Rotation(requests), Stopwatch.StartNew(), 0L);
            for (; clock.Elapsed < TimeSpan.FromSeconds(1); checks += Pair.Batch)
            {
                Pair.Verify(rotation.Run(engine.Authorizer));
            }

            return checks / clock.Elapsed.TotalMicroseconds;
        },
        TaskCreationOptions.LongRunning);
}
