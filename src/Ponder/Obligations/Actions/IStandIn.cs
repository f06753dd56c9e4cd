using Ponder.Decisions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>Takes the place of every handler. All firings then run in one order, and the sides of <c>||</c> in written order.</summary>
internal interface IStandIn
{
    /// <summary>Hears of each action as it begins, whether or not it will be permitted.</summary>
    void Begin(AttemptedAction action);

    /// <summary>Whether a permitted action succeeds. Its <c>out</c> values are null.</summary>
    bool Perform(AttemptedAction action);
}

/// <summary>One action of an obligation. It is complete once the firing has ended.</summary>
/// <param name="obligation">Whose action it is.</param>
/// <param name="subject">Who acts.</param>
/// <param name="on">The target, the script or, for a local action, the subject.</param>
/// <param name="name">As the policy spells it.</param>
/// <param name="arguments">As the policy gives them.</param>
internal sealed class AttemptedAction(ObligationPolicy obligation, ObjectRef subject, ObjectRef on, string name, Value[] arguments)
{
    public ObligationPolicy Obligation => obligation;

    public ObjectRef Subject => subject;

    public ObjectRef On => on;

    public string Name => name;

    /// <summary>Once it is permitted, as its <c>in</c> filters left them.</summary>
    public Value[] Arguments { get; set; } = arguments;

    public Decision Decision { get; set; }

    /// <summary>The rules that applied to it.</summary>
    public List<Match> Matches { get; } = [];

    public ActionOutcome Outcome { get; set; } = ActionOutcome.Failed;

    public ActionFailure Failure(string reason, Exception? error = null) => new(name, on, ActionOutcome.Failed, reason, error);
}
