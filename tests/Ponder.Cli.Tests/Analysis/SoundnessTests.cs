using Ponder.Cli.Analysis;
using Ponder.Cli.Shell;
using Ponder.Cli.Solving;
using Ponder.Decisions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Tests.Analysis;

/// <summary>Holds the analysis against the engine, which is asked about every pair of parties under many arguments and times.</summary>
public sealed class SoundnessTests : IDisposable
{
    private static readonly int Seeds = int.TryParse(Environment.GetEnvironmentVariable("PONDER_ANALYSIS_SEEDS"), out var seeds) ? seeds : 60;
    private static readonly object[] Values = [null, 0m, 1m, 1.5m, 2m, 3m, 4m, "a"];

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task Brute_force_finds_nothing_that_the_analysis_missed_or_claimed_wrongly()
    {
        HashSet<FindingKind> confirmed = [];
        for (var seed = 0; seed < Seeds; seed++)
        {
            var random = new RandomPolicies(seed);
            var text = string.Join('\n', random.Policies());
            await using var engine = Engines.Load(_workspace.Write("p.pdr", text), _workspace.Write("d.json", RandomPolicies.Domains));
            var snapshot = engine.Keeper.Snapshot;
            var findings = Analyzer.Run(new(snapshot), listsAll: true);
            var context = $"seed {seed}\n{text}\n{string.Join('\n', findings.Select(finding => finding.Message))}\n";
            foreach (var (request, isExpected) in Requests(random))
            {
                var applied = Applied(snapshot, request);
                foreach (var conflict in isExpected ? Conflicts(snapshot, request, applied) : [])
                {
                    Assert.True(findings.Exists(finding => Key(finding) == conflict), $"{context}missed {conflict}: {FindingText.Of(request)}");
                }

                foreach (var finding in findings.Where(finding => applied.Contains(finding.Policy) && !Survives(finding, applied)))
                {
                    Assert.Fail($"{context}wrong '{finding.Message}': {FindingText.Of(request)}");
                }
            }

            foreach (var finding in findings.Where(finding => finding.Witness is not null))
            {
                var witness = finding.Witness;
                Assert.True(Conflicts(snapshot, witness, Applied(snapshot, witness)).Contains(Key(finding)), $"{context}does not reproduce: {FindingText.Of(witness)}");
            }

            confirmed.UnionWith(findings.Where(finding => finding.IsCertain).Select(finding => finding.Kind));
        }

        Assert.Equal([FindingKind.DelegationWider], FindingKind.All.Except(confirmed));
    }

    private static (string, Policy, Policy) Key(Finding finding) => (finding.Kind.Id, finding.Policy, finding.Related is [var first, ..] ? first : null);

    // What a proof says of a request to which its policy applies.
    private static bool Survives(Finding finding, List<Policy> applied) =>
        !(finding.IsProved || (finding.Kind == FindingKind.Overridden && finding.IsWhole == true)) || finding.Related.Any(applied.Contains);

    private static List<Policy> Applied(Snapshot snapshot, Witness witness)
    {
        var request = witness.ToRequest(snapshot);
        List<Match> matches = [];
        Decider.Decide(snapshot, witness.Action, ref request, matches);
        return [.. matches.Where(match => match.Verdict == match.Rule.IfTrue).Select(match => match.Rule.Policy).Distinct()];
    }

    private static IEnumerable<(string, Policy, Policy)> Conflicts(Snapshot snapshot, Witness request, List<Policy> applied)
    {
        var permits = applied.FindAll(policy => policy.Kind == "auth+");
        foreach (var (permit, other) in permits.SelectMany(_ => applied, (permit, other) => (permit, other)))
        {
            if (other.Kind == "auth-")
            {
                yield return ("overridden", permit, other);
            }
            else if (other.Kind == "auth+" && Filters(permit) && Filters(other) && string.CompareOrdinal(permit.Name, other.Name) < 0)
            {
                yield return ("filters-collide", permit, other);
            }
        }

        foreach (var obligation in snapshot.Policies.All.OfType<ObligationPolicy>().Where(obligation => request.Action == "read" && !request.Context.IsKnown && Fires(obligation)))
        {
            foreach (var prohibition in applied.Except(permits))
            {
                yield return ("obligation-forbidden", obligation, prohibition);
            }

            if (permits.Count == 0)
            {
                yield return ("obligation-unpermitted", obligation, null);
            }
        }

        bool Filters(Policy policy) => ((BasicPolicy)policy).ActionPatterns.Any(action => action.Key == request.Action && action.Filters.Count > 0);

        bool Fires(ObligationPolicy obligation)
        {
            var firing = request.ToRequest(snapshot);
            return snapshot.Compiler.CompileTest(Duty.Fires(obligation)).Evaluate(ref firing) == Truth.True;
        }
    }

    // Conflicts are owed for the stored objects and for a newcomer in each domain. Proofs must also hold for objects in any two domains.
    private static IEnumerable<(Witness Request, bool IsExpected)> Requests(RandomPolicies random)
    {
        PonderObject[] stored = [new("User", "ann"), new("User", "bob"), new("Doc", "memo")];
        PonderObject[] expected = [.. stored, .. from path in RandomPolicies.Paths from type in (string[])["User", "Doc"] select new PonderObject(type, type == "User" ? "eve" : "x").In(path)];
        PonderObject[] parties = [.. expected, new("Policy", "/a/p"), .. Enumerable.Range(0, 4).Select(_ => random.Pick(expected).In(random.Pick(RandomPolicies.Paths)).In(random.Pick(RandomPolicies.Paths)))];
        return from subject in parties
               from target in parties
               from _ in Enumerable.Range(0, 12)
               let n = ClrValues.Capture(random.Pick(Values))
               let at = Samples.Noon.AddDays(random.Pick(0, 1)).AddHours(random.Pick(-9, -6, -3, 0, 6))
               let context = random.Pick(Value.Missing, Value.Missing, Value.Of(AttributeBag.Empty.With("ok", Value.Of(random.Pick(true, false)))))
               let request = new Witness(subject.With("v", random.Pick(Values)), target.With("v", random.Pick(Values)), at)
               {
                   Action = random.Pick("read", "read", "write"),
                   Arguments = Value.Of(AttributeBag.Empty.With("n", n)),
                   Context = context,
                   Frame = [n],
               }
               select (request, expected.Contains(subject) && expected.Contains(target));
    }
}
