using Ponder.Model;

namespace Ponder.Tests.Binding;

public sealed class ObligationBindingTests
{
    [Theory]
    [InlineData("""Man_Overboard(who, _, "port", -1)""", """manoverboard($0, _, "port", -1)""")]
    [InlineData("a(x) -> b(y, X) && c | d", "Either(Both(Then(a($0), b($1, $0)), c()), d())")]
    [InlineData("""times * a(x) + pause within "1h" unless b(x)""", "Unless(Within(Delay(3*a($0), 00:05:00), 01:00:00), b($0))")]
    [InlineData("a(boat) -> moored(boat)", "Then(a($0), [Then(enter($0, $1), tie($1)) shows 0])")]
    [InlineData("moored(_)", "[Then(enter($0, $1), tie($1)) shows ]")]
    [InlineData("""moored("Tern")""", """[Then(enter("Tern", $0), tie($0)) shows ]""")]
    [InlineData("timer.every(pause)", "Every(00:05:00)")]
    [InlineData("""timer.at("06:30:15")""", "15 30 6 * * *")]
    [InlineData("""timer.day("sunday")""", "0 0 0 * * 0")]
    [InlineData("""timer.cron(" 5  4 * * 1-5")""", "0 5 4 * * 1-5")]
    [InlineData("""timer.cron("@daily")""", "0 0 0 * * *")]
    public void An_event_binds_to(string on, string expected) =>
        Assert.Equal(expected, BoundText.Of(Bind($"on {on}; do log();").Trigger));

    [Theory]
    [InlineData("e", "leak(boat)", "leak($0)")]
    [InlineData("e(boat)", "leak", "leak($0)")]
    [InlineData("a(x) -> e(boat)", "2 * leak(hull, depth)", "Then(a($0), [2*leak($1, $2) shows 1])")]
    public void An_event_can_be_passed_to_a_type(string on, string argument, string expected) =>
        Assert.Equal(expected, BoundText.Of(Loaded.Policy<ObligationPolicy>($"type oblig T(event e) {{ on {on}; subject /a; do log(boat); }} inst oblig p = T({argument});").Trigger));

    [Theory]
    [InlineData("t.Pump(boat) -> s.log(t) || ring()", "Sequence(Target.Pump($0), Parallel(log(Target), ring()))", "Pump log ring")]
    [InlineData("t.sound(Depth) -> log(depth + 1)", "Sequence(Target.sound(out $1), log(Add($1, 1)))", "sound log")]
    [InlineData("(a(x) || b(y)) -> c(x, y)", "Sequence(Parallel(a(out $1), b(out $2)), c($1, $2))", "a b c")]
    [InlineData("page(/crew, times)", "page(Scope(/crew), 3)", "page")]
    [InlineData("/scripts/bail(boat)", "/scripts/bail($0)", "run pump row")]
    public void An_activity_binds_to(string activity, string expected, string actions)
    {
        var policy = Bind($"on leak(boat); target t = /boats ^ {{boat}}; do {activity};");

        Assert.Equal(expected, BoundText.Of(policy.Body));
        Assert.Equal(actions.Split(' '), policy.Actions);
    }

    [Fact]
    public void A_script_has_a_frame_of_its_own()
    {
        var script = Loaded.Valid("inst group aid { script sound(boat) { if (boat = \"a\") { lead(depth); } else { echo(depth); } log(depth); } }").Scripts["/aid/sound"];

        Assert.Equal("Sequence(If(Equal($0, \"a\"), Sequence(lead(out $1)), Sequence(echo(out $1))), log($1))", BoundText.Of(script.Body));
        Assert.Equal(2, script.FrameSize);
    }

    private static ObligationPolicy Bind(string elements) => Loaded.Policy<ObligationPolicy>($$"""
        int times = 3; string pause = "5m";
        event moored(b) = enter(b, berth) -> tie(berth);
        script /scripts/bail(hull) { pump(hull); row(); }
        inst oblig p { subject s = /crew; {{elements}} }
        """);
}
