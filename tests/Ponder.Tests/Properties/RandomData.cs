using Ponder.Tests.Properties.Reference;

namespace Ponder.Tests.Properties;

/// <summary>An object as the reference sees it, and as it is handed to the engine.</summary>
internal sealed record Party(Thing Thing, object Given);

internal record Doc(int Id, string Shelf)
{
    public decimal? Level { get; init; }

    public string Team { get; init; }

    public bool? Active { get; init; }

    public List<string> Tags { get; init; }

    public decimal[] Scores { get; init; }

    public ObjectRef? Boss { get; init; }

    public DateTimeOffset? Due { get; init; }

    public int? Creator { get; init; }
}

internal sealed record Memo(int Id, string Shelf) : Doc(Id, Shelf);

/// <summary>Objects, their attributes, and the rest of a request.</summary>
internal sealed class RandomData(Dice dice)
{
    public static readonly string[] Paths = ["/a", "/a/x", "/a/x/y", "/b", "/b/x", "/ab", "/docs", "/docs/p", "/docs/q", "/g", "/g/h"];
    public static readonly string[] Keys = ["User:1", "User:2", "User:3", "User:4", "User:a", "Bot:1", "Doc:1", "Doc:2", "Doc:3"];
    public static readonly decimal[] Numbers = [0m, 1m, 2m, 2.5m, 4m];
    public static readonly string[] Words = ["red", "Red", "blue", "1"];

    public Thing Thing(string key, bool isSparse = false) =>
        Reference.Thing.Named(key) with { Domains = dice.Some([.. Paths, "/a/unlisted", "/elsewhere"], 0, isSparse ? 2 : 4), Attributes = Attributes(isSparse ? 2 : 8) };

    public Party Party(string key)
    {
        var named = Reference.Thing.Named(key);
        if (named.Type == "Doc" && dice.OneIn(2))
        {
            return Instance(key[^1] - '0');
        }

        var described = Thing(key, isSparse: true);
        return named.Type != "Policy" && dice.OneIn(3) ? new(described, Handover.Described(described)) : new(named, ObjectRef.Parse(key));
    }

    public Party Instance(int id)
    {
        var shelf = dice.Pick("p", "q", "P", "p/q", "other");
        var values = Attributes(8, isTyped: true);
        values.Remove("clearance");
        values["creator"] = dice.OneIn(4) ? null : dice.Below(4);
        Array.ForEach(["level", "team", "active", "tags", "scores", "boss", "due"], name => values.TryAdd(name, null));
        var doc = (dice.OneIn(4) ? new Memo(id, shelf) : new Doc(id, shelf)) with
        {
            Level = (decimal?)values["level"],
            Team = (string)values["team"],
            Active = (bool?)values["active"],
            Tags = (values["tags"] as List<object>)?.Cast<string>().ToList(),
            Scores = (values["scores"] as List<object>)?.Cast<decimal>().ToArray(),
            Boss = (ObjectRef?)Handover.Value(values["boss"]),
            Due = (DateTimeOffset?)values["due"],
            Creator = (int?)values["creator"],
        };

        // A value is one segment, whatever it holds.
        return new(Reference.Thing.Named($"Doc:{id}") with { Domains = [$"/docs/{shelf.Replace('/', '|')}"], Attributes = values }, doc);
    }

    public Dictionary<string, object> Context() => dice.OneIn(6) ? null : new(Attributes(8)) { ["who"] = dice.Pick("1", "2", "/a", null) };

    public Dictionary<string, object> Arguments(string policy) => dice.Below(10) switch
    {
        0 => null,
        1 => new() { ["which"] = policy },
        2 => new() { ["amount"] = dice.Pick<object>(null, "red", true) },
        3 or 4 => new() { ["amount"] = dice.Pick(Numbers), ["which"] = policy },
        _ => new() { ["amount"] = dice.Pick(Numbers) },
    };

    public Dictionary<string, object> Attributes(int oneMissingIn, bool isTyped = false)
    {
        var values = new Dictionary<string, object>
        {
            ["level"] = dice.Pick(Numbers),
            ["clearance"] = dice.Pick(Numbers),
            ["team"] = dice.Pick(Words),
            ["active"] = !dice.OneIn(3),
            ["tags"] = dice.Some<object>(Words, 0, 3).ToList(),
            ["scores"] = dice.Many<object>(0, 3, () => dice.Pick(Numbers)).ToList(),
            ["boss"] = Reference.Thing.Named(dice.Pick(Keys)),
            ["due"] = TestEngine.Start.AddHours(6 * dice.Below(8) - 24),
        };
        return values.Where(_ => !dice.OneIn(oneMissingIn)).ToDictionary(
            each => each.Key, each => isTyped || !dice.OneIn(15) ? each.Value : dice.Pick<object>(null, each.Value is decimal ? "red" : each.Value is bool ? 1m : true));
    }

    public Dictionary<string, object> Row() => new() { ["pay"] = dice.OneIn(6) ? null : dice.Pick(Numbers), ["note"] = "secret" };
}
