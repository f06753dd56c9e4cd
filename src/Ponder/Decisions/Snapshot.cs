using Ponder.Compilation;
using Ponder.Domains;
using Ponder.Model;

namespace Ponder.Decisions;

/// <summary>All the state that a decision reads. It is immutable and swapped whole, so a request sees one version and takes no lock.</summary>
internal sealed record Snapshot(RuleIndex Index, World World, GrantTable Grants, Clock Clock)
{
    /// <summary>Counts the changes made at run time; with a shared store, every replica numbers them alike.</summary>
    public long Version { get; init; }

    /// <summary>Why every request is denied, if the state is too old to be trusted.</summary>
    public string? Unavailable { get; init; }

    /// <summary>What loading the policies warned of.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

    public PolicySet Policies => Index.Policies.Set;

    public ObjectDirectory Directory => World.Directory;

    public Compiler Compiler => Index.Policies.Compiler;

    /// <summary>A request with no parties yet.</summary>
    public Request NewRequest() => new(World, Clock);

    /// <summary>A request made of what a caller passed.</summary>
    public Request NewRequest(object? subject, object? target, object? arguments, object? context)
    {
        var request = NewRequest();
        request.Subject = World.Place(subject);
        request.Target = World.Place(target);
        request.Give(arguments, context);
        return request;
    }
}
