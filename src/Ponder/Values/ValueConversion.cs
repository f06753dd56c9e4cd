using System.Collections;
using System.Globalization;

namespace Ponder.Values;

/// <summary>Gives values to C# code, in the type that it asks for. Nothing is rounded, cut or parsed loosely.</summary>
internal static class ValueConversion
{
    /// <summary>Whether the value fits <paramref name="type"/>. An unknown one never does, and null only where the type allows it.</summary>
    public static bool TryConvert(Value value, Type type, out object? converted)
    {
        converted = null;
        var underlying = Nullable.GetUnderlyingType(type);
        if (!value.IsKnown)
        {
            return value.Kind != ValueKind.Unknown && (!type.IsValueType || underlying is not null);
        }

        try
        {
            converted = Convert(value, underlying ?? type);
        }
        catch (Exception error) when (error is OverflowException or ArgumentException or MissingMethodException)
        {
            return false;
        }

        return converted is not null;
    }

    /// <summary>The <c>T</c> of a type that is an <see cref="IEnumerable{T}"/>, other than text.</summary>
    public static Type? ElementOf(Type type) => type == typeof(string) ? null : ShapeCatalog.ElementOf(type, typeof(IEnumerable<>));

    private static object? Convert(Value value, Type type)
    {
        if (value.Form is ValueForm.Instance or ValueForm.Described or ValueForm.Unbound && type.IsInstanceOfType(value.Instance))
        {
            return value.Instance;
        }

        return value.Kind switch
        {
            _ when type == typeof(object) => ClrValues.ToPlain(value),
            ValueKind.Number => ToNumber(value.Number, type),
            ValueKind.Text => FromText(value, type),
            ValueKind.Instant when type == typeof(DateTime) => value.Instant.UtcDateTime,
            ValueKind.Duration when type == typeof(TimeOnly) => TimeOnly.FromTimeSpan(value.Duration),
            ValueKind.Object when type == typeof(ObjectRef) => value.Identities().Cast<object>().FirstOrDefault(),
            ValueKind.Object when type == typeof(PonderObject) && value.Form == ValueForm.Plain => new PonderObject(value.ObjectType, value.ObjectId.Text),
            ValueKind.List => ToCollection(value, type),
            _ => ClrValues.ToPlain(value) is var plain && type.IsInstanceOfType(plain) ? plain : null,
        };
    }

    private static object? ToNumber(decimal number, Type type) => Type.GetTypeCode(type) switch
    {
        _ when type.IsEnum => null,
        >= TypeCode.SByte and <= TypeCode.UInt64 when !decimal.IsInteger(number) => null,
        >= TypeCode.SByte and <= TypeCode.Decimal => System.Convert.ChangeType(number, type, CultureInfo.InvariantCulture),
        _ => null,
    };

    private static object? FromText(Value value, Type type) => value.Text switch
    {
        var text when type == typeof(string) => text,
        var text when type.IsEnum => Enum.GetNames(type).Contains(text) ? Enum.Parse(type, text) : null,
        var text when type == typeof(Guid) => Guid.TryParse(text, out var guid) ? guid : null,
        var text when type == typeof(TimeSpan) => Temporal.TryParseDuration(text, out var duration) ? duration : null,
        [var letter] when type == typeof(char) => letter,
        var text when value.Form is ValueForm.Id or ValueForm.IntegerId && Comparisons.TryReadInteger(text, out var id) => ToNumber(id, type),
        _ => null,
    };

    private static object? ToCollection(Value list, Type type)
    {
        if (ElementOf(type) is not { } element)
        {
            return null;
        }

        var items = Array.CreateInstance(element, list.Count);
        for (var i = 0; i < items.Length; i++)
        {
            if (!TryConvert(list[i], element, out var item))
            {
                return null;
            }

            items.SetValue(item, i);
        }

        if (type.IsArray)
        {
            return type.IsInstanceOfType(items) ? items : null;
        }

        var concrete = new[] { typeof(List<>), typeof(HashSet<>) }.Select(open => open.MakeGenericType(element)).FirstOrDefault(type.IsAssignableFrom);
        return concrete is null ? null : (IEnumerable?)Activator.CreateInstance(concrete, [items]);
    }
}
