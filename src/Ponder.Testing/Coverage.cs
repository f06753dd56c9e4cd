using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Model;

namespace Ponder.Testing;

/// <summary>Notes which policies had a part in a step's outcome. One that matched but was overruled had none: the step would pass without it.</summary>
internal sealed class Coverage(Simulation simulation)
{
    private readonly List<Policy> _refusers =
        [.. simulation.Engine.Administrator.Policies.All.Where(policy => policy is MetaPolicy or DelegationPolicy { IsPositive: false })];

    private Snapshot Snapshot => simulation.Engine.Keeper.Snapshot;

    public List<Policy> Policies => [.. Snapshot.Policies.All.Where(policy => policy is not CompositePolicy)];

    /// <summary>Call it straight after the step.</summary>
    public void Note(ScenarioStep step, JsonObject output)
    {
        if (simulation.Call is { } call)
        {
            Note(call);
            if (call.Decision.Step == DecisionStep.NoPolicy && _refusers.Count > 0 && Snapshot.Grants.Count > 0)
            {
                NoteNamedIn(string.Join(' ', simulation.Explain(step).NearMisses.Where(miss => miss.Grant is not null).Select(miss => miss.Reason)));
            }
        }

        foreach (var item in simulation.Listed)
        {
            Note(new SimulatedCall(Snapshot, step.For(item)));
        }

        if (output["error"] is { } error && step.Kind is not StepKind.Revoke)
        {
            NoteNamedIn(error.GetValue<string>());
        }
        else if (step.Kind == StepKind.Delegate)
        {
            simulation.Exercised.Add(Snapshot.Policies.Find(step.Name)!);
        }
    }

    private void Note(SimulatedCall call)
    {
        foreach (var match in call.Deciding)
        {
            simulation.Exercised.Add(match.Rule.Policy);
            simulation.Exercised.Add(Snapshot.Policies.All[Verdict.OrdinalOf(match.Verdict)]);
        }
    }

    // A deleg- or a meta-policy decides no request; it shows only in the words of a refusal.
    private void NoteNamedIn(string refusal) => simulation.Exercised.UnionWith(_refusers.Where(policy =>
        refusal.Contains(policy.Name, StringComparison.Ordinal) && Regex.IsMatch(refusal, $@"(?<![\w/-]){Regex.Escape(policy.Name)}(?![\w/-])")));
}
