using System.Security.Claims;
using Microsoft.AspNetCore.Http;
using Ponder.Decisions;

namespace Ponder.AspNetCore.Subjects;

/// <summary>
/// The current subject for as long as one request or hub call lasts. A task or timer that the request started inherits its execution
/// context and may go on to serve other users, so once the lease ends it gives nobody.
/// </summary>
internal sealed class SubjectLease : ISubjectSource, IDisposable
{
    private readonly ClaimsMapping? _mapping;
    private readonly PonderObject? _decided;

    // The request or the principal to read; null once the lease has ended.
    private volatile object? _source;
    private volatile Mapped? _last;

    /// <summary>Reads the claims only if something asks for the subject.</summary>
    public SubjectLease(ClaimsMapping mapping, ClaimsPrincipal? user) => (_mapping, _source) = (mapping, user);

    /// <summary>The same, and follows the request's user, which an MVC filter may yet replace by another scheme's.</summary>
    public SubjectLease(ClaimsMapping mapping, HttpContext http) => (_mapping, _source) = (mapping, http);

    public SubjectLease(PonderObject? subject) => (_decided, _source) = (subject, subject);

    // The source is tested again at the end, since the server may meanwhile have given the context to another request.
    public object? Subject => _source is { } source && (_decided ?? SubjectOf(source)) is var subject && _source is not null ? subject : null;

    public void Dispose() => _source = null;

    private PonderObject? SubjectOf(object source)
    {
        try
        {
            var user = source as ClaimsPrincipal ?? ((HttpContext)source).User;
            return (_last is { } last && last.User == user ? last : _last = new(user, _mapping!.SubjectOf(user))).Subject;
        }
        catch (Exception) when (_source is null)
        {
            return null;
        }
    }

    private sealed record Mapped(ClaimsPrincipal User, PonderObject? Subject);
}
