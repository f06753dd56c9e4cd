namespace Ponder.Values;

/// <summary>Knows how to see the instances of one C# type as values. A failed read is unknown, but counting a list or listing fields may throw: see <see cref="Contents"/>.</summary>
internal abstract class Shape
{
    public abstract Value Wrap(object instance);
}

/// <summary>The shape of something with named fields.</summary>
internal abstract class RecordShape : Shape
{
    public override Value Wrap(object instance) => Value.OfRecord(instance, this);

    /// <summary>The field whose <see cref="Names.Key"/> is <paramref name="key"/>; missing if there is none.</summary>
    public abstract Value Read(object instance, string key);

    public abstract IEnumerable<Field> Fields(object instance);

    /// <summary>Whether exactly one field has that key, and the C# data in it. The application's getter may throw.</summary>
    public virtual bool TryGetData(object instance, string key, out object? data)
    {
        var found = Fields(instance).Where(field => field.Key == key).ToList();
        data = found.Count == 1 ? ClrValues.ToPlain(found[0].Value) : null;
        return found.Count == 1;
    }

    /// <summary>A copy with one field replaced; unknown if there is no such field, or the value does not fit it.</summary>
    public virtual Value With(object instance, string key, in Value value) => Value.Unknown;

    /// <summary>A reader that a call site may keep, if the shape's instances all have that field.</summary>
    public virtual Accessor? AccessorFor(string key) => null;
}

/// <summary>Reads one field of the instances of one shape.</summary>
internal sealed record Accessor(RecordShape Shape, Func<object, Value> Read);

/// <summary>The shape of an indexed collection.</summary>
internal abstract class ListShape : Shape
{
    public override Value Wrap(object instance) => Value.OfList(instance, this);

    public abstract int Count(object instance);

    public abstract Value Item(object instance, int index);
}
