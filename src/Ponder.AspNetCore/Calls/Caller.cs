using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.SignalR;

namespace Ponder.AspNetCore.Calls;

/// <summary>Who makes a call, and through what.</summary>
/// <param name="Subject">The signed-in user, if there is one.</param>
/// <param name="Http">The request; for a hub call, the one that opened the connection, if it came over HTTP.</param>
/// <param name="Hub">The hub call, if it is one.</param>
internal readonly record struct Caller(PonderObject? Subject, HttpContext? Http, HubInvocationContext? Hub = null)
{
    public IServiceProvider Services => Hub?.ServiceProvider ?? Http!.RequestServices;

    public CancellationToken Aborted => Hub?.Context.ConnectionAborted ?? Http!.RequestAborted;
}
