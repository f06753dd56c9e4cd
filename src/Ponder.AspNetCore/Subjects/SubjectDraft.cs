using System.Security.Claims;
using Ponder.Values;

namespace Ponder.AspNetCore.Subjects;

/// <summary>A subject that is being gathered from claims. One with a single identity and a single domain needs no list.</summary>
internal ref struct SubjectDraft
{
    private Claim[]? _claims;
    private DomainPath? _firstDomain;
    private List<DomainPath>? _domains;
    private string? _id;
    private bool _isContested;

    public readonly bool HasIdentity => _claims is not null;

    public void AddIdentity(Claim[] claims) => _claims = _claims is null ? claims : [.. _claims, .. claims];

    /// <summary>Takes one identity's id. Identities that disagree would pool two people's rights, so they give no subject.</summary>
    public void AddId(string id, bool isContested)
    {
        _isContested |= isContested || (_id is not null && _id != id);
        _id = id;
    }

    public void AddDomain(DomainPath parent, string segment)
    {
        if (segment.Length == 0)
        {
            return;
        }

        var domain = parent.Child(segment);
        if (_firstDomain is not { } first)
        {
            _firstDomain = domain;
        }
        else if (!(_domains ??= [first]).Contains(domain))
        {
            _domains.Add(domain);
        }
    }

    public readonly PonderObject? ToSubject(string type, ClaimUses uses) => string.IsNullOrEmpty(_id) || _isContested
        ? null
        : new(new(type, _id), _domains?.ToArray() ?? (_firstDomain is { } only ? [only] : []), new ClaimAttributes(_claims!, uses));
}
