using System.Security.Claims;
using Ponder.Decisions;

namespace Ponder.AspNetCore.Subjects;

/// <summary>
/// The current subject for as long as one request or hub call lasts. A task or timer that the request started inherits its execution
/// context and may go on to serve other users, so once the lease ends it gives nobody.
/// </summary>
internal sealed class SubjectLease : ISubjectSource, IDisposable
{
    private readonly ClaimsMapping? _mapping;
    private readonly ClaimsPrincipal? _user;
    private PonderObject? _subject;
    private volatile bool _isMapped;
    private volatile bool _hasEnded;

    /// <summary>Reads the claims only if something asks for the subject.</summary>
    public SubjectLease(ClaimsMapping mapping, ClaimsPrincipal? user) => (_mapping, _user) = (mapping, user);

    public SubjectLease(PonderObject? subject) => (_subject, _isMapped) = (subject, true);

    public object? Subject
    {
        get
        {
            if (!_isMapped && !_hasEnded)
            {
                _subject = _mapping!.SubjectOf(_user);
                _isMapped = true;
            }

            return _hasEnded ? null : _subject;
        }
    }

    public void Dispose() => _hasEnded = true;
}
