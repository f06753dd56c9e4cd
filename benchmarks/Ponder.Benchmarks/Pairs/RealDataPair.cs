using System.Text.Json.Nodes;
using Ponder.Benchmarks.Workloads;

namespace Ponder.Benchmarks.Pairs;

/// <summary>The checks of a scenario in the data folder, against a floor that holds all of its permits in a table.</summary>
internal sealed class RealDataPair : Pair
{
    /// <summary>An environment variable, so that the processes that are started for each benchmark get it too.</summary>
    public const string FolderVariable = "PONDER_BENCHMARK_DATA";

    private readonly IAuthorizer _authorizer;
    private readonly Floor _floor = new();
    private readonly Rotation _rotation;

    public RealDataPair(string name)
    {
        var path = Path.Combine(Folder!, name);
        var engine = new PonderBuilder().AddPolicies(path + ".pdr").AddDomains(path + ".domains.json").Build();
        _authorizer = engine.Authorizer;
        var checks = JsonNode.Parse(File.ReadAllText(path + ".test.json"))!["steps"]!.AsArray().Where(step => step!["check"] is not null)
            .Select(step => new Ask(Ref(step!["subject"]), (string)step["check"]!, Ref(step["target"]), (string?)step["expect"]!["decision"] == "permit"))
            .ToArray();
        _rotation = new([.. Enumerable.Range(0, Batch).Select(i => checks[i % checks.Length])]);
        var actions = checks.Select(ask => ask.Action).Distinct().ToList();
        foreach (var subject in engine.Administrator.ListMembers("/"))
        {
            foreach (var action in actions)
            {
                foreach (var target in _authorizer.ListTargets(subject, action))
                {
                    _floor.Permits.Add(Floor.Key(Number(_floor.Subjects, subject.Id), Number(_floor.Actions, action), Number(_floor.Targets, target.Id)));
                }
            }
        }
    }

    public static IEnumerable<string> Names => Folder is null ? [] : ["hp-americas_small", "abac-university"];

    private static string? Folder => Environment.GetEnvironmentVariable(FolderVariable);

    public override int Baseline() => _rotation.Run(_floor);

    public override int Ponder() => _rotation.Run(_authorizer);

    // A program's types are literals.
    private static ObjectRef Ref(JsonNode? node) => ObjectRef.Parse((string)node!) is var parsed ? new(string.Intern(parsed.Type), parsed.Id) : default;

    private static int Number(Dictionary<string, int> numbers, string name) => numbers.TryGetValue(name, out var number) ? number : numbers[name] = numbers.Count;
}
