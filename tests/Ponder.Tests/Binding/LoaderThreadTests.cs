using Ponder.Binding;

namespace Ponder.Tests.Binding;

public sealed class LoaderThreadTests
{
    private static readonly AsyncLocal<int> Ambient = new();
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Fact]
    public async Task Each_load_sees_its_callers_context_and_leaves_nothing_for_the_next()
    {
        for (var i = 1; i <= 200; i++)
        {
            Ambient.Value = i % 2 * i;
            Assert.Equal(i % 2 * i, await RunAsync(() =>
            {
                var seen = Ambient.Value;
                Ambient.Value = -1;
                return seen;
            }));
        }
    }

    [Fact]
    public async Task Loads_do_not_wait_for_one_another()
    {
        using var all = new Barrier(8);
        Assert.All(await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => RunAsync(() => all.SignalAndWait(Patience)))), Assert.True);
    }

    [Fact]
    public async Task Callers_that_race_for_the_idle_thread_each_get_their_own_policies() =>
        await Parallel.ForAsync(0, 500, new ParallelOptions { MaxDegreeOfParallelism = 4 }, (i, _) =>
        {
            Assert.Equal($"/p{i}", Assert.Single(Loaded.Valid($"inst auth+ p{i} {{ subject /a; target /b; action read; }}").All).Name);
            return default;
        });

    private static Task<T> RunAsync<T>(Func<T> work)
    {
        var result = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        LoaderThread.Start(() => result.SetResult(work()));
        return result.Task.WaitAsync(2 * Patience);
    }
}
