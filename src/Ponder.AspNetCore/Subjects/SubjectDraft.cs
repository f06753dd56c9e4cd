using System.Runtime.InteropServices;
using System.Security.Claims;
using Ponder.Values;

namespace Ponder.AspNetCore.Subjects;

/// <summary>A subject that is being gathered from claims. Each thread keeps an empty one, which saves every request its lists.</summary>
internal sealed class SubjectDraft : IDisposable
{
    [ThreadStatic]
    private static SubjectDraft? _spare;

    private readonly List<DomainPath> _domains = [];
    private readonly List<Gathered> _attributes = [];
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

    public void AddAttribute(AttributeClaim source, Claim claim)
    {
        var value = source.Read(claim);
        foreach (ref var known in CollectionsMarshal.AsSpan(_attributes))
        {
            if (known.Source.Key == source.Key)
            {
                // Claims of different types, such as is_admin and isAdmin, may share a name only while they agree.
                known = known.Source.Claim == source.Claim
                    ? known with { Value = source.Add(known.Value, value) }
                    : known with { IsContested = known.IsContested || !known.Value.Equals(value) };
                return;
            }
        }

        _attributes.Add(new(source, source.IsList && value.Kind != ValueKind.List ? Value.OfList(value) : value, IsContested: false));
    }

    public PonderObject? ToSubject(string type)
    {
        if (string.IsNullOrEmpty(_id) || _isContested)
        {
            return null;
        }

        var fields = new Field[_attributes.Count];
        for (var i = 0; i < fields.Length; i++)
        {
            var (source, value, isContested) = _attributes[i];
            fields[i] = new(source.Key, source.Name, isContested ? Value.Unknown : value);
        }

        return new(new(type, _id), [.. _domains], new(fields));
    }

    public void Dispose()
    {
        _domains.Clear();
        _attributes.Clear();
        (_id, _isContested, _spare) = (null, false, this);
    }

    private readonly record struct Gathered(AttributeClaim Source, Value Value, bool IsContested);
}
