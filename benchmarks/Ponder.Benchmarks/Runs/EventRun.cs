using System.Diagnostics;
using Ponder.Benchmarks.Pairs;
using Ponder.Benchmarks.Workloads;

namespace Ponder.Benchmarks.Runs;

/// <summary>One thread raises failed logins for 10,000 users. Every third of a user's fires an action, and the clock stops when the last has run.</summary>
internal static class EventRun
{
    private const int Events = 1_200_000;

    public static async Task<Row[]> RunAsync()
    {
        var guard = new Guard();
        await using var engine = new PonderBuilder()
            .AddPolicyText("inst oblig lockOut { on 3 * loginFailed(user); subject /security; do lockOut(user); }")
            .AddHandler("Agent", guard)
            .Build();
        await engine.Administrator.AddMemberAsync(new("Agent", "guard"), "/security");
        string[] users = [.. Enumerable.Range(0, 10_000).Select(i => RoleWorkload.Name("user", i))];
        List<double> rates = [];
        while (rates.Count < 7)
        {
            var clock = Stopwatch.StartNew();
            for (var i = 0; i < Events; i++)
            {
                await engine.Events.RaiseAsync("loginFailed", [users[i % users.Length]]);
            }

            await engine.Events.WhenIdleAsync();
            rates.Add(Events / clock.Elapsed.TotalSeconds);
            Pair.Verify(Math.Abs(guard.Calls - (rates.Count * Events / 3)));
        }

        return [new("Correlated events, with their actions", Row.Text($"{rates.Median():N0} a second"), "", "at least 500,000", rates.Median() >= 500_000)];
    }

    private sealed class Guard
    {
        private int _calls;

        public int Calls => _calls;

        public void LockOut(string user) => Interlocked.Add(ref _calls, user.Length > 0 ? 1 : 0);
    }
}
