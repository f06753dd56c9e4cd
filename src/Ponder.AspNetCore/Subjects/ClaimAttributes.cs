using System.Runtime.InteropServices;
using System.Security.Claims;
using Ponder.Values;

namespace Ponder.AspNetCore.Subjects;

/// <summary>A subject's claims, as they were when it was made. Many decisions read no attribute, so they are parsed when the first is asked for.</summary>
internal sealed class ClaimAttributes(Claim[] claims, ClaimUses uses) : IAttributeSource
{
    public AttributeBag Read()
    {
        var gathered = new List<Gathered>();
        foreach (var claim in claims)
        {
            if (uses.Of(claim.Type).Attribute is { } source && source.Read(claim) is var value && !TryJoin(CollectionsMarshal.AsSpan(gathered), source, value))
            {
                gathered.Add(new(source, source.IsList && value.Kind != ValueKind.List ? Value.OfList(value) : value, IsContested: false));
            }
        }

        var fields = new Field[gathered.Count];
        for (var i = 0; i < fields.Length; i++)
        {
            var (source, value, isContested) = gathered[i];
            fields[i] = new(source.Key, source.Name, isContested ? Value.Unknown : value);
        }

        return new(fields);
    }

    private static bool TryJoin(Span<Gathered> gathered, AttributeClaim source, in Value value)
    {
        foreach (ref var known in gathered)
        {
            if (known.Source.Key == source.Key)
            {
                // Claims of different types, such as is_admin and isAdmin, may share a name only while they agree.
                known = known.Source.Claim == source.Claim
                    ? known with { Value = source.Add(known.Value, value) }
                    : known with { IsContested = known.IsContested || !known.Value.Equals(value) };
                return true;
            }
        }

        return false;
    }

    private readonly record struct Gathered(AttributeClaim Source, Value Value, bool IsContested);
}
