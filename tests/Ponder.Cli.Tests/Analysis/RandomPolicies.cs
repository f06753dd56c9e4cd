namespace Ponder.Cli.Tests.Analysis;

/// <summary>Small random policies over a fixed vocabulary, so that every request that matters can be tried.</summary>
internal sealed class RandomPolicies(int seed)
{
    public const string Domains = """
        {
          "domains": { "/b/x": { "in": ["/a"] }, "/a/x": {}, "/c": {} },
          "objects": {
            "User:ann": { "in": ["/a/x", "/c"], "attributes": { "v": 1 } },
            "User:bob": { "in": ["/b"], "attributes": { "v": 2 } },
            "Doc:memo": { "in": ["/a"] }
          }
        }
        """;

    public static readonly string[] Paths = ["/", "/a", "/a/x", "/b", "/b/x", "/c"];

    private readonly Random _random = new(seed);

    public T Pick<T>(params T[] options) => options[_random.Next(options.Length)];

    /// <summary>One policy a line, each named <c>p</c> and its index.</summary>
    public List<string> Policies() => [.. Enumerable.Range(0, 6).Select(i => Policy($"p{i}"))];

    private string Policy(string name)
    {
        var kind = Pick("auth+", "auth+", "auth+", "auth+", "auth-", "auth-", "refrain", "oblig");
        var (scopes, when) = ($"subject s = {Scope(1)}; target t = {Scope(1)};", Pick("", $"when {Condition(0)};", $"when {Condition(2)};"));
        var filter = kind == "auth+" ? Pick("", "", $" {{ result = \"{name}\"; }}") : "";
        return kind == "oblig"
            ? $"inst oblig {name} {{ on e(n); {scopes} do t.read(n); {when.Replace("context.ok", "true", StringComparison.Ordinal)} }}"
            : $"inst {kind} {name} {{ {scopes} action {Pick("read(n)", "read(n)", "write(n), read(n)", "write(n)")}{filter}; {when} }}";
    }

    private string Scope(int depth) => _random.Next(depth == 0 ? 8 : 13) switch
    {
        < 6 => Pick(Paths),
        6 => $"(<{Pick("User", "Doc")}> {Pick(Pick(Paths), "{\"ann\"}", "{\"bob\", \"eve\"}")})",
        7 => $"{Pick(Paths[1..])}->select(x | x.v {Pick("<", ">=", "=")} 2)",
        < 11 => $"({Scope(depth - 1)} {Pick("+", "-", "^")} {Scope(depth - 1)})",
        _ => "(/)",
    };

    private string Condition(int depth) => _random.Next(depth == 0 ? 9 : 16) switch
    {
        < 3 => $"{Pick("n", "n", "s.v", "t.v")} {Pick("<", "<=", "=", "<>", ">", ">=")} {Pick(1, 2, 3)}",
        3 => $"{Pick("n", "s.v")} {Pick("<", "=", ">=")} t.v",
        4 => Pick("n = null", "s.v <> null", "n = \"a\"", "n in Set{1, 3}", "n + 1 > 2"),
        5 => $"time.between({Pick("\"0600\", \"1200\"", "\"1200\", \"1800\"", "\"1800\", \"0900\"")})",
        6 => $"time.dayOfWeek() {Pick("=", "<>")} \"monday\"",
        7 => Pick("context.ok", "s.id = \"ann\""),
        8 => $"(s in {Pick(Paths[1..])})",
        9 => $"not ({Condition(depth - 1)})",
        _ => $"({Condition(depth - 1)}) {Pick("and", "and", "or", "or", "xor", "implies")} ({Condition(depth - 1)})",
    };
}
