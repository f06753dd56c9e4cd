using System.Security.Claims;
using Ponder.Values;

namespace Ponder.AspNetCore.Subjects;

/// <summary>A subject that is being gathered from claims. Each thread keeps an empty one, which saves every request its lists.</summary>
internal sealed class SubjectDraft : IDisposable
{
    [ThreadStatic]
    private static SubjectDraft? _spare;

    private readonly List<DomainPath> _domains = [];
    private readonly List<ClaimText> _attributes = [];
    private string? _id;
    private bool _isContested;

    public static SubjectDraft Rent()
    {
        var draft = _spare ?? new();
        _spare = null;
        return draft;
    }

    /// <summary>Takes one identity's id. Identities that disagree would pool two people's rights, so they give no subject.</summary>
    public void AddId(string id, bool isContested)
    {
        _isContested |= isContested || (_id is not null && _id != id);
        _id = id;
    }

    public void AddDomain(DomainPath parent, string segment)
    {
        if (segment.Length > 0 && parent.Child(segment) is var domain && !_domains.Contains(domain))
        {
            _domains.Add(domain);
        }
    }

    public void AddAttribute(AttributeClaim source, Claim claim) => _attributes.Add(new(source, claim.Value, claim.ValueType));

    public PonderObject? ToSubject(string type) =>
        string.IsNullOrEmpty(_id) || _isContested ? null : new(new(type, _id), [.. _domains], new ClaimAttributes([.. _attributes]));

    public void Dispose()
    {
        _domains.Clear();
        _attributes.Clear();
        (_id, _isContested, _spare) = (null, false, this);
    }
}
