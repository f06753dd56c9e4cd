using Ponder.Domains;
using Ponder.Obligations;

namespace Ponder;

/// <summary>Who is acting on what, and why. A handler's method or a script gets it by having a parameter of this type.</summary>
public sealed class ObligationContext
{
    /// <summary>Makes one, as a test of a handler may need to.</summary>
    public ObligationContext(string obligation, PonderObject subject, PonderObject? target, DateTimeOffset time)
    {
        ArgumentException.ThrowIfNullOrEmpty(obligation);
        ArgumentNullException.ThrowIfNull(subject);
        Obligation = obligation;
        Subject = subject;
        Target = target;
        Time = time;
    }

    /// <summary>The obligation's full name.</summary>
    public string Obligation { get; }

    /// <summary>The subject, with its stored domains and attributes.</summary>
    public PonderObject Subject { get; }

    /// <summary>The target, with its stored domains and attributes; null if the obligation has none.</summary>
    public PonderObject? Target { get; }

    /// <summary>When the event was raised, or the timer or delay fell due.</summary>
    public DateTimeOffset Time { get; }

    internal static ObligationContext Of(Duty duty, ObjectDirectory directory) => new(
        duty.Firing.Obligation.Name,
        HandlerValues.Stored(duty.Subject, directory),
        duty.Target.IsEmpty ? null : HandlerValues.Stored(duty.Target, directory),
        duty.Firing.Time);
}
