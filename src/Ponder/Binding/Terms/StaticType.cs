using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

internal enum TypeKind
{
    /// <summary>An error has been reported; it fits everywhere, so that no second one is.</summary>
    Error,

    /// <summary>Known only at run time.</summary>
    Any,
    Null,
    Boolean,
    Number,
    Text,
    Instant,
    Date,
    Duration,
    Object,
    Collection,

    /// <summary>What a meta-policy inspects: <c>self</c>, a policy, an action and so on.</summary>
    Meta,
}

/// <summary>What is known at load about a value.</summary>
internal sealed class StaticType(TypeKind kind, string description)
{
    public static StaticType Error { get; } = new(TypeKind.Error, "a value");

    public static StaticType Any { get; } = new(TypeKind.Any, "a value");

    public static StaticType Null { get; } = new(TypeKind.Null, "null");

    public static StaticType Boolean { get; } = new(TypeKind.Boolean, "a boolean");

    public static StaticType Number { get; } = new(TypeKind.Number, "a number");

    public static StaticType Text { get; } = new(TypeKind.Text, "text");

    public static StaticType Id { get; } = new(TypeKind.Text, "an id, which is text");

    public static StaticType Day { get; } = new(TypeKind.Text, "a day of the week") { Choices = Temporal.DayNames };

    public static StaticType Instant { get; } = new(TypeKind.Instant, "an instant");

    public static StaticType Date { get; } = new(TypeKind.Date, "a date");

    public static StaticType Duration { get; } = new(TypeKind.Duration, "a duration");

    public static StaticType Object { get; } = new(TypeKind.Object, "an object");

    public static StaticType Scope { get; } = CollectionOf(Object);

    public TypeKind Kind => kind;

    public bool IsOpen => kind <= TypeKind.Any;

    /// <summary>The type of a collection's elements.</summary>
    public StaticType? Element { get; private init; }

    /// <summary>The only texts that it can be.</summary>
    public IReadOnlyList<string>? Choices { get; init; }

    public static StaticType CollectionOf(StaticType element) => new(TypeKind.Collection, "a collection") { Element = element };

    public static StaticType Of(Value value) => value.Kind switch
    {
        ValueKind.Null => Null,
        ValueKind.Boolean => Boolean,
        ValueKind.Number => Number,
        ValueKind.Text => Text,
        ValueKind.Instant => Instant,
        ValueKind.Date => Date,
        ValueKind.Duration => Duration,
        ValueKind.List => CollectionOf(Common(Array.ConvertAll(value.ToArray(), static item => item.Kind == ValueKind.List ? Any : Of(item)))),
        _ => Any,
    };

    public static StaticType Of(ParameterKind kind) => kind switch
    {
        ParameterKind.Int or ParameterKind.Real => Number,
        ParameterKind.String => Text,
        ParameterKind.Boolean or ParameterKind.Constraint => Boolean,
        ParameterKind.Set => CollectionOf(Any),
        _ => Any,
    };

    /// <summary>The type that a C# value has in a policy.</summary>
    public static StaticType Of(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        return type.IsEnum || type == typeof(Guid) ? Text
            : type == typeof(DateTimeOffset) ? Instant
            : type == typeof(DateOnly) ? Date
            : type == typeof(TimeSpan) ? Duration
            : Type.GetTypeCode(type) switch
            {
                TypeCode.Boolean => Boolean,
                TypeCode.String or TypeCode.Char => Text,
                TypeCode.DateTime => Instant,
                >= TypeCode.SByte and <= TypeCode.Decimal => Number,
                _ => Any,
            };
    }

    /// <summary>The type of a value that may be of any of these.</summary>
    public static StaticType Common(params ReadOnlySpan<StaticType> types)
    {
        var common = types.IsEmpty ? Any : types[0];
        foreach (var type in types)
        {
            common = type == common ? common
                : type.Kind != common.Kind ? Any
                : type.Kind == TypeKind.Collection ? CollectionOf(Common(type.Element!, common.Element!))
                : type.Kind == TypeKind.Text ? Text
                : Any;
        }

        return common;
    }

    public bool MayBe(TypeKind wanted) => IsOpen || kind == wanted;

    public override string ToString() => description;
}
