using System.Text;
using Microsoft.Extensions.Time.Testing;
using Ponder.Cli.Comparing;
using Ponder.Domains;

namespace Ponder.Cli.Tests.Comparing;

/// <summary>Holds the comparison against the engine, which is asked every request under both of two random versions.</summary>
public sealed class DiffPropertyTests
{
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("PONDER_ANALYSIS_SEEDS"), out var seeds) ? seeds : 100;
    private static readonly string[] Subjects = ["/a", "/a/x", "/b", "/a + /b", "/a - /b", "/a ^ /b", "/", "<User> /b", "<User> {\"1\", \"9\"}", "/a->select(u | u.level > 1)", "/empty"];
    private static readonly string[] Targets = ["/d", "/d/e", "/d - /d/e", "/", "/d->select(x | x.owner = s.id)"];
    private static readonly string[] Actions = ["read(n)", "edit(n)", "read(n), edit(n)"];

    private static readonly string[] Conditions =
    [
        "true", "true", "n < 2", "n >= 2", "n = null", "n <> 1", "n < s.level", "s.level = 2", "t.owner = s.id", "s in /b", "n in Set{1, 3}",
        "time.between(\"2200\", \"0600\")", "time.after(\"1200\")", "(n + 1 > 2 xor s.level = 1)",
        "n + 1 > 3", "n + 1 = null", "s.id < \"3\"", "s.id <> t.owner", "n = s.id", "Set{1, 2}->excludes(n)", "(if s.level = 2 then n > 1 else n < 1 endif)",
    ];

    private static readonly ObjectDirectory Directory = DomainsFile.Read("domains.json", Encoding.UTF8.GetBytes("""
        { "domains": { "/empty": { "in": ["/b"] } }, "objects": {
          "User:1": { "in": ["/a"], "attributes": { "level": 1 } }, "User:2": { "in": ["/a/x"], "attributes": { "level": 2 } }, "User:3": { "in": ["/a"] },
          "User:4": { "in": ["/a"] }, "Bot:1": { "in": ["/b"] }, "Doc:1": { "in": ["/d"], "attributes": { "owner": "3" } }, "Doc:2": { "in": ["/d/e"] } } }
        """));

    private static readonly object[] Askers =
    [
        .. "User:1 User:2 User:3 User:4 Bot:1".Split(' ').Select(name => (object)ObjectRef.Parse(name)),
        new PonderObject("User", "9").In("/a/x").In("/b").With("level", 3), new PonderObject("Bot", "3").In("/empty").With("level", "high"), new PonderObject("User", "8"),
    ];

    private static readonly object[] Things = [ObjectRef.Parse("Doc:1"), ObjectRef.Parse("Doc:2"), new PonderObject("Doc", "7").In("/d/e").With("owner", "9")];
    private static readonly object[] Arguments = [null, new { n = 0 }, new { n = 1 }, new { n = 2 }, new { n = 3 }, new { n = "text" }];

    [Fact]
    public void Every_request_that_the_engine_decides_otherwise_is_reported_and_nothing_is_called_certain_that_is_not()
    {
        var differences = 0;
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new Random(seed);
            List<string> before = [.. Enumerable.Range(0, 3).Select(i => Policy(random, i))];
            var after = before.Select((policy, i) => random.Next(4) switch { 0 => Policy(random, i), 1 => Reworded(random, policy), _ => policy }).ToList();
            differences += Compare(string.Join('\n', before), string.Join('\n', after));
        }

        Assert.NotEqual(0, differences);
    }

    [Fact]
    public void An_integer_that_is_compared_with_an_id_and_with_numbers_is_found()
    {
        const string Permit = "inst auth+ p { subject s = /a; target /d; action read(n); when n <> s.id";
        Assert.NotEqual(0, Compare(Permit + " and n > 0.5; }", Permit + " and n > -0.5; }"));
    }

    // So many policies on one action are too much for the solver's quick search.
    [Fact]
    public void The_same_holds_among_many_policies()
    {
        var differences = 0;
        for (var seed = 0; seed < Seeds / 20; seed++)
        {
            var random = new Random(seed);
            var others = string.Concat(Enumerable.Range(10, 70).Select(i => $"{Policy(random, i)[..^3].Replace("; when ", "; when (", StringComparison.Ordinal)}) and n <> null and n = {i % 40}; }}\n"));
            differences += Compare(others + Policy(random, 0) + Policy(random, 1), others + Policy(random, 0));
        }

        Assert.NotEqual(0, differences);
    }

    private static int Compare(string before, string after)
    {
        var clock = new FakeTimeProvider(new(2026, 6, 1, 3, 0, 0, TimeSpan.Zero));
        using PonderEngine old = Start(before, clock), @new = Start(after, clock);
        var findings = new AccessComparison(old.Keeper.Snapshot, @new.Keeper.Snapshot).Run(new(new(TextWriter.Null), new(TextWriter.Null)))
            .FindAll(finding => finding.Cause.Kind == WideningKind.Permit);
        var differences = 0;
        for (var turn = 0; turn < 4; turn++, clock.Advance(TimeSpan.FromHours(6.5)))
        {
            foreach (var (subject, action, target, arguments) in from s in Askers from a in (string[])["read", "edit"] from t in Things from n in Arguments select (s, a, t, n))
            {
                var (was, now) = (old.Authorizer.Check(subject, action, target, arguments).IsPermitted, @new.Authorizer.Check(subject, action, target, arguments).IsPermitted);
                var isStored = subject is ObjectRef && target is ObjectRef;
                var found = findings.FindAll(finding => finding.Actions.Contains(action)
                    && (!isStored || (finding.Subjects.Objects.Contains((ObjectRef)subject) && finding.Targets.Objects.Contains((ObjectRef)target))));
                var isMissed = was != now && !found.Exists(finding => finding.Cause.IsGain == now);
                var isOverstated = isStored && found.Exists(finding => finding.Cause.Condition is null && (was == now || finding.Cause.IsGain != now));
                if (isMissed || isOverstated)
                {
                    Assert.Fail($"{subject} {action} {target} {arguments} at {clock.GetUtcNow():t}: {was}, then {now}.\n{before}\n---\n{after}");
                }

                differences += was != now ? 1 : 0;
            }
        }

        return differences;
    }

    private static PonderEngine Start(string policies, TimeProvider clock)
    {
        var builder = new PonderBuilder().AddPolicyText(policies).Configure(options => options.TimeProvider = clock);
        builder.Recipe.Directories.Add(("domains.json", _ => Directory));
        return builder.Build();
    }

    private static string Policy(Random random, int number) =>
        $"inst {(number == 0 ? "auth+" : Pick(random, ["auth+", "auth+", "auth-", "refrain"]))} p{number} {{ subject s = {Pick(random, Subjects)}; target t = {Pick(random, Targets)};"
        + $" action {Pick(random, Actions)}; when {Pick(random, Conditions)} {Pick(random, ["and", "or", "implies", "or not"])} ({Pick(random, Conditions)}); }}";

    private static string Reworded(Random random, string policy) => $"{policy[..^3]} {Pick(random, ["and", "or"])} {Pick(random, Conditions)}; }}";

    private static string Pick(Random random, string[] choices) => choices[random.Next(choices.Length)];
}
