using Ponder.Cli.Shell;
using Ponder.Cli.Solving;
using Ponder.Decisions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>Finds the calls of an obligation that a prohibition stops, or that nothing permits.</summary>
internal sealed class ObligationConflicts(Reasoner reasoner, Findings findings)
{
    // Scripts that each run the next twice make exponentially many calls.
    private const int MostCalls = 1000;

    public void Check(ObligationPolicy obligation)
    {
        var schedule = Schedule.Of(obligation);
        var fires = Formula.All(reasoner.Reach(obligation), schedule.Times(reasoner.Translator));
        List<Duty> duties = [.. Duty.Of(obligation, reasoner.Snapshot.Policies).Take(MostCalls + 1)];
        if (duties.Count > MostCalls)
        {
            findings.Add(new(FindingKind.ObligationForbidden, obligation, [], $"oblig {obligation} makes more than {Words.Count(MostCalls, "call")}; the rest were not analysed, and may be forbidden"));
        }

        var calls = duties.Select(duty => new Call(obligation, duty, Formula.All(fires, reasoner.Translator.Is(duty.Guard, true)), schedule));
        foreach (var same in calls.GroupBy(call => (call.Duty.ActionKey, call.Duty.On)))
        {
            var first = same.First();
            var subjects = Places.Terms(fires, Party.Subject);
            var targets = first.Duty.IsLocal ? subjects : first.Duty.On is PartyExpr ? Places.Terms(fires, Party.Target) : [[]];
            var prohibitions = Near(reasoner.Refrains).Concat(first.Duty.IsLocal ? [] : Near(reasoner.Denials));
            findings.AddPairs(
                FindingKind.ObligationForbidden,
                obligation,
                prohibitions,
                clause => same.Any(call => !reasoner.Refutes(Formula.All(call.IsMade, Is(call, clause, false).Negated), Horizon.Expected)),
                clauses => Best(same, call => Forbidden(call, clauses)),
                "be forbidden by");
            if (!first.Duty.IsLocal && Best(same, call => Unpermitted(call, [.. Near(reasoner.Permits)])) is { } finding)
            {
                findings.Add(finding);
            }

            IEnumerable<Clause> Near(ClauseIndex index) => index.Meeting(first.Duty.ActionKey, subjects, targets);
        }
    }

    private static Finding? Best(IEnumerable<Call> calls, Func<Call, Finding?> examine) =>
        calls.Select(examine).OfType<Finding>().OrderByDescending(finding => finding.IsCertain).FirstOrDefault();

    private static string Describe(Duty duty) => duty.On is ConstantExpr script ? $"run script {script.Value.ObjectId.Text}" : $"call '{duty.Action}'";

    private Formula Is(Call call, Clause clause, bool value)
    {
        var rules = clause.Rules.Where(rule => rule.Pattern.Covers(call.Duty.ActionKey)).Select(rule => reasoner.Translator.Is(call.Duty.Meets(rule), value));
        return value ? Formula.Any(rules) : Formula.All(rules);
    }

    private Finding? Forbidden(Call call, List<Clause> prohibition)
    {
        var policy = prohibition[0].Policy;
        var spared = Formula.All(prohibition.Select(clause => Is(call, clause, false)));
        var evidence = Seek(call, spared.Negated, matches => Reasoner.Applied(matches, policy));
        if (!evidence.IsPossible)
        {
            return null;
        }

        var plain = Seek(call, Formula.Any(prohibition.Select(clause => Is(call, clause, true))), matches => Reasoner.Applied(matches, policy));
        var (witness, isWhole) = (plain.Witness ?? evidence.Witness, reasoner.Refutes(Formula.All(call.IsMade, spared), Horizon.Anywhere));
        var message = $"oblig {call.Obligation} must {Describe(call.Duty)}, which {policy.Kind} {policy} {(isWhole ? "always forbids" : witness is null ? "may forbid" : "sometimes forbids")}"
            + (plain.IsPossible ? "" : ", since a value that it reads can be missing or of another type");
        return new(FindingKind.ObligationForbidden, call.Obligation, [policy], message) { Witness = witness, IsWhole = isWhole };
    }

    private Finding? Unpermitted(Call call, List<Clause> permits)
    {
        List<Formula> permitted = [];
        foreach (var permit in permits)
        {
            // One policy usually covers the call, which spares translating the rest.
            permitted.Add(Is(call, permit, true));
            if (reasoner.Refutes(Formula.All(call.IsMade, permitted[^1].Negated), Horizon.Expected))
            {
                return null;
            }
        }

        var evidence = Seek(call, Formula.Any(permitted).Negated, matches => !matches.Exists(match => !match.Rule.Prohibits && match.Verdict == match.Rule.IfTrue));
        if (!evidence.IsPossible)
        {
            return null;
        }

        var isWhole = reasoner.Refutes(Formula.All(call.IsMade, Formula.Any(permitted)), Horizon.Expected);
        var message = $"oblig {call.Obligation} must {Describe(call.Duty)}, "
            + (isWhole ? "which no auth+ permits" : evidence.Witness is null ? "and there may be cases that no auth+ permits" : "and in some cases no auth+ permits it");
        return new(FindingKind.ObligationUnpermitted, call.Obligation, [], message) { Witness = evidence.Witness, IsWhole = isWhole };
    }

    private Evidence Seek(Call call, Formula also, Func<List<Match>, bool> shows) =>
        reasoner.Seek(Formula.All(call.IsMade, also), proposal => Confirm(call, proposal, shows), call.Schedule.Instants);

    private Witness? Confirm(Call call, Witness proposal, Func<List<Match>, bool> shows)
    {
        // A name that nothing constrains is null, as when the event is raised without it.
        var slots = call.Duty.Arguments.SelectMany(Trees.Nodes).OfType<VariableExpr>().Select(variable => variable.Slot + 1).Append(call.Obligation.FrameSize).Max();
        var firing = proposal with { Frame = [.. proposal.Frame, .. Enumerable.Repeat(Value.Null, Math.Max(0, slots - proposal.Frame.Length))] };
        var request = firing.ToRequest(reasoner.Snapshot);
        var arguments = Array.ConvertAll(call.Duty.Arguments, argument => reasoner.Snapshot.Compiler.CompileValue(argument).Evaluate(ref request));
        if (!reasoner.IsTrue(Duty.Fires(call.Obligation), firing) || !reasoner.IsTrue(call.Duty.Guard, firing) || Array.Exists(arguments, argument => argument.Kind == ValueKind.Unknown))
        {
            return null;
        }

        var target = call.Duty.On is ConstantExpr script ? new(script.Value.ObjectType, script.Value.ObjectId.Text) : call.Duty.IsLocal ? firing.Subject : firing.Target;
        var made = firing with { Action = call.Duty.Action, Target = target, Arguments = Value.OfList(arguments), Context = Value.Missing };
        return reasoner.Confirm(made, shows, call.Duty.IsLocal);
    }

    private sealed record Call(ObligationPolicy Obligation, Duty Duty, Formula IsMade, Schedule Schedule);
}
