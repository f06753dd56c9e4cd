using System.Collections.Concurrent;
using System.Globalization;

namespace Ponder.Tests.Obligations;

public sealed class DispatchTests
{
    [Fact]
    public async Task Eight_threads_raising_100000_events_see_exactly_the_expected_firings()
    {
        const int Users = 500;
        var tally = new Tally();
        await using var rig = new Rig(
            Rig.Obligation("3 * fail(user)", "count(\"third\", user)") + Rig.Obligation("fail(user) -> fail(user)", "count(\"pair\", user)", name: "pairs"),
            builder => builder.AddHandler("Agent", tally),
            limits => limits.QueueCapacity = 1000);

        await Task.WhenAll(Enumerable.Range(0, 8).Select(_ => Task.Factory.StartNew(
            () =>
            {
                for (var i = 0; i < 12_500; i++)
                {
                    Assert.True(rig.Events.RaiseAsync("fail", [i % Users]).AsTask().Result);
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default)));
        await rig.Events.WhenIdleAsync();

        Assert.Equal(2 * Users, tally.Counts.Count);
        Assert.All(tally.Counts, entry => Assert.Equal(entry.Key.Kind == "third" ? 200 / 3 : 200 / 2, entry.Value));
    }

    [Fact]
    public async Task A_million_distinct_ids_keep_memory_bounded()
    {
        const int Ids = 1_000_000, Bound = 1000;
        using var engine = TestEngine.Of(Rig.Obligation("3 * fail(user) unless pass(user)", "note(user)"), Rig.Domains, builder => builder
            .AddHandler("Agent", new Notes())
            .Configure(options => options.Obligations.MaxOccurrences = Bound));

        var sample = RaiseDistinct(engine.Events, Ids, every: 100);
        await engine.Events.WhenIdleAsync();
        GC.Collect();

        Assert.InRange(sample.Count(id => id.IsAlive), 1, (Bound / 100) + 1);
    }

    [Fact]
    public async Task Firings_and_actions_are_counted_by_outcome()
    {
        await using var rig = new Rig(
            Rig.Obligation("a(x)", "note(1 / x) -> t.note(x)", "target t = /agents;") + "inst refrain no { subject /agents; target /; action note(what); when what = 0.5; }");
        using var firings = rig.Measure("ponder.obligation.firings");
        using var actions = rig.Measure("ponder.obligation.actions");

        for (var x = 0; x < 3; x++)
        {
            await rig.Events.RaiseAndWaitAsync("a", [x]);
        }

        Assert.Equal(["/duty", "/duty", "/duty"], firings.GetMeasurementSnapshot().Select(firing => firing.Tags["ponder.policy.name"]));
        Assert.Equal(["failed", "done", "denied", "refrained"], actions.GetMeasurementSnapshot().Select(action => action.Tags["ponder.outcome"]));
    }

    [Fact]
    public async Task Dropped_state_is_counted_and_logged_without_flooding()
    {
        await using var rig = new Rig(Rig.Obligation("3 * fail(user)", "note(user)"), limits: limits => limits.MaxOccurrences = 100);

        RaiseDistinct(rig.Events, 5000, every: 5000);
        await rig.Engine.DisposeAsync();

        Assert.Equal(4900, rig.Drops("state_full"));
        Assert.Equal(["1", "4900"], rig.Logged(303).Select(record => record.GetStructuredStateValue("Total")));
    }

    [Fact]
    public async Task Firings_of_one_key_run_in_order_across_obligations()
    {
        var tally = new Tally();
        await using var rig = new Rig(
            Rig.Obligation("opened(door, n)", "append(door, n)") + Rig.Obligation("closed(door, n)", "append(door, n)", name: "closing"), builder => builder.AddHandler("Agent", tally));

        for (var n = 0; n < 2000; n++)
        {
            rig.Events.Raise(n % 3 == 0 ? "opened" : "closed", $"door{n % 10}", n);
        }

        await rig.Events.WhenIdleAsync();
        Assert.Equal(10, tally.Sequences.Count);
        Assert.All(tally.Sequences.Values, sequence => Assert.Equal(Enumerable.Range(0, 200).Select(i => (i * 10) + (sequence.First() % 10)), sequence));
    }

    [Fact]
    public async Task A_slow_handler_holds_up_neither_the_raiser_nor_another_key()
    {
        var gate = new Gate();
        await using var rig = new Rig(Rig.Obligation("slow(x)", "block()") + Rig.Obligation("quick(x)", "note(x)", name: "quick"), builder => builder.AddHandler("Agent", gate));

        rig.Events.Raise("slow", "p");
        rig.Events.Raise("quick", "p");
        await rig.Events.RaiseAndWaitAsync("quick", ["q"]);
        Assert.Equal("q", rig.Notes.Take());
        gate.Open();

        Assert.Equal("p", await rig.TakeAsync());
    }

    [Theory]
    [InlineData("wait()")]
    [InlineData("block()")]
    public async Task A_handler_that_takes_too_long_has_failed(string action)
    {
        var gate = new Gate();
        await using var rig = new Rig(Rig.Obligation("a", action + " -> note(\"after\")", "catch note(\"caught\");"), builder => builder.AddHandler("Agent", gate));
        rig.Events.Raise("a");
        await gate.Entered;

        Assert.Equal("caught", await rig.PlayAsync("+0.5"));

        Assert.Equal(action == "wait()", gate.Token.IsCancellationRequested);
        Assert.IsType<TimeoutException>(Assert.Single(rig.Logged(301)).Exception);
        gate.Open();
    }

    [Fact]
    public async Task A_full_queue_drops_for_those_who_cannot_wait_and_holds_back_those_who_can()
    {
        var gate = new Gate();
        await using var rig = new Rig(
            Rig.Obligation("a(_, n)", "wait() -> note(n)") + Rig.Obligation("b", "note(\"other\")", name: "other"),
            builder => builder.AddHandler("Agent", gate),
            limits => (limits.QueueCapacity, limits.MaxConcurrency) = (2, 1));
        using var impatience = new CancellationTokenSource();

        Assert.Equal([true, true, false], Enumerable.Range(1, 3).Select(n => rig.Events.Raise("a", "k", n)).ToList());
        var patient = rig.Events.RaiseAsync("a", ["k", 4]).AsTask();
        var impatient = rig.Events.RaiseAsync("a", ["k", 5], impatience.Token).AsTask();
        Assert.True(await rig.Events.RaiseAndWaitAsync("b"));
        await impatience.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => impatient);
        Assert.False(patient.IsCompleted);
        gate.Open();

        Assert.True(await patient);
        Assert.Equal("other,1,2,4", await rig.TakeAsync());
        Assert.Equal(1, rig.Drops("queue_full"));
        Assert.Contains("queue was full", Assert.Single(rig.Logged(303)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("send(\"pong\")")]
    [InlineData("sendAndAwaitRoom(\"pong\")")]
    [InlineData("check()")]
    public async Task Obligations_that_set_each_other_off_stop_at_the_depth(string action)
    {
        await using var rig = new Rig(
            Rig.Obligation("ping", "note(1) -> " + action, name: "one") + Rig.Obligation("pong | accessDenied", "note(2) -> send(\"ping\")", name: "two"),
            builder => builder.AddHandler<Relay>("Agent"),
            limits => (limits.MaxDepth, limits.QueueCapacity) = (3, 2));

        await rig.Events.RaiseAndWaitAsync("ping");

        Assert.Equal(["1", "1", "2"], rig.Notes.Take().Split(',').Order());
        Assert.Contains("/one -> /two -> /one -> /two", Assert.Single(rig.Logged(304)).Message, StringComparison.Ordinal);
        Assert.Equal(1, rig.Drops("loop"));
    }

    [Fact]
    public async Task A_delay_starts_a_new_chain()
    {
        await using var rig = new Rig(Rig.Obligation("retry + \"1m\"", "note(1) -> send(\"retry\")"), builder => builder.AddHandler<Relay>("Agent"), limits => limits.MaxDepth = 1);

        Assert.Equal("- 1 1 1", await rig.PlayAsync("retry +1 +1 +1"));
    }

    [Fact]
    public async Task A_handler_cannot_wait_for_itself()
    {
        await using var rig = new Rig(Rig.Obligation("a", "sendAndWait(\"a\")"), builder => builder.AddHandler<Relay>("Agent"));

        await rig.Events.RaiseAndWaitAsync("a");

        Assert.Contains("Call Raise instead", Assert.Single(rig.Logged(300)).Exception.Message, StringComparison.Ordinal);
    }

    /// <summary>Raises <c>fail</c> for that many ids, and returns weak references to some of them.</summary>
    private static List<WeakReference> RaiseDistinct(IEvents events, int count, int every)
    {
        List<WeakReference> sample = [];
        for (var i = 0; i < count; i++)
        {
            var id = string.Create(CultureInfo.InvariantCulture, $"user{i}");
            events.Raise("fail", id);
            if (i % every == 0)
            {
                sample.Add(new(id));
            }
        }

        return sample;
    }

    private sealed class Tally
    {
        internal ConcurrentDictionary<(string Kind, int User), int> Counts { get; } = [];

        internal ConcurrentDictionary<string, ConcurrentQueue<int>> Sequences { get; } = [];

        public void Count(string kind, int user) => Counts.AddOrUpdate((kind, user), 1, (_, count) => count + 1);

        public async Task AppendAsync(string door, int n)
        {
            await Task.Yield();
            Sequences.GetOrAdd(door, _ => []).Enqueue(n);
        }
    }

    private sealed class Relay(IEvents events, IAuthorizer authorizer)
    {
        public void Send(string name) => events.Raise(name);

        public ValueTask<bool> SendAndAwaitRoomAsync(string name) => events.RaiseAsync(name);

        public Task<bool> SendAndWaitAsync(string name) => events.RaiseAndWaitAsync(name);

        public void Check() => authorizer.Check(CurrentSubject.Value, "anything", TestEngine.Ref("Doc:1"));
    }
}
