using Ponder.Domains;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>Carries values between obligations and the application's code.</summary>
internal static class HandlerValues
{
    /// <summary>An event's argument or an <c>out</c> value. A collection is copied, since it is read later and on another thread.</summary>
    public static Value From(object? given, ShapeCatalog shapes) => given is null ? Value.Null
        : shapes.ValueOf(given) is var value && value is { Kind: ValueKind.List, Form: ValueForm.Instance } && given is not byte[]? Value.OfList(value.ToArray())
        : value;

    /// <summary>As <see cref="ValueConversion"/> does it, but a <see cref="PonderObject"/> comes with what the directory knows of it.</summary>
    public static bool TryConvert(Value value, Type type, ObjectDirectory directory, out object? converted)
    {
        if (type == typeof(PonderObject))
        {
            value = Described(value, directory);
        }
        else if (value.Kind == ValueKind.List && ValueConversion.ElementOf(type) == typeof(PonderObject))
        {
            value = Value.OfList(Array.ConvertAll(value.ToArray(), item => Described(item, directory)));
        }

        return ValueConversion.TryConvert(value, type, out converted);
    }

    public static PonderObject Stored(ObjectRef item, ObjectDirectory directory) =>
        directory.Find(item) is { Exists: true } stored ? new(item, stored.Membership.Paths, stored.Attributes) : new(item, [], AttributeBag.Empty);

    private static Value Described(Value value, ObjectDirectory directory) =>
        value is { Kind: ValueKind.Object, Form: ValueForm.Plain } ? Value.Of(Stored(new(value.ObjectType, value.ObjectId.Text), directory)) : value;
}

/// <summary>An argument does not fit its parameter. The message leaves the value out, since it may be a secret.</summary>
internal sealed class ArgumentMismatchException(string message) : Exception(message);
