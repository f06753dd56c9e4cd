using System.Text.Json;
using Ponder.Tests.Properties.Reference;

namespace Ponder.Tests.Properties;

internal sealed record Slip(decimal? Pay, string Note);

/// <summary>Turns the reference's data into what the engine takes.</summary>
internal static class Handover
{
    public static object Value(object value) => value is Thing thing ? ObjectRef.Parse(thing.Key) : value;

    public static Dictionary<string, object> Values(Dictionary<string, object> values) => values?.ToDictionary(each => each.Key, each => Value(each.Value));

    public static PonderObject Described(Thing thing) => thing.Attributes.Aggregate(
        thing.Domains.Aggregate(new PonderObject(thing.Type, thing.Id), (described, path) => described.In(path)), (described, each) => described.With(each.Key, Value(each.Value)));

    public static object Result(object result) => result switch
    {
        List<object> rows => rows.ConvertAll(row => (Slip)Result(row)),
        Dictionary<string, object> row => new Slip((decimal?)row["pay"], (string)row["note"]),
        _ => null,
    };

    /// <summary>The domains file. JSON has no instants, so those are left to <see cref="Instants"/>.</summary>
    public static string Directory(State state) => JsonSerializer.Serialize(new
    {
        domains = state.Links.GroupBy(link => link.Inner).ToDictionary(links => links.Key, links => new { @in = links.Select(link => link.Outer) }),
        objects = state.Stored.ToDictionary(each => each.Key, each => new
        {
            @in = each.Value.Domains,
            attributes = each.Value.Attributes.ToDictionary(
                attribute => attribute.Key, attribute => attribute.Value is Thing thing ? new Dictionary<string, string> { ["$ref"] = thing.Key } : attribute.Value),
        }),
    });

    public static ChangeSet Instants(State state) => state.Stored.Values.Where(thing => thing.Attributes.GetValueOrDefault("due") is DateTimeOffset)
        .Aggregate(new ChangeSet(), (changes, thing) => changes.SetAttribute(ObjectRef.Parse(thing.Key), "due", thing.Attributes["due"]));
}
