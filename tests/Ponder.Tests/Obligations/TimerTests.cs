using System.Collections.Concurrent;
using System.Globalization;
using Ponder.Obligations;

namespace Ponder.Tests.Obligations;

public sealed class TimerTests
{
    [Theory]
    [InlineData("timer.every(\"10m\")", "UTC", "2026-06-01T12:03Z", 30, "01T12:13,01T12:23,01T12:33")]
    [InlineData("timer.at(\"1200\")", "UTC", "2026-06-01T12:00Z", 1440, "02T12:00")]
    [InlineData("timer.day(\"tuesday\")", "Asia/Tokyo", "2026-06-01T12:00Z", 1440, "01T15:00")]
    [InlineData("timer.cron(\"0 9 * * 1-5\")", "UTC", "2026-06-05T08:00Z", 5000, "05T09:00,08T09:00")]
    [InlineData("timer.every(\"1h\") | timer.every(\"1h\")", "UTC", "2026-06-01T12:00Z", 60, "01T13:00")]
    [InlineData("timer.at(\"0130\")", "Europe/London", "2026-03-29T00:00Z", 300, "29T01:00")]
    [InlineData("timer.at(\"0130\")", "Europe/London", "2026-10-24T23:00Z", 300, "25T00:30")]
    [InlineData("timer.at(\"0130\")", "Europe/London", "2026-10-25T01:10Z", 300, "")]
    [InlineData("timer.cron(\"*/30 * * * *\")", "Europe/London", "2026-10-24T23:45Z", 140, "25T00:00,25T00:30,25T02:00")]
    [InlineData("timer.cron(\"*/30 * * * *\")", "Europe/London", "2026-03-29T00:15Z", 80, "29T00:30,29T01:00,29T01:30")]
    public async Task A_timer_fires_at_each_instant_that_the_clock_passed(string trigger, string zone, string start, int minutes, string expected)
    {
        Assert.SkipUnless(TimeZoneInfo.TryFindSystemTimeZoneById(zone, out var found), $"This system has no data for the zone {zone}.");
        await using var rig = new Rig(
            Rig.Obligation(trigger, "note(time.now())"),
            builder => builder.Configure(options => options.TimeZone = found),
            start: DateTimeOffset.Parse(start, CultureInfo.InvariantCulture));

        rig.Clock.Advance(TimeSpan.FromMinutes(minutes));

        Assert.Equal(expected, await rig.TakeAsync());
    }

    [Fact]
    public async Task After_a_jump_firings_go_by_time_and_then_by_name()
    {
        await using var rig = new Rig(Rig.Obligation("timer.every(\"20m\")", "note(\"b\")", name: "b") + Rig.Obligation("timer.every(\"30m\")", "note(\"a\")", name: "a"));

        Assert.Equal("b,a,b,a,b", await rig.PlayAsync("+60"));
    }

    [Fact]
    public async Task A_late_firing_is_authorized_at_its_due_instant()
    {
        await using var rig = new Rig(
            Rig.Obligation("timer.every(\"1h\")", "t.note(time.now())", "target t = /agents;")
            + "inst auth+ may { subject /agents; target /agents; action note; when time.between(\"1400\", \"1500\"); }");

        Assert.Equal("01T14:00", await rig.PlayAsync("+240"));
    }

    [Fact]
    public async Task The_clock_alone_fires_a_timer()
    {
        var gate = new Gate();
        await using var rig = new Rig(Rig.Obligation("timer.every(\"150s\")", "wait()"), builder => builder.AddHandler("Agent", gate));
        gate.Open();

        for (var second = 0; second < 150; second++)
        {
            Assert.False(gate.Entered.IsCompleted);
            rig.Clock.Advance(TimeSpan.FromSeconds(1));
        }

        await gate.Entered;
    }

    [Fact]
    public async Task Replicas_share_a_timer_but_each_keeps_its_own_events()
    {
        var arbiter = new Arbiter();
        var policies = Rig.Obligation("timer.every(\"10m\")", "note(time.now())") + Rig.Obligation("a(x) -> timer.at(\"1215\")", "note(x)", name: "local");
        await using var first = new Rig(policies, builder => builder.Recipe.TimerArbiter = _ => arbiter, start: TestEngine.Start.AddMinutes(3));
        await using var second = new Rig(policies, builder => builder.Recipe.TimerArbiter = _ => arbiter, start: TestEngine.Start.AddMinutes(7));

        Assert.Equal("- 01T12:10,1", await first.PlayAsync("a(1) +13"));
        Assert.Equal("- 2,01T12:20", await second.PlayAsync("a(2) +14"));
        Assert.Equal("01T12:30", await first.PlayAsync("+15"));
    }

    [Fact]
    public async Task An_occurrence_that_cannot_be_claimed_is_skipped_and_reported()
    {
        var arbiter = new Arbiter { IsDown = true };
        await using var rig = new Rig(Rig.Obligation("timer.every(\"10m\")", "note(time.now())"), builder => builder.Recipe.TimerArbiter = _ => arbiter);

        Assert.Equal("-", await rig.PlayAsync("+10"));
        arbiter.IsDown = false;

        Assert.Equal("01T12:20", await rig.PlayAsync("+10"));
        Assert.IsType<IOException>(Assert.Single(rig.Logged(306)).Exception);
        Assert.Equal(1, rig.Drops("unclaimed"));
    }

    private sealed class Arbiter : ITimerArbiter
    {
        private readonly ConcurrentDictionary<(string, DateTimeOffset), bool> _claims = [];

        public bool IsDown { get; set; }

        public ValueTask<bool> TryClaimAsync(string timerKey, DateTimeOffset due, CancellationToken cancellationToken) =>
            IsDown ? throw new IOException("The database is away.") : new(_claims.TryAdd((timerKey, due), true));
    }
}
