using System.Runtime.CompilerServices;
using Ponder.Compilation;
using Ponder.Domains;

namespace Ponder.Decisions;

/// <summary>A decision together with the filters that run before the call, which is what a check answers.</summary>
internal static class Enforcement
{
    /// <param name="snapshot">The state.</param>
    /// <param name="action">The action, as that state's index knows it.</param>
    /// <param name="name">The action, as the caller spelt it.</param>
    /// <param name="request">The request.</param>
    /// <param name="filters">Set if the permit has filters, even when they then refuse the call.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Decision Begin(Snapshot snapshot, ActionEntry action, string name, ref Request request, out FilterRun? filters)
    {
        filters = null;
        var decision = Decider.Decide(snapshot, action, name, ref request);
        return decision.HasFilters ? Begin(snapshot, name, ref request, [], out filters) : decision;
    }

    /// <summary>The same, and adds to <paramref name="matches"/> every rule that applies.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static Decision Begin(Snapshot snapshot, string action, ref Request request, List<Match> matches, out FilterRun? filters)
    {
        var decision = Decider.Decide(snapshot, action, ref request, matches);
        filters = decision.HasFilters ? new(request, matches) : null;
        return filters is null || filters.Before() ? decision : decision.Withheld();
    }

    /// <summary>The exception for a request that was not permitted.</summary>
    /// <param name="decision">The decision.</param>
    /// <param name="request">The request.</param>
    /// <param name="action">Its action.</param>
    /// <param name="cause">A sentence that says more than the decision does.</param>
    public static AccessDeniedException Refusal(Decision decision, in Request request, string action, string? cause) =>
        new(decision, request.Subject.Ref, action, request.Target.Ref, cause);

    /// <summary>For a request that could not be decided, what is wrong with what the caller passed.</summary>
    public static string? Fault(Snapshot snapshot, object? subject, string? action, object? target) =>
        snapshot.Unavailable
        ?? Fault("subject", subject, snapshot.World)
        ?? Fault("target", target, snapshot.World)
        ?? (string.IsNullOrEmpty(action) ? "The action has no name." : null);

    private static string? Fault(string party, object? given, World world) => given switch
    {
        null or ObjectRef { IsEmpty: true } => $"There is no {party}.",
        _ when world.Place(given).IsValid => null,
        ObjectRef or PonderObject or Values.Value => $"The {party}'s id is not a valid path.",
        _ when world.Shapes.ClassOf(given.GetType()) is { Descriptions.Length: > 0 } =>
            $"The {party}'s id, or a segment of its domain, is null or empty, or reading it threw.",
        _ => $"The {party} is a {given.GetType().Name}, which is not described: call Describe<{given.GetType().Name}>(...), or pass an ObjectRef or a PonderObject.",
    };
}
