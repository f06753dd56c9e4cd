namespace Ponder.Obligations;

/// <summary>One occurrence of an obligation's trigger, on its way to being acted on.</summary>
internal sealed class Firing(ActiveObligation obligation, Occurrence occurrence, DateTimeOffset time, bool isDue, Cause cause)
{
    public ActiveObligation Obligation => obligation;

    /// <summary>The obligation as it was written when it fired.</summary>
    public ObligationPlan Plan { get; } = obligation.Plan;

    public Occurrence Occurrence => occurrence;

    public DateTimeOffset Time => time;

    /// <summary>The clock fired it, so even its decisions are made at <see cref="Time"/>.</summary>
    public bool IsDue => isDue;

    public Cause Cause => cause;
}
