using System.Security.Claims;
using Ponder.Values;

namespace Ponder.AspNetCore.Subjects;

/// <summary>A subject that is being gathered from claims.</summary>
internal struct SubjectDraft
{
    private string? _id;
    private bool _isContested;
    private List<DomainPath>? _domains;
    private List<(AttributeClaim Source, Value Value, bool IsContested)>? _attributes;

    /// <summary>Takes one identity's id. Identities that disagree would pool two people's rights, so they give no subject.</summary>
    public void AddId(string id, bool isContested)
    {
        _isContested |= isContested || (_id is not null && _id != id);
        _id = id;
    }

    public void AddDomain(DomainPath parent, string segment)
    {
        if (segment.Length > 0 && parent.Child(segment) is var domain && !(_domains ??= []).Contains(domain))
        {
            _domains.Add(domain);
        }
    }

    public void AddAttribute(AttributeClaim source, Claim claim)
    {
        var value = source.Read(claim);
        _attributes ??= [];
        for (var i = 0; i < _attributes.Count; i++)
        {
            if (_attributes[i] is var known && known.Source.Key == source.Key)
            {
                // Claims of different types, such as is_admin and isAdmin, may share a name only while they agree.
                _attributes[i] = known.Source.Claim == source.Claim
                    ? known with { Value = source.Add(known.Value, value) }
                    : known with { IsContested = known.IsContested || !known.Value.Equals(value) };
                return;
            }
        }

        _attributes.Add((source, source.IsList && value.Kind != ValueKind.List ? Value.OfList(value) : value, false));
    }

    public readonly PonderObject? ToSubject(string type)
    {
        if (string.IsNullOrEmpty(_id) || _isContested)
        {
            return null;
        }

        var bag = _attributes is null ? AttributeBag.Empty : new([.. _attributes.Select(known =>
            new Field(known.Source.Key, known.Source.Name, known.IsContested ? Value.Unknown : known.Value))]);
        return new(new(type, _id), _domains?.ToArray() ?? [], bag);
    }
}
