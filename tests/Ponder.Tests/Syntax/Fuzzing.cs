using System.Diagnostics;

namespace Ponder.Tests.Syntax;

/// <summary>Runs a test on one seed after another: a fixed number of them, or for as long as <c>PONDER_FUZZ_SECONDS</c> says.</summary>
internal static class Fuzzing
{
    // Far beyond any case's time, even on a busy machine.
    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(3);

    public static Task RunAsync<T>(int cases, Func<int, T> make, Action<T> test, Func<T, string> show) => RunAsync(cases, make, input =>
    {
        test(input);
        return Task.CompletedTask;
    }, show);

    public static async Task RunAsync<T>(int cases, Func<int, T> make, Func<T, Task> test, Func<T, string> show)
    {
        var seconds = Setting("PONDER_FUZZ_SECONDS");
        var first = Setting("PONDER_FUZZ_SEED") ?? 0;
        var seed = first;
        var finds = new Dictionary<string, string>();
        var clock = Stopwatch.StartNew();
        var run = Task.Run(async () =>
        {
            for (; seconds is null ? seed < first + cases : clock.Elapsed.TotalSeconds < seconds; Interlocked.Increment(ref seed))
            {
                var input = make(seed);
                if (await Record.ExceptionAsync(() => test(input)) is { } error)
                {
                    // A long run goes on, and reports one case for each place that fails.
                    finds.TryAdd($"{error.GetType()} {error.TargetSite}", $"Seed {seed}:\n{show(input)}\n{error}");
                }
            }
        });

        for (var seen = first; await Task.WhenAny(run, Task.Delay(Hang, TestContext.Current.CancellationToken)) != run; seen = Volatile.Read(ref seed))
        {
            Assert.True(Volatile.Read(ref seed) != seen, $"Seed {seen} hangs:\n{show(make(seen))}");
        }

        await run;
        TestContext.Current.TestOutputHelper?.WriteLine($"{seed - first} cases in {clock.Elapsed.TotalSeconds:F0} s");
        Assert.True(finds.Count == 0, string.Join("\n\n", finds.Values));
    }

    private static int? Setting(string name) => int.TryParse(Environment.GetEnvironmentVariable(name), out var value) ? value : null;
}
