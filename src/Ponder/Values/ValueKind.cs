namespace Ponder.Values;

internal enum ValueKind : byte
{
    /// <summary>Computing the value failed. It is the default, so a value that was never set fails closed.</summary>
    Unknown,

    /// <summary>An attribute, argument or context value that is absent or null: unknown, except to a test for null.</summary>
    Missing,

    /// <summary>The literal <c>null</c>, a null result or a null element: as <see cref="Missing"/>, but a filter may assign it.</summary>
    Null,
    Boolean,
    Number,
    Text,
    Instant,
    Date,
    Duration,

    /// <summary>Something with a type and an id.</summary>
    Object,

    /// <summary>Named fields without an identity.</summary>
    Record,
    List,
}

/// <summary>How a value is held, where its kind has several ways. Ids stay unformatted so that comparing them allocates nothing.</summary>
internal enum ValueForm : byte
{
    Plain,

    /// <summary>A number that came from a C# integer, and so compares with an id.</summary>
    Integer,

    /// <summary>Text that is an object's id.</summary>
    Id,

    /// <summary>Text that is an object's id, held as the C# integer that it came from.</summary>
    IntegerId,

    /// <summary>Text held as a <see cref="System.Guid"/>.</summary>
    Guid,

    /// <summary>An object that is a <see cref="PonderObject"/>.</summary>
    Described,

    /// <summary>An object, record or list that is read through a <see cref="Shape"/>.</summary>
    Instance,

    /// <summary>A C# object that no engine has looked at yet; <see cref="ShapeCatalog.Bind"/> gives its real kind.</summary>
    Unbound,
}
