using Ponder.Values;

namespace Ponder;

/// <summary>A request was not permitted, or its result was withheld. The message names policies, so it is for logs rather than for callers.</summary>
public sealed class AccessDeniedException : UnauthorizedAccessException
{
    private readonly string? _cause;

    internal AccessDeniedException(Decision decision, ObjectRef subject, string action, ObjectRef target, string? cause = null)
        : base("")
    {
        _cause = cause;
        Decision = decision;
        Subject = subject;
        Action = action;
        Target = target;
    }

    /// <summary>Who was refused what, and why. It is worded when it is first read, since most refusals of a web request never are.</summary>
    public override string Message => field ??= ValueText.OneLine(
        $"{(Subject.IsEmpty ? "An unidentified subject" : Subject)} may not '{Action}' on {(Target.IsEmpty ? "an unidentified target" : Target)} ({Decision})."
        + (_cause is null ? "" : " " + _cause));

    /// <summary>The decision, which is a denial or a refrain.</summary>
    public Decision Decision { get; }

    /// <summary>Who asked; empty if there was no subject.</summary>
    public ObjectRef Subject { get; }

    /// <summary>The action that was asked for.</summary>
    public string Action { get; }

    /// <summary>What it was asked of; empty if the target was missing or could not be read.</summary>
    public ObjectRef Target { get; }
}
