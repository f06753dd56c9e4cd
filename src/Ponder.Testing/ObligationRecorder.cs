using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using Ponder.Decisions;
using Ponder.Model;
using Ponder.Obligations;
using Ponder.Values;

namespace Ponder.Testing;

/// <summary>A scenario's whole contact with obligations: it stands in for their methods, and records what they attempt.</summary>
/// <param name="clock">The scenario's clock.</param>
internal sealed class ObligationRecorder(FakeTimeProvider clock) : IStandIn
{
    // Actions run one at a time, and are read only once the engine is idle, so this needs no lock.
    private readonly List<AttemptedAction> _attempts = [];
    private PonderEngine? _engine;

    /// <summary>The actions whose methods fail during the current step, as the step spells them.</summary>
    public IReadOnlyList<string> Failing { get; set; } = [];

    /// <summary>The obligations that have attempted an action, and the policies that decided those actions.</summary>
    public HashSet<Policy> Exercised { get; } = [];

    /// <summary>Builds the engine, with this recorder in place of the host's methods.</summary>
    public PonderEngine Start(PonderBuilder builder)
    {
        builder.Recipe.StandIn = this;
        builder.Recipe.TimerArbiter = null;

        // However far the clock jumps, nothing that falls due may be dropped.
        return _engine = builder.Configure(options => options.Obligations.QueueCapacity = int.MaxValue).Build();
    }

    public void Raise(string name, Value[] arguments) => _engine!.Keeper.Raise(name, arguments);

    /// <summary>Moves the clock forward, firing what falls due on the way.</summary>
    public Task AdvanceAsync(DateTimeOffset instant)
    {
        clock.SetUtcNow(instant);
        return _engine!.Events.WhenIdleAsync();
    }

    /// <summary>Waits until all that the step set off has run, and hands over its <c>actions</c>.</summary>
    public async Task<JsonArray> TakeActionsAsync()
    {
        await _engine!.Events.WhenIdleAsync().ConfigureAwait(false);
        foreach (var attempt in _attempts)
        {
            Exercised.Add(attempt.Obligation);
            Exercised.UnionWith(Decider.Deciding(attempt.Decision, attempt.Matches).SelectMany(PoliciesOf));
        }

        JsonArray actions = [.. _attempts.Select(ToJson)];
        _attempts.Clear();
        return actions;
    }

    void IStandIn.Begin(AttemptedAction action) => _attempts.Add(action);

    bool IStandIn.Perform(AttemptedAction action) => !Failing.Any(failing => Names.ActionKey(failing) == Names.ActionKey(action.Name));

    private static JsonObject ToJson(AttemptedAction attempt) => new()
    {
        ["subject"] = attempt.Subject.ToString(),
        ["on"] = attempt.On.ToString(),
        ["action"] = attempt.Name,
        ["args"] = ValueJson.Of(Value.OfList(attempt.Arguments)),
        ["outcome"] = attempt.Outcome.Text(),
    };

    private IEnumerable<Policy> PoliciesOf(Match match) =>
        match.Grant is { } grant && _engine!.Administrator.Policies.Find(grant.Policy) is { } delegation ? [match.Rule.Policy, delegation] : [match.Rule.Policy];
}
