namespace Ponder;

/// <summary>What a decision says.</summary>
public enum Outcome
{
    /// <summary>An <c>auth-</c> forbids the request, nothing permits it, or something that it needs is unknown.</summary>
    Deny,

    /// <summary>An <c>auth+</c> or a live grant permits the request, and nothing forbids it.</summary>
    Permit,

    /// <summary>A <c>refrain</c> says that the subject must not do this, whether or not it is permitted.</summary>
    Refrain,
}
