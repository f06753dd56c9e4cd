using Microsoft.Extensions.Time.Testing;
using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Decisions;

public class ExpressionTests
{
    private const string Domains = """
        {
          "objects": {
            "Pilot:kim": { "in": ["/crew/pilots"], "attributes": {
              "hours": 1200, "base": "OSL", "types": ["A320", "B737"], "none": [], "gaps": [1, null], "nothing": null, "rested": true,
              "licence": { "expires": "2026-12-31" }, "mentor": { "$ref": "Pilot:lea" }, "lost": { "$ref": "Pilot:gone" },
              "legs": [{ "km": 300, "stops": ["a"] }, { "km": 450.5, "stops": ["b", "a"] }], "from": "0900", "big": 79228162514264337593543950335 } },
            "Pilot:lea": { "in": ["/crew/captains"], "attributes": { "base": "OSL" } },
            "Plane:7": { "in": ["/fleet"], "attributes": { "captain": { "$ref": "Pilot:kim" }, "crew": [{ "$ref": "Pilot:kim" }], "id": "other" } }
          }
        }
        """;

    /// <summary>True, false, or null for unknown: an auth+ permits only on true, and an auth- stands aside only on false.</summary>
    internal static bool? Evaluate(string condition, Func<IAuthorizer, string, Decision> check, string domains = null, Action<PonderBuilder> configure = null)
    {
        using var engine = Of(
            $$"""
            inst auth+ ifTrue { subject s = /; target t = /; action isTrue(n); when {{condition}}; }
            inst auth- unlessFalse { subject s = /; target t = /; action isFalse(n); when {{condition}}; }
            inst auth+ otherwise { subject /; target /; action isFalse; }
            """,
            domains,
            configure,
            new FakeTimeProvider(Start));
        var (isTrue, isFalse) = (check(engine.Authorizer, "isTrue").IsPermitted, check(engine.Authorizer, "isFalse").IsPermitted);
        Assert.False(isTrue && isFalse);
        return isTrue ? true : isFalse ? false : null;
    }

    [Theory]
    [InlineData("s.hours > 1000 and s.base = \"OSL\"", true)]
    [InlineData("s.hours >= 1200.00 and s.hours <= 1200", true)]
    [InlineData("s.hours < 1200", false)]
    [InlineData("s.hours > s.legs->select(l | l.km > 400)->size()", true)]
    [InlineData("s.rested = s.legs->exists(l | l.km < s.legs->collect(m | m.km)->sum())", true)]
    [InlineData("s.rested and (if s.legs->exists(l | l.km > 400) then s.hours > 1 else false endif)", true)]
    [InlineData("s.base = \"osl\"", false)]
    [InlineData("s.base < \"P\"", true)]
    [InlineData("s.HOURS = s.ho_urs", true)]
    [InlineData("s.rested", true)]
    [InlineData("s.hours", null)]
    [InlineData("s.base = s.hours", null)]
    [InlineData("s.base <> s.hours", null)]
    [InlineData("s.absent = 1", null)]
    [InlineData("not (s.absent = 1)", null)]
    [InlineData("s.absent = 1 and s.hours = 0", false)]
    [InlineData("s.absent = 1 or s.rested", true)]
    [InlineData("s.absent = 1 xor s.rested", null)]
    [InlineData("s.rested xor s.hours = 0", true)]
    [InlineData("s.hours = 0 implies s.absent = 1", true)]
    [InlineData("s.absent = 1 implies s.rested", true)]
    [InlineData("s.rested implies s.absent = 1", null)]
    [InlineData("s.absent = null and s.nothing = null and s.absent.deeper = null", true)]
    [InlineData("s.absent = s.nothing", null)]
    [InlineData("s.hours <> null", true)]
    [InlineData("s.hours / 0 = null", null)]
    [InlineData("s.hours.deeper = null", null)]
    [InlineData("n / 2 = 3.5 and n mod 4 = 3 and -n * 2 + 1 = -13", true)]
    [InlineData("n mod 0 = 0", null)]
    [InlineData("s.big + n > 0", null)]
    [InlineData("n * 0.1 + 0.2 = 0.9", true)]
    [InlineData("(if s.rested then n else s.absent endif) = 7", true)]
    [InlineData("(if s.absent then 1 else 1 endif) = 1", null)]
    [InlineData("s.base + \"-\" + s.id = \"OSL-kim\"", true)]
    [InlineData("s.base.startsWith(\"O\") and s.base.endsWith(\"SL\") and s.base.contains(\"S\")", true)]
    [InlineData("s.base.toLower() = \"osl\" and s.id.toUpper() = \"KIM\"", true)]
    [InlineData("s.base.substring(2, 3) = \"SL\" and s.base.size() = 3", true)]
    [InlineData("s.base.substring(2, 4) = \"SL\"", null)]
    [InlineData("s.base.substring(0, 1) = \"O\"", null)]
    [InlineData("context.face.size() = 2 and context.face.substring(2, 2) = \"!\"", true)]
    [InlineData("\"A320\" in s.types and s.types->excludes(\"A380\")", true)]
    [InlineData("s.types->includesAll(Set{\"A320\", \"A380\"})", false)]
    [InlineData("s.types->excludesAll(Set{\"A350\", \"A380\"})", true)]
    [InlineData("s.types->excludesAll(Set{\"A350\", \"A320\"})", false)]
    [InlineData("s.types = Set{\"B737\", \"A320\"}", true)]
    [InlineData("s.types->union(Set{\"A320\", s.base})->size = 3", true)]
    [InlineData("s.types->intersection(Set{\"A320\", \"A380\"})->size = 1", true)]
    [InlineData("s.none->isEmpty and s.types->notEmpty", true)]
    [InlineData("s.absent->isEmpty", null)]
    [InlineData("s.absent in s.none", null)]
    [InlineData("1 in s.gaps", true)]
    [InlineData("2 in s.gaps", null)]
    [InlineData("n in Set{7, s.absent}", null)]
    [InlineData("s.legs->collect(l | l.km)->sum = 750.5", true)]
    [InlineData("s.legs->collect(l | l.stops)->size = 3", true)]
    [InlineData("s.legs->collect(l | l.absent)->size = 2", null)]
    [InlineData("s.gaps->sum = 1", null)]
    [InlineData("s.legs->exists(l | l.km > 400 and l.stops->exists(x | x = \"b\"))", true)]
    [InlineData("s.legs->forAll(l | l.km > 400)", false)]
    [InlineData("s.none->forAll(x | x = 1) and not s.none->exists(x | x = 1)", true)]
    [InlineData("s.gaps->exists(x | x = 1)", true)]
    [InlineData("s.gaps->forAll(x | x = 1)", null)]
    [InlineData("s.gaps->forAll(x | x = 2)", false)]
    [InlineData("s.legs->reject(l | l.km > 400)->size = 1", true)]
    [InlineData("s.gaps->select(x | x = 1)->notEmpty", null)]
    [InlineData("t.captain = s and s in t.crew and s.mentor <> s", true)]
    [InlineData("s.mentor.base = s.base and s.mentor.id = \"lea\"", true)]
    [InlineData("s.lost.base = null and s.lost.id = \"gone\"", true)]
    [InlineData("s.mentor in /crew/captains and not (s in /crew/captains)", true)]
    [InlineData("s.absent in /crew", null)]
    [InlineData("s.base in /", null)]
    [InlineData("s.oclIsKindOf(Pilot) and not t.oclIsKindOf(Pilot)", true)]
    [InlineData("t.id = \"7\"", true)]
    [InlineData("t.id = n", true)]
    [InlineData("t.id = s.hours", null)]
    [InlineData("context.mfa and context.absent = null", true)]
    [InlineData("time.between(\"1200\", \"1300\") and time.after(\"12:00\")", true)]
    [InlineData("time.between(\"1100\", \"1200\") or time.before(\"12:00:00\")", false)]
    [InlineData("time.between(\"2200\", \"1201\") and time.after(s.from)", true)]
    [InlineData("time.after(s.base)", null)]
    [InlineData("time.dayOfWeek() = \"monday\" and time.date() < date(s.licence.expires)", true)]
    [InlineData("time.now() - \"2h\" = instant(\"2026-06-01T12:00:00+02:00\")", true)]
    [InlineData("date(s.base) > time.date()", null)]
    public void A_condition_has_its_value(string condition, bool? expected) => Assert.Equal(expected, Evaluate(
        condition,
        (authorizer, action) => authorizer.Check(Ref("Pilot:kim"), action, Ref("Plane:7"), new { n = 7 }, new { Mfa = true, Face = "😀!" }),
        Domains));

    [Fact]
    public void Time_is_read_in_the_configured_zone() => Assert.True(Evaluate(
        "time.between(\"0000\", \"0001\") and time.dayOfWeek() = \"tuesday\" and time.date() = date(\"2026-06-02\")",
        (authorizer, action) => authorizer.Check(Ref("A:1"), action, Ref("B:1")),
        configure: builder => builder.Configure(options => options.TimeZone = TimeZoneInfo.CreateCustomTimeZone("East", TimeSpan.FromHours(12), null, null))));

    [Fact]
    public void The_clock_is_read_once_for_a_request_and_only_if_needed()
    {
        var time = new FakeTimeProvider(Start) { AutoAdvanceAmount = TimeSpan.FromSeconds(1) };
        using var engine = Of(
            """
            inst auth+ timed { subject /; target /; action timed; when time.now() = time.now(); }
            inst auth+ plain { subject /; target /; action plain; when subject.id = "1"; }
            """,
            time: time);
        var before = time.GetUtcNow();

        Assert.True(engine.Permits("A:1 timed B:1") && engine.Permits("A:1 plain B:1"));
        Assert.Equal(before.AddSeconds(2), time.GetUtcNow());
    }

    [Theory]
    [InlineData("isEven(n + 1)", true)]
    [InlineData("isEven(n)", false)]
    [InlineData("isEven(n / 2)", null)]
    [InlineData("isEven(s.absent)", null)]
    [InlineData("fails(s.id) = null", null)]
    [InlineData("\"1\" in twice(s.id)", true)]
    public void A_host_function_gets_typed_arguments(string condition, bool? expected) => Assert.Equal(expected, Evaluate(
        condition,
        (authorizer, action) => authorizer.Check(Ref("A:1"), action, Ref("B:1"), new Dictionary<string, object> { ["N"] = 7 }),
        configure: builder => builder
            .AddFunction("isEven", (int number) => number % 2 == 0)
            .AddFunction("twice", (string text) => new[] { text, text })
            .AddFunction("fails", string (string text) => throw new FormatException(text))));

    [Fact]
    public void An_argument_given_under_two_spellings_is_unknown() => Assert.Null(Evaluate(
        "n < 10", (authorizer, action) => authorizer.Check(Ref("A:1"), action, Ref("B:1"), new Dictionary<string, int> { ["n"] = 1, ["N"] = 99 })));

    [Fact]
    public void The_largest_expressions_run_on_a_small_stack()
    {
        var wide = string.Join(" and ", Enumerable.Range(0, 40).Select(_ => "(" + string.Join(" or ", Enumerable.Range(0, 60).Select(i => $"n + {i} = 66")) + ")"));
        var deep = string.Join(" + ", Enumerable.Repeat("n", 450)) + " = 3150";
        var set = $"Set{{1, 7}}->exists(x | x in Set{{{string.Join(", ", Enumerable.Range(0, 3000).Select(i => $"n + x * {i}"))}}})";
        var many = $"set many = {string.Join(" + ", Enumerable.Range(0, 100).Select(i => $"(/)->select(x | x.id = \"{i}\")"))};";
        bool?[] results = [];
        var thread = new Thread(
            () => results = [.. new[] { wide, deep, set, "(if n = 7 then s else t endif) in many" }.Select(condition => Evaluate(
                condition, (authorizer, action) => authorizer.Check(Ref("A:1"), action, Ref("B:1"), new { n = 7 }), configure: builder => builder.AddPolicyText(many, "many.pdr")))],
            maxStackSize: 1 << 20);

        thread.Start();
        thread.Join();

        Assert.Equal([true, true, true, true], results);
    }
}
