using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>The values of some of an occurrence's names, as a key. Its hash is taken once, so an application's object that changes later cannot strand an entry.</summary>
internal readonly struct Correlation : IEquatable<Correlation>
{
    private const int ShortestGuid = 32;
    private const int MostDepth = 3;

    private readonly Value[] _names;
    private readonly int[] _slots;
    private readonly int _hash;

    public Correlation(Value[] names, int[] slots)
    {
        _names = names;
        _slots = slots;
        foreach (var slot in slots)
        {
            _hash = (_hash * 31) + Hash(names[slot], MostDepth);
        }
    }

    /// <summary>The language's <c>=</c>, except that two nulls are the same.</summary>
    public static bool Same(in Value left, in Value right) =>
        left.IsNullOrMissing ? right.IsNullOrMissing : Comparisons.Equal(left, right) == Truth.True;

    public bool Equals(Correlation other)
    {
        if (_names == other._names && _slots == other._slots)
        {
            return true;
        }

        for (var i = 0; i < _slots.Length; i++)
        {
            if (!Same(_names[_slots[i]], other._names[other._slots[i]]))
            {
                return false;
            }
        }

        return true;
    }

    public override bool Equals(object? obj) => obj is Correlation other && Equals(other);

    public override int GetHashCode() => _hash;

    // Seeded throughout, since the values come from outside.
    private static int Hash(in Value value, int depth) => value.Kind switch
    {
        ValueKind.Text => HashText(value),
        ValueKind.Number when value.Form == ValueForm.Integer => Hash(value.Integer),
        ValueKind.Number => value.Number is >= long.MinValue and <= long.MaxValue && decimal.IsInteger(value.Number)
            ? Hash((long)value.Number)
            : HashCode.Combine(value.Number),
        ValueKind.Boolean or ValueKind.Instant or ValueKind.Date or ValueKind.Duration => Hash(value.Integer),
        ValueKind.Object => Hash(value.ObjectId, depth),
        ValueKind.List when depth > 0 => HashAsSet(value.TryItems() ?? [], depth - 1),
        ValueKind.Record when value.Instance is not AttributeBag => HashInstance(value.Instance),
        ValueKind.Record when depth > 0 => HashAsSet(((AttributeBag)value.Instance).Fields.Select(field => field.Value), depth - 1),
        _ => 0,
    };

    private static int Hash(long number) => HashCode.Combine((int)number, (int)(number >> 32));

    private static int HashAsSet(IEnumerable<Value> items, int depth) => items.Select(item => Hash(item, depth)).Distinct().Aggregate(0, (all, hash) => all ^ hash);

    // Not by its properties, which may load half a database.
    private static int HashInstance(object instance)
    {
        try
        {
            return instance.GetHashCode();
        }
        catch (Exception)
        {
            return 0;
        }
    }

    // An id equals the integer or the Guid that it spells.
    private static int HashText(in Value value)
    {
        if (value.Form == ValueForm.IntegerId)
        {
            return Hash(value.Integer);
        }

        var guid = value.Guid;
        if (value.Form == ValueForm.Guid || (value.Text.Length >= ShortestGuid && Guid.TryParse(value.Text, out guid)))
        {
            return string.GetHashCode(Value.Of(guid).TextIn(stackalloc char[Value.LongestUnformattedText]));
        }

        return value.Text is [(>= '0' and <= '9') or '-', ..] && Comparisons.TryReadInteger(value.Text, out var integer) ? Hash(integer) : value.Text.GetHashCode();
    }
}
