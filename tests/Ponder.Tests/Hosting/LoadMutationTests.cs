using System.Text.RegularExpressions;
using Ponder.Tests.Syntax;

namespace Ponder.Tests.Hosting;

/// <summary>Seeded damage to valid policies, taken through parsing, binding, compiling, the meta-policies and some decisions.</summary>
public sealed partial class LoadMutationTests
{
    private const string Domains = """
        { "domains": { "/crew/mates": { "in": ["/deck"] }, "/guests": {} },
          "objects": { "User:kim": { "in": ["/crew/mates"], "attributes": { "rank": 3, "ill": false, "tags": ["a"], "boss": { "$ref": "User:lee" } } },
                       "User:lee": { "in": ["/crew"], "attributes": { "rank": "high", "name": "Lee" } }, "Post:aft": { "in": ["/posts", "/fleet"] } } }
        """;

    // Each loads alone, so that small damage gets past the binder too.
    private static readonly string[] Samples =
    [
        """
        int cap = 2 * (3 + 4); real rate = 7 / 2; string port = "Oslo" + "!"; boolean calm = not false; set hands = <User> /deck + {"kim"} - /guests; set marks = Set{"a", "b"};
        constraint fit(x, int n) = not x.ill and x.tags->exists(m | m in marks) implies if n > 0 then -n else rate endif <= cap mod 5;
        inst auth+ sail { subject s = hands; target t = /fleet; action turn(angle), halt; when fit(s, angle) or calm xor t.port = port; }
        """,
        """
        inst auth+ /ship/steer {
            subject s = /crew->select(c | c.rank > 2); target <Ship> t = /fleet ^ /;
            action turn(angle, log) if (s.rank < 4) { in angle = 5; out log = null } { result = result->select(r | r.tons > angle); result->each(r | r.tons = 0); }, halt(/ship/steer);
            when s in /deck + /guests or time.between("0800", "1200") and t.tons * 2 >= context.tide
        }
        inst deleg+ (/ship/steer) relief { grantee /crew; action turn; when grantee <> subject; valid time.duration(4); hops 2 } deleg- (/ship/steer) never { grantee /guests; target /fleet }
        """,
        """
        event storm(z) = 2 * gust(z, _) -> wave(z) + "5m" && timer.at("0600") within "1h" unless clear(z);
        script /scripts/muster(who) { call(who); if (who = null) { a() -> b() } else { c() || d(); } }
        inst oblig wake { on storm(zone) | bell(zone, 1); subject s = /crew; target t = /posts; do (t.ring(zone) -> s.log(1)) || /scripts/muster(zone); catch retry(); when s.rank > 1 }
        inst oblig noon { on timer.cron("0 12 * * 1-5") | timer.every("5m") | timer.day("monday"); subject /crew; do log(time.now() - "2h", /posts) }
        """,
        """
        type role Sailor(set posts, action acts) { inst auth+ stand { target posts; action acts; } inst refrain rest { target /; action halt; when subject.ill } }
        type role Watch(set places, int least) extends Sailor(places, {look, turn}) { inst auth- tired { target places; action *; when subject.rank < least } }
        type rel Shift(Sailor first, Sailor second) { inst auth+ relieve { subject first; target second; action turn; } }
        type auth- Keep(subject s, target <Post> t, string id) { action look; when s.id = id }
        inst mstruct ship { inst role night = Watch(/posts, 2) @ /crew/mates; role day = Sailor(/fleet, turn) @ /deck; rel swap = Shift(night, day); auth- keep = Keep(/guests, /posts, "kim"); }
        """,
        """
        inst group common { int most = 3; constraint named(x) = x.name.toLower().startsWith("l") and x.name.substring(1, 2).size() < most; }
        inst group galley {
            import /common;
            inst auth+ cook { subject /crew; target /; action look { result.tons = most; }; when named(subject.boss) and time.date() < date("2040-01-31") and time.dayOfWeek() <> "sunday"; }
            inst auth- spoil { subject /guests; target <Policy> /galley; action disable; when time.now() > instant("2020-01-31T09:00:00Z") + "7d" or target.oclIsKindOf(Ship); }
            inst meta apart raises clash(z) {
                [z] = self.authorisations->select(a, b | a.kind <> b.kind and a.subject->intersection(b.subject)->notEmpty and a.action->exists(x | x.name = "look" and x.parameter->isEmpty));
                z->notEmpty or self.roles->collect(r | r.policies)->size > most;
            }
        }
        inst auth+ tally { subject /; target t = <Ship> /; action turn; when t.holds->collect(h | h + 1)->union(Set{1})->reject(h | h = 2)->sum > 0 and t.holds->forAll(a, b | a <= b); }
        """,
    ];

    private static readonly string[] Words =
    [
        .. Samples.SelectMany(sample => Word().Matches(sample)).Select(word => word.Value).Distinct(),
        "0", "79228162514264337593543950335", "0.0000000000000000000000000001", "2147483648", "\"\"", "\"0s\"", "\"99999999d\"", "\"9999-12-31\"", "\"9999-12-31T23:59:59Z\"", "this",
    ];

    [Fact]
    public void The_samples_load() => Assert.All(Samples, sample => Use(sample).Dispose());

    [Fact]
    public async Task Damaged_policies_load_and_decide_or_give_diagnostics()
    {
        var loaded = 0;
        await Fuzzing.RunAsync(1_000, Damage, text =>
        {
            try
            {
                Use(text).Dispose();
                loaded++;
            }
            catch (PolicyException refusal)
            {
                Assert.Contains(refusal.Diagnostics, diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
                Assert.All(refusal.Diagnostics, diagnostic => Assert.NotEmpty(diagnostic.Render()));
            }
        }, text => text);

        TestContext.Current.TestOutputHelper.WriteLine($"{loaded} of them loaded");
        Assert.True(loaded > 50, $"Only {loaded} loaded.");
    }

    private static PonderEngine Use(string text)
    {
        var engine = TestEngine.Of(text, Domains, builder =>
        {
            builder.Describe<Ship>(ship => ship.Id, "/fleet");
            builder.Recipe.IgnoresMissingHandlers = true;
        });
        var (kim, ship) = (TestEngine.Ref("User:kim"), new Ship(1, 40, "Oslo", [1, 2]));
        foreach (var action in engine.Authorizer.ListActions(kim, ship).Union(["turn", "look"]))
        {
            var decision = engine.Authorizer.Check(kim, action, ship, new { angle = 9 }, new { tide = 1 });
            Assert.Equal(decision.Outcome, engine.Authorizer.Explain(kim, action, ship, new { angle = 9 }, new { tide = 1 }).Decision.Outcome);
        }

        return engine;
    }

    private static string Damage(int seed)
    {
        var random = new Random(seed);
        if (random.Next(8) == 0)
        {
            return Mutations.Damage(Samples[random.Next(Samples.Length)], random);
        }

        var text = Samples[random.Next(Samples.Length)] + (random.Next(4) == 0 ? Samples[random.Next(Samples.Length)] : "");
        for (var edits = random.Next(3) == 0 ? random.Next(2, 5) : 1; edits > 0; edits--)
        {
            var words = Word().Matches(text);
            var at = random.Next(words.Count);
            var (word, other) = (words[at], words[random.Next(words.Count)]);
            var end = words[Math.Min(at + random.Next(6), words.Count - 1)];
            var (before, after) = (text[..word.Index], text[(word.Index + word.Length)..]);
            var alike = Array.FindAll(Words, each => KindOf(each) == KindOf(word.Value));
            text = random.Next(8) switch
            {
                0 => before + text[(end.Index + end.Length)..],
                1 => text.Insert(other.Index, text[word.Index..(end.Index + end.Length)] + " "),
                2 or 3 => $"{before} {other.Value} {after}",
                4 => $"{before} {Words[random.Next(Words.Length)]} {after}",
                _ => before + (alike.Length == 0 ? "" : alike[random.Next(alike.Length)]) + after,
            };
        }

        return text;
    }

    private static char KindOf(string word) => word[0] switch
    {
        '"' or '/' => word[0],
        _ when char.IsDigit(word[0]) => '0',
        _ => char.IsLetter(word[0]) ? 'a' : '+',
    };

    [GeneratedRegex("""
        "[^"]*"|(/\w+)+|\d[\d.]*|(auth|deleg)[+-]|\w+|->|<>|<=|>=|&&|\|\||\S
        """)]
    private static partial Regex Word();

    private sealed record Ship(int Id, decimal Tons, string Port, int[] Holds);
}
