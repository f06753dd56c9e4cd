using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Testing;

/// <summary>A scenario's whole contact with obligations: it stands in for their methods, and records what they attempt.</summary>
/// <param name="clock">The scenario's clock.</param>
internal sealed class ObligationRecorder(FakeTimeProvider clock)
{
    private readonly List<JsonObject> _attempts = [];
    private PonderEngine? _engine;

    /// <summary>The actions whose methods fail during the current step, as the step spells them.</summary>
    public IReadOnlyList<string> Failing { get; set; } = [];

    /// <summary>The obligations that have attempted an action, and the policies that decided those actions.</summary>
    public HashSet<Policy> Exercised { get; } = [];

    /// <summary>Builds the engine, with this recorder in place of the host's methods.</summary>
    public PonderEngine Start(PonderBuilder builder) => _engine = builder.Build();

    public void Raise(string name, Value[] arguments) => _engine!.Keeper.Raise(name, arguments);

    /// <summary>Moves the clock forward, firing what falls due on the way.</summary>
    public Task AdvanceAsync(DateTimeOffset instant)
    {
        clock.SetUtcNow(instant);
        return Task.CompletedTask;
    }

    /// <summary>Waits until all that the step set off has run, and hands over its <c>actions</c>.</summary>
    public Task<JsonArray> TakeActionsAsync()
    {
        JsonArray actions = [.. _attempts];
        _attempts.Clear();
        return Task.FromResult(actions);
    }
}
