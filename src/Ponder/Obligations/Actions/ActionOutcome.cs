namespace Ponder.Obligations;

internal enum ActionOutcome
{
    Done,
    Failed,
    Denied,
    Refrained,
}

/// <summary>Why an action did not succeed.</summary>
internal sealed record ActionFailure(string Action, ObjectRef On, ActionOutcome Outcome, string Reason, Exception? Error = null);

internal static class ActionOutcomes
{
    public static string Text(this ActionOutcome outcome) => outcome switch
    {
        ActionOutcome.Done => "done",
        ActionOutcome.Failed => "failed",
        ActionOutcome.Denied => "denied",
        _ => "refrained",
    };
}
