using Microsoft.AspNetCore.Http;
using Ponder.Values;

namespace Ponder.AspNetCore.Calls;

/// <summary>What a handler is given. Policies see its bound arguments, and the route values that it does not bind.</summary>
/// <param name="name">The id of the endpoint, as a target.</param>
/// <param name="slots">Its bound arguments.</param>
/// <param name="route">Its route's parameters.</param>
/// <param name="showsArguments">Whether a filter of ours stands between binding and the handler.</param>
internal sealed class Signature(string name, Slot[] slots, RouteValue[] route, bool showsArguments)
{
    public string Name => name;

    public Slot[] Slots => slots;

    public RouteValue[] Route => route;

    public bool ShowsArguments => showsArguments;

    /// <summary>The properties of its models that MVC fills from the route, unless the request has a field for them.</summary>
    public Slot[] ModelProperties { get; init; } = [];

    public RouteValue[] UnboundRoute { get; } = Array.FindAll(route, value => !Array.Exists(slots, slot => slot.Key == value.Key));

    /// <summary>A call's arguments, as policies read them. A name that two of them share is unknown.</summary>
    public Value Capture(object arguments, HttpContext? http, ShapeCatalog shapes)
    {
        var fields = new List<Field>(slots.Length + UnboundRoute.Length);
        foreach (var slot in slots)
        {
            Add(fields, new(slot.Key, slot.Name, slot.Get(arguments) is { } given ? shapes.ValueOf(given) : Value.Null));
        }

        foreach (var value in UnboundRoute)
        {
            Add(fields, new(value.Key, value.Name, value.Read(http)));
        }

        return Value.Of(new AttributeBag([.. fields]));
    }

    /// <summary>The one argument that an <c>in</c> filter on that name replaces; null if there is none.</summary>
    public Slot? Assignable(string key) => Array.FindAll(slots, slot => slot.Key == key) is [{ Set: not null } only] ? only : null;

    private static void Add(List<Field> fields, Field field)
    {
        for (var i = 0; i < fields.Count; i++)
        {
            if (fields[i].Key == field.Key)
            {
                fields[i] = fields[i].Value.Equals(field.Value) ? field : field with { Value = Value.Unknown };
                return;
            }
        }

        fields.Add(field);
    }
}
