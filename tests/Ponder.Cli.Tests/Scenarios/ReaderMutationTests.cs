using System.Runtime.ExceptionServices;
using System.Text;
using Ponder.Domains;
using Ponder.Testing;
using Ponder.Tests.Syntax;

namespace Ponder.Cli.Tests.Scenarios;

/// <summary>Seeded damage to a domains file and a scenario.</summary>
public sealed class ReaderMutationTests
{
    private const string Domains = """
        { "domains": { "/staff": { "in": ["/members"] }, "/members/é": { "in": ["/a", "/staff"] } }, // note
          "objects": { "User:ida": { "in": ["/staff"], "attributes": { "n": -1.5e2, "tags": ["x", null, true], "boss": { "$ref": "User:max" }, "r": { "k": {} } } },
                       "User:max": { "in": ["/members"] }, "Book:1": { "in": ["/books", "/doors"] }, } }
        """;

    private const string Steps = $$"""
        { "timeZone": "Europe/London", "start": "2026-03-02T12:00:00Z", "domains": {{Domains}}, "steps": [
          { "check": "borrow", "subject": { "object": "User:x", "in": ["/members"], "attributes": { "a": 1 } }, "target": "Book:1", "args": { "days": 30 },
            "context": { "onSite": true }, "returns": [1], "out": { "o": 2 }, "expect": { "decision": "permit", "args": { "days": 21 }, "result": [1], "actions": [] } },
          { "targets": "browse", "subject": "User:ida", "expect": { "objects": ["Book:1"] } }, { "subjects": "browse", "target": "Book:1" },
          { "raise": "e", "args": [1, "a"], "failing": ["log"] }, { "at": "2026-03-02T13:00+01:00" },
          { "delegate": "/helpOut", "grantor": "User:ida", "grantee": "User:max", "as": "g", "actions": ["lookUp"], "only": ["User:ida"] }, { "revoke": "g", "by": "User:ida" },
          { "add": "/a", "to": "/b" }, { "remove": "User:max", "from": "/members" }, { "disable": "/rare" }, { "enable": "/x", "expect": { "error": "x" } } ] }
        """;

    private static readonly string[] Fragments =
    [
        .. """{ } [ ] , : " \ // /* null true 0 -0 1e400 1e-400 "" "/" "//" "/staff" "/members/é" ":" "Policy:/" "/\"a/b\"" "Domain:/a//b" "\ud800" "\u0000" {} [] [[]] [{}] {"$ref":1} é""".Split(' '),
        "\"in\"", "\"expect\"", "\"check\"", "\"add\"", "\"args\"", "\"error\"", "\"actions\"", "\"objects\"", "\"0001-01-01T00:00+14:00\"", "\"9000-12-31T23:59:59Z\"", "\r", "\n", new('[', 70),
    ];

    [Fact]
    public async Task A_damaged_domains_file_is_read_or_gives_a_diagnostic()
    {
        Assert.Equal(3, DomainsFile.Read("d.json", Encoding.UTF8.GetBytes(Domains)).Objects.Count);
        await Fuzzing.RunAsync(10_000, seed => Damage(Domains, seed), bytes => AssertOrderly(Record.Exception(() => DomainsFile.Read("d.json", bytes))), Encoding.UTF8.GetString);
    }

    [Fact]
    public async Task A_damaged_scenario_runs_or_gives_a_diagnostic()
    {
        Assert.True((await RunAsync(Encoding.UTF8.GetBytes(Steps))).Passed);

        // Those that are still scenarios start an engine, which takes far longer than reading.
        await Fuzzing.RunAsync(
            1_000, seed => Damage(Steps, seed), async bytes => AssertOrderly(await Record.ExceptionAsync(async () => (await RunAsync(bytes)).ToString())), Encoding.UTF8.GetString);

        static Task<ScenarioResult> RunAsync(byte[] bytes) =>
            ScenarioTest.RunAsync(ScenarioReader.Read("s.json", bytes, AppContext.BaseDirectory), builder => builder.AddPolicyText(Library.Policies), TestContext.Current.CancellationToken);
    }

    private static void AssertOrderly(Exception error)
    {
        if (error is not (null or PolicyException or ScenarioException))
        {
            ExceptionDispatchInfo.Throw(error);
        }

        Assert.All((error as PolicyException)?.Diagnostics ?? [], diagnostic => Assert.Matches(@"^[^\n]+\(\d+,\d+\): (error|warning) PDR[^\n]+$", diagnostic.ToString()));
    }

    private static byte[] Damage(string text, int seed)
    {
        var random = new Random(seed);
        for (var edits = random.Next(1, 3); edits > 0; edits--)
        {
            var at = random.Next(text.Length);
            var fragment = Fragments[random.Next(Fragments.Length)];

            // Swapping one string for another value keeps the JSON whole, and so reaches what lies behind the syntax.
            var quotes = text.Index().Where(each => each.Item == '"').Select(each => each.Index).Chunk(2).Where(pair => pair.Length == 2).ToList();
            var (word, other) = (quotes[random.Next(quotes.Count)], quotes[random.Next(quotes.Count)]);
            text = random.Next(6) switch
            {
                0 => text.Remove(at, Math.Min(random.Next(1, 12), text.Length - at)),
                1 => text.Insert(at, fragment),
                2 or 3 => text[..word[0]] + fragment + text[(word[1] + 1)..],
                _ => text[..word[0]] + text[other[0]..(other[1] + 1)] + text[(word[1] + 1)..],
            };
        }

        var bytes = (random.Next(10) == 0 ? Encoding.Unicode : Encoding.UTF8).GetBytes(text);
        switch (random.Next(12))
        {
            case 0:
                return bytes[..random.Next(bytes.Length)];
            case 1:
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
                break;
        }

        return bytes;
    }
}
