using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Ponder.Tests.Obligations;

public sealed class LifecycleTests
{
    [Theory]
    [InlineData("3 * a(x)", "new/1 - -")]
    [InlineData("3*a(renamed) ", "new/1 - -")]
    [InlineData("2 * a(x)", "- new/1 -")]
    public async Task State_survives_a_reload_if_the_trigger_is_unchanged(string trigger, string expected)
    {
        await using var rig = new Rig(Rig.Obligation("3 * a(x)", "note(x)"));
        await rig.PlayAsync("a(1) a(1)");

        var name = trigger.Contains("renamed", StringComparison.Ordinal) ? "renamed" : "x";
        await rig.Engine.Administrator.ReplacePoliciesAsync("next", Rig.Obligation(trigger, $"note(\"new\", {name})"));

        Assert.Equal(expected, await rig.PlayAsync("a(1) a(1) a(1)"));
    }

    [Fact]
    public async Task A_reload_neither_restarts_a_timer_nor_loses_a_delay()
    {
        await using var rig = new Rig(Rig.Obligation("timer.every(\"10m\") | a(x) + \"8m\"", "note(time.now())"));
        await rig.PlayAsync("a(1) +5");

        await rig.Engine.Administrator.LoadPoliciesAsync("more", "inst auth+ may { subject /users; target /docs; action read; }");

        Assert.Equal("01T12:08,01T12:10", await rig.PlayAsync("+5"));
    }

    [Fact]
    public async Task Disabling_clears_counts_delays_and_the_queue()
    {
        var gate = new Gate();
        await using var rig = new Rig(
            $"inst group g {{ {Rig.Obligation("2 * a(x) | b(x) + \"1s\" | c(x)", "wait() -> note(x)")} }}", builder => builder.AddHandler("Agent", gate));
        Array.ForEach(["a", "b", "c", "c"], name => rig.Events.Raise(name, "1"));
        await gate.Entered;

        await rig.Engine.Administrator.DisableAsync("/g");
        rig.Events.Raise("c", "2");
        await rig.Engine.Administrator.EnableAsync("/g");
        gate.Open();

        Assert.Equal("1", await rig.TakeAsync());
        Assert.Equal("- - 1", await rig.PlayAsync("+1 a(1) a(1)"));
        Assert.Equal(1, rig.Drops("withdrawn"));
    }

    [Fact]
    public async Task An_engine_without_obligations_starts_no_timer_until_one_is_loaded()
    {
        var clock = new CountingClock();
        var notes = new Notes();
        await using var engine = TestEngine.Of("inst auth+ may { subject /users; target /docs; action read; }", Rig.Domains, builder => builder.AddHandler("Agent", notes), clock);

        Assert.True(await engine.Events.RaiseAndWaitAsync("a", [1]));
        Assert.Equal((0, false), (clock.Uses, engine.Keeper.Authorizer.Observers.Any));

        await engine.Administrator.LoadPoliciesAsync("more", Rig.Obligation("a(x)", "note(x)"));
        await engine.Events.RaiseAndWaitAsync("a", [2]);
        Assert.Equal("2", notes.Take());
    }

    [Fact]
    public async Task A_stopping_host_drains_the_queue_while_its_container_still_works()
    {
        var (gate, notes) = (new Gate(), new Notes());
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddSingleton(notes).AddPonder().AddDomainsText(Rig.Domains).AddHandler("Agent", gate).AddHandler("Agent", notes).AddHandler<Forwarder>("Agent")
            .AddPolicyText(Rig.Obligation("a(k, n)", "wait() -> forward(k, n)") + Rig.Obligation("b(k, n)", "note(n)", name: "next"));
        using var host = builder.Build();
        await host.StartAsync();
        var events = host.Services.GetRequiredService<IEvents>();
        events.Raise("a", "k", 1);
        events.Raise("a", "k", 2);

        var stopping = host.Services.GetRequiredService<PonderEngine>().DisposeAsync().AsTask();
        Assert.False(events.Raise("a", "k", 3));
        gate.Open();
        await host.StopAsync();

        Assert.Equal("1,2", notes.Take());
        await stopping;
    }

    [Fact]
    public async Task A_drain_that_takes_too_long_cancels_what_runs_and_counts_what_is_lost()
    {
        var gate = new Gate();
        await using var rig = new Rig(
            Rig.Obligation("a | b + \"1h\"", "wait()"), builder => builder.AddHandler("Agent", gate), limits => limits.HandlerTimeout = Timeout.InfiniteTimeSpan);
        Array.ForEach(["a", "a", "a", "b"], name => rig.Events.Raise(name));
        await gate.Entered;

        var stopping = rig.Engine.DisposeAsync().AsTask();
        rig.Clock.Advance(TimeSpan.FromSeconds(25));
        await stopping;

        Assert.True(gate.Token.IsCancellationRequested);
        Assert.Contains("engine stopped", Assert.Single(rig.Logged(300)).Message, StringComparison.Ordinal);
        Assert.Equal(3, rig.Drops("stopped"));
    }

    [Fact]
    public void Disposing_without_a_host_drains_the_queue()
    {
        var notes = new Notes();
        using (var engine = TestEngine.Of(Rig.Obligation("a(k, n)", "note(n)"), Rig.Domains, builder => builder.AddHandler("Agent", notes)))
        {
            Array.ForEach([1, 2, 3], n => engine.Events.Raise("a", "k", n));
        }

        Assert.Equal("1,2,3", notes.Take());
    }

    private sealed class Forwarder(IEvents events)
    {
        public void Forward(string key, int number) => events.Raise("b", key, number);
    }

    private sealed class CountingClock : TimeProvider
    {
        public int Uses { get; private set; }

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
        {
            Uses++;
            return base.CreateTimer(callback, state, dueTime, period);
        }
    }
}
