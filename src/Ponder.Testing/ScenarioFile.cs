using Ponder.Domains;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Testing;

/// <summary>A scenario as it was read.</summary>
/// <param name="Name">Its file, or the name that stands for one.</param>
/// <param name="Policies">The full path of its policies; null if the caller's set-up supplies them.</param>
/// <param name="Domains">The stored objects and domains.</param>
/// <param name="Zone">The zone in which policies read the time, if it names one.</param>
/// <param name="Start">Where the clock starts.</param>
/// <param name="Steps">Its steps.</param>
internal sealed record ScenarioFile(string Name, string? Policies, ObjectDirectory? Domains, TimeZoneInfo? Zone, DateTimeOffset Start, IReadOnlyList<ScenarioStep> Steps);

internal enum StepKind
{
    Check,
    Targets,
    Subjects,
    Raise,
    At,
    Delegate,
    Revoke,
    Add,
    Remove,
    Disable,
    Enable,
}

/// <summary>One step. Its kind settles which of the other properties it has.</summary>
internal sealed class ScenarioStep
{
    public StepKind Kind { get; set; }

    /// <summary>Its JSON, as it is written.</summary>
    public SourceSpan Span { get; set; }

    /// <summary>The action, event, policy or label that its first key names.</summary>
    public string Name { get; set; } = "";

    /// <summary>The subject, the grantor, whoever revokes, or the object that is added or removed: an <see cref="ObjectRef"/> or a <see cref="PonderObject"/>.</summary>
    public object? Subject { get; set; }

    /// <summary>The target or the grantee.</summary>
    public object? Target { get; set; }

    public Value? Arguments { get; set; }

    public Value? Context { get; set; }

    public Value? Returns { get; set; }

    public AttributeBag? Outs { get; set; }

    /// <summary>The actions whose methods fail during it.</summary>
    public List<string> Failing { get; set; } = [];

    /// <summary>The actions that a grant is narrowed to.</summary>
    public List<string>? Actions { get; set; }

    public List<ObjectRef>? Only { get; set; }

    public string? Label { get; set; }

    public DateTimeOffset Instant { get; set; }

    /// <summary>The domain that is added or removed, if it is not an object.</summary>
    public DomainPath? Member { get; set; }

    /// <summary>The domain that it goes into or comes out of.</summary>
    public DomainPath Domain { get; set; }

    public Value? Expect { get; set; }

    /// <summary>For a listing, the check of one object in the place that it leaves open.</summary>
    public ScenarioStep For(ObjectRef item) => new()
    {
        Name = Name,
        Subject = Kind == StepKind.Subjects ? item : Subject,
        Target = Kind == StepKind.Targets ? item : Target,
        Arguments = Arguments,
        Context = Context,
    };
}
