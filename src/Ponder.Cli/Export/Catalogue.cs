using Ponder.Cli.Shell;
using Ponder.Domains;
using Ponder.Values;

namespace Ponder.Cli.Export;

/// <summary>Reads, from the attributes of the stored objects, what they are to another system. A value that does not fit is an <see cref="InputException"/>.</summary>
internal sealed class Catalogue(ObjectDirectory directory)
{
    private readonly List<StoredObject> _objects = [.. directory.Objects.Entries().OrderBy(stored => stored.Ref, ObjectRef.Order)];

    /// <summary>Each object that has the attribute, once for each text in it, with that text parsed.</summary>
    /// <param name="attribute">Holds one text, or a list of them.</param>
    /// <param name="parse">Throws <see cref="FormatException"/>, with a clause that says what is wrong with the text.</param>
    public List<(ObjectRef Object, T Value)> Read<T>(string attribute, Func<string, T> parse) =>
        [.. _objects.SelectMany(stored => Parse(stored.Ref, attribute, stored.Attributes[Names.Key(attribute)], parse).Select(value => (stored.Ref, value)))];

    /// <summary>The objects in which the attribute is true.</summary>
    public List<ObjectRef> Marked(string attribute) => [.. _objects.Select(stored => stored.Ref).Where(item => Attribute(item, attribute) switch
    {
        { IsNullOrMissing: true } => false,
        { Kind: ValueKind.Boolean } mark => mark.Truth == Truth.True,
        var other => throw Fault(item, attribute, $"{other} is not true or false"),
    })];

    public Value Attribute(ObjectRef item, string attribute) => directory.Find(item).Attributes[Names.Key(attribute)];

    public static List<T> Parse<T>(ObjectRef item, string attribute, Value value, Func<string, T> parse) => value.IsNullOrMissing ? [] :
    [
        .. (value.Kind == ValueKind.List ? value.ToArray() : [value]).Select(part =>
        {
            try
            {
                return part.Kind == ValueKind.Text ? parse(part.Text) : throw new FormatException("is not text");
            }
            catch (FormatException problem)
            {
                throw Fault(item, attribute, $"{part} {problem.Message}");
            }
        }),
    ];

    public static InputException Fault(ObjectRef item, string attribute, string problem) => new($"the '{attribute}' of {item} cannot be exported: {problem}");
}
