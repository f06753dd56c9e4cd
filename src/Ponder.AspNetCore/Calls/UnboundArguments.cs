using Microsoft.AspNetCore.Http;
using Ponder.Values;

namespace Ponder.AspNetCore.Calls;

/// <summary>
/// A request's arguments before they are bound. All but plain route values are unknown, never missing, so that
/// <c>amount = null</c> cannot be taken for true. A decision that read none of them will not change once they are there.
/// </summary>
internal sealed class UnboundArguments(Signature signature, HttpContext http)
{
    private static readonly RecordShape Shape = new UnboundShape();

    /// <summary>Whether the call can be decided again once they are bound.</summary>
    public bool WillBeShown => signature.ShowsArguments;

    public bool WasNeeded { get; private set; }

    public Value AsValue() => Value.OfRecord(this, Shape);

    private Value Read(string key)
    {
        var route = Array.Find(signature.UnboundRoute, value => value.Key == key);
        WasNeeded |= route is null;
        return route?.Read(http) ?? Value.Unknown;
    }

    private IEnumerable<Field> Fields()
    {
        WasNeeded = true;
        return [.. signature.UnboundRoute.Select(value => new Field(value.Key, value.Name, value.Read(http))), new Field("…", Value.Unknown)];
    }

    private sealed class UnboundShape : RecordShape
    {
        public override Value Read(object instance, string key) => ((UnboundArguments)instance).Read(key);

        public override IEnumerable<Field> Fields(object instance) => ((UnboundArguments)instance).Fields();
    }
}
