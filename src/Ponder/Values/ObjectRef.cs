using System.Diagnostics.CodeAnalysis;

namespace Ponder;

/// <summary>Names an object by its type and id, written <c>User:ann</c>. Its domains and attributes are the directory's.</summary>
public readonly record struct ObjectRef
{
    private readonly string? _type;
    private readonly string? _id;

    /// <summary>Names the object of <paramref name="type"/> with <paramref name="id"/>. Both are case-sensitive.</summary>
    /// <exception cref="ArgumentException">Either part is null or empty.</exception>
    public ObjectRef(string type, string id)
    {
        ArgumentException.ThrowIfNullOrEmpty(type);
        ArgumentException.ThrowIfNullOrEmpty(id);
        _type = type;
        _id = id;
    }

    /// <summary>The object's type, such as <c>User</c>.</summary>
    public string Type => _type ?? "";

    /// <summary>The object's id within its type.</summary>
    public string Id => _id ?? "";

    /// <summary>Whether this is the default value, which names nothing. A request by or for it is denied.</summary>
    public bool IsEmpty => _type is null;

    /// <summary>Orders objects as their <c>Type:id</c> texts sort, ordinally.</summary>
    internal static Comparer<ObjectRef> Order { get; } = Comparer<ObjectRef>.Create(static (a, b) =>
        a.Type == b.Type ? string.CompareOrdinal(a.Id, b.Id) : string.CompareOrdinal(a.ToString(), b.ToString()));

    /// <summary>Reads <c>Type:id</c>, split at the first colon.</summary>
    /// <exception cref="FormatException">The text lacks a type, a colon or an id.</exception>
    public static ObjectRef Parse(string text) => TryParse(text, out var result)
        ? result
        : throw new FormatException($"'{Values.ValueText.OneLine(text ?? "")}' does not name an object: write Type:id, as in User:ann.");

    /// <summary>Reads <c>Type:id</c>, split at the first colon, and returns whether the text had that form.</summary>
    public static bool TryParse([NotNullWhen(true)] string? text, out ObjectRef result)
    {
        var colon = text?.IndexOf(':') ?? -1;
        result = colon > 0 && colon < text!.Length - 1 ? new(text[..colon], text[(colon + 1)..]) : default;
        return !result.IsEmpty;
    }

    /// <summary>The object as <c>Type:id</c>.</summary>
    public override string ToString() => IsEmpty ? "" : $"{_type}:{_id}";
}
