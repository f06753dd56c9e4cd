using Microsoft.AspNetCore.Http;
using Ponder.AspNetCore.Calls;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Carries a guarded call from authorization to its handler. It is among the request's items, since setting a feature makes the context look up all others again.</summary>
internal sealed class Passage(EndpointPlan plan, GuardedCall call)
{
    private static readonly ItemKey Key = new();

    public EndpointPlan Plan => plan;

    public GuardedCall Call => call;

    /// <summary>Whether authorization has yet to act on it.</summary>
    public bool IsNew { get; set; } = true;

    public bool HasPassedMiddleware { get; set; }

    public static Passage? Of(HttpContext http) => http.Items[Key] as Passage;

    /// <summary>The request's passage, if it is for this endpoint: an error page runs another in the same request.</summary>
    public static Passage? Find(HttpContext http, EndpointPlan plan) => Of(http) is { } passage && passage.Plan == plan ? passage : null;

    /// <exception cref="InvalidOperationException">The request came here without being admitted.</exception>
    public static GuardedCall Admitted(HttpContext http, EndpointPlan plan) =>
        Find(http, plan) is { HasPassedMiddleware: true } passage ? passage.Call : throw Mistakes.OutOfOrder(plan.Name);

    public void AttachTo(HttpContext http) => http.Items[Key] = this;

    /// <summary>A pending call is decided just before its handler, so until then a cache or a filter must not answer it with a success.</summary>
    public ResponseGate? GateWhilePending(HttpContext http) => call.IsPending ? Gate(http) : null;

    private ResponseGate Gate(HttpContext http) => new(http, () =>
        call.IsPending && http.Response.StatusCode is < StatusCodes.Status300MultipleChoices or StatusCodes.Status304NotModified ? call.RefuseUndecided() : null);

    // The runtime's own hash of an object is slow for a key that each request looks up several times.
    private sealed class ItemKey
    {
        public override bool Equals(object? obj) => ReferenceEquals(this, obj);

        public override int GetHashCode() => 1;
    }
}
