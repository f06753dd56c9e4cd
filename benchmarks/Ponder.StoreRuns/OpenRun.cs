using System.Diagnostics;

namespace Ponder.StoreRuns;

/// <summary>Fills a store in one process, and times how long a new one takes from nothing to its first decision.</summary>
internal static class OpenRun
{
    private const int Objects = 1_000_000;
    private const int BatchSize = 50_000;
    private const int Teams = 1000;

    public static bool Run(Store store)
    {
        var (written, opened) = (Time(store, "fill"), Time(store, "open"));
        return store.Report(
            opened.Seconds < 10,
            $"{Objects:N0} objects, each in two domains and with two attributes, open in {opened.Seconds:F1} s (goal 10; {opened.Cpu:F1} s of CPU); writing them took {written.Seconds:F1} s ({written.Cpu:F1} s of CPU)");
    }

    public static async Task ActAsync(Store store, string step)
    {
        var watch = Stopwatch.StartNew();
        var engine = store.Open();
        for (var start = 0; step == "fill" && start < Objects; start += BatchSize)
        {
            await engine.Administrator.ApplyAsync(Enumerable.Range(start, BatchSize).Aggregate(new ChangeSet(), (changes, i) => changes.PutObject(
                new PonderObject("User", $"user{i}").In($"/staff/team{i % Teams}").In($"/sites/site{i % 7}").With("grade", i % 10).With("mail", $"user{i}@example.org"))));
        }

        var decision = engine.Authorizer.Check(new ObjectRef("User", $"user{Objects - 1}"), "read", Store.Document);
        var times = $"{watch.Elapsed.TotalSeconds} {Environment.CpuUsage.TotalTime.TotalSeconds}";
        var found = Enumerable.Range(0, Teams).Sum(team => engine.Administrator.ListMembers($"/staff/team{team}").Count);
        await engine.DisposeAsync();
        Console.WriteLine(decision.IsPermitted && found == Objects ? times : throw new InvalidOperationException($"After '{step}' there are {found:N0} objects, and the last one's request gets '{decision}'."));
    }

    private static (double Seconds, double Cpu) Time(Store store, string step)
    {
        using var child = new Child(store, nameof(OpenRun), step);
        var times = Array.ConvertAll(child.Receive().Split(' '), double.Parse);
        return (times[0], times[1]);
    }
}
