using System.Reflection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.SignalR;
using Ponder.AspNetCore.Calls;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>What Ponder does about one endpoint.</summary>
internal sealed class EndpointPlan(Endpoint endpoint)
{
    public string? Name => endpoint.DisplayName;

    public bool IsHub { get; } = endpoint.Metadata.GetMetadata<HubMetadata>() is not null;

    /// <summary>It has no authorization metadata of any kind.</summary>
    public bool IsUnannotated { get; init; }

    /// <summary>The requirements that hold for it; none if it allows anonymous users.</summary>
    public RequirePonderAttribute[] Requirements { get; init; } = [];

    /// <summary>Null if it has no requirement.</summary>
    public GuardedHandler? Handler { get; init; }

    /// <summary>For a page, each of its handlers. One is chosen only after authorization.</summary>
    public Dictionary<MethodInfo, GuardedHandler>? PageHandlers { get; init; }

    /// <summary>For a page, what holds when it is shown with no handler; null if it then has no target.</summary>
    public GuardedHandler? BarePage { get; init; }

    /// <summary>The endpoint that routing hands out in its place, if it must not run unchecked.</summary>
    public Endpoint? Locked { get; set; }
}
