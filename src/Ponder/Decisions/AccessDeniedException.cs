using Ponder.Values;

namespace Ponder;

/// <summary>A request was not permitted, or its result was withheld. The message names policies, so it is for logs rather than for callers.</summary>
public sealed class AccessDeniedException : UnauthorizedAccessException
{
    internal AccessDeniedException(Decision decision, ObjectRef subject, string action, ObjectRef target, string? cause = null)
        : base(ValueText.OneLine(
            $"{(subject.IsEmpty ? "An unidentified subject" : subject)} may not '{action}' on {(target.IsEmpty ? "an unidentified target" : target)} ({decision})."
            + (cause is null ? "" : " " + cause)))
    {
        Decision = decision;
        Subject = subject;
        Action = action;
        Target = target;
    }

    /// <summary>The decision, which is a denial or a refrain.</summary>
    public Decision Decision { get; }

    /// <summary>Who asked; empty if there was no subject.</summary>
    public ObjectRef Subject { get; }

    /// <summary>The action that was asked for.</summary>
    public string Action { get; }

    /// <summary>What it was asked of; empty if the target was missing or could not be read.</summary>
    public ObjectRef Target { get; }
}
