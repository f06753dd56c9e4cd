namespace Ponder.Tests.Obligations;

public sealed class TriggerTests
{
    public static TheoryData<object, object, bool> Keys => new()
    {
        { 7, 7.0m, true },
        { 7L, (byte)7, true },
        { 1.50m, 1.5, true },
        { 7, "7", false },
        { "ann", "Ann", false },
        { null, null, true },
        { null, "", false },
        { DayOfWeek.Monday, "Monday", true },
        { new Guid("6f9619ff-8b86-d011-b42d-00c04fc964ff"), "6F9619FF-8B86-D011-B42D-00C04FC964FF", true },
        { new DateTimeOffset(2026, 1, 1, 1, 0, 0, TimeSpan.FromHours(1)), new DateTime(2026, 1, 1, 0, 0, 0, DateTimeKind.Utc), true },
        { new ObjectRef("User", "ann"), new PonderObject("User", "ann"), true },
        { new ObjectRef("User", "1"), new ObjectRef("Order", "1"), false },
        { new[] { "a", "b" }, new List<string> { "b", "a" }, true },
        { new Seat(4, "C"), new Seat(4, "C"), true },
        { new Seat(4, "C"), new Seat(4, "D"), false },
    };

    [Theory]
    [InlineData("a(x)", "a(1) b(2) A(3) a_(4) a a(5,6)", "1 - 3 4 null 5")]
    [InlineData("a(\"k\", _, x)", "a(k,1,2) a(K,1,2) a", "2 - -")]
    [InlineData("a(x, x)", "a(1,2) a(3,3)", "- 3")]
    [InlineData("1 * a(x)", "a(1) a(1)", "1 1")]
    [InlineData("3 * a(x)", "a(1) a(2) a(1) a(2) a(1) a(1) a(2)", "- - - - 1 - 2")]
    [InlineData("2 * a(x, y)", "a(1,p) a(1,q) a(1,p)", "- - 1")]
    [InlineData("2 * a(x, _)", "a(1,p) a(1,q)", "- 1")]
    [InlineData("2 * (2 * a(x))", "a(1) a(1) a(1) a(1) a(1)", "- - - 1 -")]
    [InlineData("a(x) -> b", "b a(1) a(2) b b b", "- - - 1 2 -")]
    [InlineData("a(k, x) -> b(k)", "a(p,1) a(q,2) a(p,3) b(q) b(p) b(p)", "- - - 2 1 3")]
    [InlineData("a(x) -> a(x)", "a(1) a(1) a(1) a(1)", "- 1 - 1")]
    [InlineData("a(x) -> b(x) -> c(x)", "a(1) c(1) b(1) c(1) c(1)", "- - - 1 -")]
    [InlineData("a(x) && b(x)", "b(1) a(2) a(1) b(2) a(1)", "- - 1 2 -")]
    [InlineData("a(x) && a(x)", "a(1) a(1) a(1) a(1)", "- 1 - 1")]
    [InlineData("a(x) | b(x)", "a(1) b(2) c(3)", "1 2 -")]
    [InlineData("a(x) | b(y)", "a(1) b(2)", "1 null")]
    [InlineData("a(x, _) | a(_, x)", "a(1,1) a(1,2)", "1 1,2")]
    [InlineData("2 * (a(x) | b(x))", "a(1) b(2) b(1)", "- - 1")]
    [InlineData("2 * (a(k, x) | b(k))", "a(p,1) a(p,2) b(p) b(p)", "- - 1 2")]
    [InlineData("(a(k) | b(k, x)) -> c(k, x)", "b(p,1) c(p,2) a(p) c(p,2) c(p,1)", "- - - 2 1")]
    [InlineData("a(x) + \"10m\"", "a(1) +5 a(2) +4.9 +0.1 +60", "- - - - 1 2")]
    [InlineData("a(x) + \"10m\" | b(x) + \"1m\"", "a(1) b(2) a(3) +60", "- - - 2,1,3")]
    [InlineData("a(x) + \"5m\" | a(x) + \"10m\"", "a(1) +5 +5", "- 1 1")]
    [InlineData("a(x) + \"5m\" + \"5m\"", "a(1) +9 +1", "- - 1")]
    [InlineData("a(x) + \"5m\" -> b(x)", "a(1) b(1) +5 b(1)", "- - - 1")]
    [InlineData("a(x) + \"400d\"", "a(1) +575999 +1", "- - 1")]
    [InlineData("2 * a(x) within \"10m\"", "a(1) a(2) +10 a(1) +0.1 a(2) a(2)", "- - - 1 - - 2")]
    [InlineData("3 * a(x) within \"10m\"", "a(1) +6 a(1) +6 a(1) +1 a(1)", "- - - - - - 1")]
    [InlineData("a(x) -> b within \"10m\"", "a(1) +6 a(2) +6 b b", "- - - - 2 -")]
    [InlineData("a(x) -> b(x) -> c(x) within \"10m\"", "a(1) +6 b(1) +6 c(1)", "- - - - -")]
    [InlineData("(a(x) -> b(x) within \"10m\") -> c(x)", "a(1) b(1) +60 c(1)", "- - - 1")]
    [InlineData("2 * a(x) unless b(x)", "a(1) a(2) b(1) a(1) a(2)", "- - - - 2")]
    [InlineData("2 * a(x) unless b", "a(1) a(2) b a(1) a(2) a(2)", "- - - - - 2")]
    [InlineData("2 * a(x, y) unless b(x)", "a(1,p) a(1,q) a(2,p) b(1) a(1,p) a(1,q) a(2,p)", "- - - - - - 2")]
    [InlineData("a(x) + \"10m\" unless b(x)", "a(1) a(1) a(2) b(1) +10", "- - - - 2")]
    [InlineData("a(x) + \"10m\" unless a(x)", "a(1) +9 a(1) +9 +1", "- - - - 1")]
    [InlineData("a(x) + \"10m\" unless 2 * b(x)", "a(1) a(2) b(1) b(2) b(2) +10", "- - - - - 1")]
    [InlineData("2 * a(x) unless timer.at(\"1300\")", "a(1) +60 a(1) a(1)", "- - - 1")]
    [InlineData("a(x) -> timer.every(\"10m\")", "+10 a(1) a(2) +10 +10", "- - - 1 2")]
    [InlineData("2 * named(x)", "a(1,p) a(1,q)", "- 1")]
    [InlineData("named(x) -> named(x)", "a(1,p) a(1,q)", "- 1")]
    [InlineData("named(\"1\") -> b(x)", "a(2,p) b(7) a(1,p) b(7)", "- - - 7")]
    public async Task A_trigger_fires_when_it_should(string trigger, string script, string expected)
    {
        await using var rig = new Rig("event named(n) = a(n, hidden);" + Rig.Obligation(trigger, "note(x)"), limits: limits => limits.MaxConcurrency = 1);

        Assert.Equal(expected, await rig.PlayAsync(script));
    }

    [Theory]
    [MemberData(nameof(Keys), DisableDiscoveryEnumeration = true)]
    public async Task Occurrences_combine_when_their_values_are_equal(object first, object second, bool combine)
    {
        await using var rig = new Rig(Rig.Obligation("2 * a(x)", "note(\"fired\")"));

        rig.Events.Raise("a", [first]);
        rig.Events.Raise("a", [second]);

        Assert.Equal(combine ? "fired" : "", await rig.TakeAsync());
    }

    [Fact]
    public async Task A_collection_is_copied_when_it_is_raised()
    {
        await using var rig = new Rig(Rig.Obligation("a(x) -> b", "note(x)"));
        List<string> items = ["p"];

        rig.Events.Raise("a", items);
        items.Add("q");

        Assert.Equal("[p]", await rig.PlayAsync("b"));
    }

    [Fact]
    public async Task A_count_may_be_larger_than_the_bound_on_state()
    {
        await using var rig = new Rig(Rig.Obligation("5 * a(x)", "note(x)"), limits: limits => limits.MaxOccurrences = 2);

        Assert.Equal("- - - - 1", await rig.PlayAsync("a(1) a(1) a(1) a(1) a(1)"));
    }

    [Fact]
    public async Task What_was_touched_longest_ago_is_dropped_first_and_what_expired_is_no_drop()
    {
        var policies = Rig.Obligation("3 * a(x)", "note(x)") + Rig.Obligation("2 * b(x) within \"1m\"", "note(x)", name: "brief");
        await using var rig = new Rig(policies, limits: limits => limits.MaxOccurrences = 2);

        Assert.Equal("- - - - 1", await rig.PlayAsync("a(1) a(2) a(1) a(3) a(1)"));
        Assert.Equal("- - - - -", await rig.PlayAsync("b(1) b(2) +2 b(3) b(4)"));
        Assert.Equal(1, rig.Drops("state_full"));
    }

    [Fact]
    public async Task Access_events_carry_the_request_and_match_any_spelling_of_the_action()
    {
        await using var rig = new Rig("inst auth+ may { subject /users; target /docs; action read_all; }"
            + Rig.Obligation("accessPermitted(who, \"readAll\", what, _, kind)", "note(who, kind + \":\" + what)")
            + Rig.Obligation("2 * accessDenied(who, verb, _, kind)", "note(kind, verb)", name: "denials"));

        rig.Engine.Check("User:ann ReadAllAsync Doc:1");
        Assert.Equal("ann/Doc:1", await rig.TakeAsync());

        rig.Engine.Check("Guest:eve READALL Doc:1");
        Assert.Throws<AccessDeniedException>(() => rig.Engine.Authorizer.Demand(TestEngine.Ref("Guest:eve"), "read_all", TestEngine.Ref("Doc:2")));
        Assert.Equal("Guest/read_all", await rig.TakeAsync());

        Assert.Single(rig.Engine.Authorizer.ListTargets(TestEngine.Ref("User:ann"), "read_all"));
        Assert.Equal("", await rig.TakeAsync());
    }

    [Fact]
    public async Task Decisions_are_watched_only_while_a_policy_in_force_listens()
    {
        await using var rig = new Rig(Rig.Obligation("accessDenied(who)", "note(who)") + Rig.Obligation("a", "note(1)", name: "other"));
        var observers = rig.Engine.Keeper.Authorizer.Observers;
        Assert.True(observers.Any);

        await rig.Engine.Administrator.DisableAsync("/duty");

        Assert.False(observers.Any);
    }

    private sealed record Seat(int Row, string Letter);
}
