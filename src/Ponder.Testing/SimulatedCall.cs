using System.Text.Json.Nodes;
using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Values;

namespace Ponder.Testing;

/// <summary>An enforced call, with given values standing in for the method.</summary>
internal sealed class SimulatedCall
{
    private readonly ScenarioStep _step;
    private readonly FilterRun? _filters;
    private readonly Value _passed;

    /// <param name="snapshot">The state to decide from.</param>
    /// <param name="step">A <c>check</c> step.</param>
    /// <param name="reportTo">Hears the final decision, once, so that access events fire.</param>
    public SimulatedCall(Snapshot snapshot, ScenarioStep step, Authorizer? reportTo = null)
    {
        _step = step;
        var request = snapshot.NewRequest(step.Subject, step.Target, step.Arguments, step.Context);
        List<Match> matches = [];
        Decision = Enforcement.Begin(snapshot, step.Name, ref request, matches, out _filters);
        _passed = _filters?.Arguments ?? request.Arguments;
        if (Decision.IsPermitted && _filters is not null && (step.Returns is not null || step.Outs is not null)
            && !_filters.After(step.Returns, step.Outs ?? AttributeBag.Empty))
        {
            Decision = Decision.Withheld();
            Withholding = _filters.Failure;
        }

        Deciding = Decider.Deciding(Decision, matches);
        Policies = [.. Deciding.Select(match => snapshot.Policies.All[Verdict.OrdinalOf(match.Verdict)].Name).Distinct().Order(StringComparer.Ordinal)];
        reportTo?.Report(snapshot, Decision, step.Name, request);
    }

    public Decision Decision { get; }

    public List<Match> Deciding { get; }

    /// <summary>The full names of the deciding step's policies.</summary>
    public List<string> Policies { get; }

    /// <summary>Why the result was withheld, if it was.</summary>
    public string? Withholding { get; }

    /// <summary>The word for the decision: <c>permit</c>, <c>deny</c> or <c>refrain</c>.</summary>
    public string Word => Decision.Outcome switch
    {
        Outcome.Permit => "permit",
        Outcome.Refrain => "refrain",
        _ => "deny",
    };

    public JsonObject ToJson()
    {
        var output = new JsonObject { ["decision"] = Word, ["policies"] = ValueJson.Texts(Policies) };
        if (Decision.IsPermitted)
        {
            output["args"] = ValueJson.Of(_passed) ?? new JsonObject();
            output["result"] = _step.Returns is { } returned ? ValueJson.Of(_filters?.Result ?? returned) : null;
            output["out"] = ValueJson.Of(Value.Of(_filters?.Outs ?? _step.Outs ?? AttributeBag.Empty));
        }

        return output;
    }
}
