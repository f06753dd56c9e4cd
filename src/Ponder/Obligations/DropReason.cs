namespace Ponder.Obligations;

internal enum DropReason
{
    QueueFull,
    StateFull,
    Loop,
    Withdrawn,
    Stopped,
    Unclaimed,
}

internal static class DropReasons
{
    /// <summary>The value of the metric's tag.</summary>
    public static string Tag(this DropReason reason) => reason switch
    {
        DropReason.QueueFull => "queue_full",
        DropReason.StateFull => "state_full",
        DropReason.Loop => "loop",
        DropReason.Withdrawn => "withdrawn",
        DropReason.Stopped => "stopped",
        _ => "unclaimed",
    };

    /// <summary>What was dropped, and why.</summary>
    public static string Phrase(this DropReason reason) => reason switch
    {
        DropReason.QueueFull => "firings because its queue was full; raise with RaiseAsync, or set Obligations.QueueCapacity higher",
        DropReason.StateFull => "of its oldest occurrences because it may remember no more; give its trigger a 'within', or set Obligations.MaxOccurrences higher",
        DropReason.Loop => "firings because obligations set each other off past Obligations.MaxDepth",
        DropReason.Withdrawn => "queued firings because it was disabled or unloaded",
        DropReason.Stopped => "events, delays or firings because the engine was stopping",
        _ => "timer firings because it could not be settled which replica has them",
    };
}
