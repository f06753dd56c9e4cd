namespace Ponder;

/// <summary>Receives every decision of a check or an enforced call. Register one as a singleton, or with <see cref="PonderBuilder.AddAuditSink"/>.</summary>
public interface IAuditSink
{
    /// <summary>
    /// Called on the caller's thread, possibly on several at once, before the caller gets the decision or the call is made.
    /// If it throws on a permit, the caller gets an <see cref="InvalidOperationException"/> instead; a denial stands.
    /// </summary>
    void Record(AuditEntry entry);
}

/// <summary>One decision. Its text is the caller's own, unescaped.</summary>
public sealed record AuditEntry
{
    /// <summary>When it was decided, by the engine's clock.</summary>
    public DateTimeOffset Time { get; init; }

    /// <summary>Who asked; empty if there was no subject.</summary>
    public ObjectRef Subject { get; init; }

    /// <summary>The action, as the caller spelt it.</summary>
    public string Action { get; init; } = "";

    /// <summary>What it was asked of; empty if the target was missing or could not be read.</summary>
    public ObjectRef Target { get; init; }

    /// <summary>Permit, deny or refrain.</summary>
    public Outcome Outcome { get; init; }

    /// <summary>The full name of the policy that decided, or null if none applied.</summary>
    public string? Policy { get; init; }

    /// <summary>A digest of the text of the policies that it was decided from, the same on every machine that has that text.</summary>
    public string PolicyVersion { get; init; } = "";

    /// <summary>The arguments as JSON, if there were any and <see cref="PonderOptions.RecordArguments"/> is set.</summary>
    public string? Arguments { get; init; }
}
