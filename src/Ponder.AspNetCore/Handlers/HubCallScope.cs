using Microsoft.AspNetCore.SignalR;
using Ponder.AspNetCore.Subjects;

namespace Ponder.AspNetCore.Handlers;

/// <summary>What a hub call needs for as long as it lasts, which for a stream is after its method has returned.</summary>
/// <param name="Lease">Its subject.</param>
/// <param name="Refuse">Logs a denial, and gives what the client is told.</param>
internal sealed record HubCallScope(SubjectLease Lease, Func<AccessDeniedException, HubException> Refuse)
{
    public object? End(object? result)
    {
        Lease.Dispose();
        return result;
    }
}
