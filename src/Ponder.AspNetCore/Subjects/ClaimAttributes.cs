using Ponder.Values;

namespace Ponder.AspNetCore.Subjects;

/// <summary>One claim's text, copied so that a subject neither keeps its principal alive nor follows changes to it.</summary>
internal readonly record struct ClaimText(AttributeClaim Source, string Text, string ValueType);

/// <summary>The claims that give a subject's attributes. Many decisions read none, so they are parsed when the first is asked for.</summary>
internal sealed class ClaimAttributes(ClaimText[] claims) : IAttributeSource
{
    public AttributeBag Read()
    {
        var gathered = new Gathered[claims.Length];
        var count = 0;
        foreach (var (source, text, valueType) in claims)
        {
            var value = source.Read(text, valueType);
            if (!TryJoin(gathered.AsSpan(0, count), source, value))
            {
                gathered[count++] = new(source, source.IsList && value.Kind != ValueKind.List ? Value.OfList(value) : value, IsContested: false);
            }
        }

        var fields = new Field[count];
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
