using System.Text.Json;
using Ponder.Domains;
using Ponder.Values;

namespace Ponder.Testing;

/// <summary>Reads a scenario, and the domains file that it names. A fault is a <see cref="PolicyException"/> that gives its line.</summary>
internal static class ScenarioReader
{
    private static readonly DateTimeOffset DefaultStart = new(2026, 1, 5, 12, 0, 0, TimeSpan.Zero);

    public static ScenarioFile Read(string name, ReadOnlySpan<byte> bytes, string folder)
    {
        var json = new JsonInput(name, bytes);
        json.Expect(JsonTokenType.StartObject, "an object with the keys \"policies\" and \"steps\"");
        var scenario = new ScenarioFile(name, null, null, null, DefaultStart, []);
        HashSet<string> seen = [];
        while (json.NextKey(out var key))
        {
            scenario = (seen.Add(key) ? key : throw json.RepeatedKey(key)) switch
            {
                "policies" => scenario with { Policies = ReadPath(ref json, folder) },
                "domains" when json.Token == JsonTokenType.String => scenario with { Domains = DomainsFile.Read(ReadPath(ref json, folder)) },
                "domains" => scenario with { Domains = DomainsFile.Read(ref json) },
                "timeZone" => scenario with { Zone = ReadZone(ref json) },
                "start" => scenario with { Start = StepReader.ReadInstant(ref json) },
                "steps" => scenario with { Steps = ReadSteps(ref json) },
                _ => throw json.UnknownKey(key, "policies", "domains", "timeZone", "start", "steps"),
            };
        }

        json.End();
        CheckClock(scenario);
        return seen.Contains("steps") ? scenario : throw json.FaultAt(0, "the scenario has no \"steps\"");
    }

    /// <summary>Finds a zone by its IANA or Windows name.</summary>
    public static TimeZoneInfo? FindZone(string name) =>
        name.All(c => char.IsAsciiLetterOrDigit(c) || "/_-+ .()".Contains(c)) && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone : null;

    private static string ReadPath(ref JsonInput json, string folder)
    {
        var text = json.ReadText("a file's path in quotes");
        if (text.Length == 0 || text.Contains('\0'))
        {
            throw json.Fault("expected a file's path in quotes");
        }

        // A scenario that was written on Windows runs elsewhere too.
        string[] places = [Path.GetFullPath(text, folder), Path.GetFullPath(text.Replace('\\', '/'), folder)];
        return Array.Find(places, Path.Exists) ?? throw json.Fault($"'{text}' was not found; looked for {places[^1]}");
    }

    private static TimeZoneInfo ReadZone(ref JsonInput json)
    {
        var name = json.ReadText("a time zone in quotes, such as \"Europe/London\"");
        return FindZone(name) ?? throw json.Fault($"unknown time zone '{name}': write one such as Europe/London");
    }

    private static List<ScenarioStep> ReadSteps(ref JsonInput json)
    {
        json.Expect(JsonTokenType.StartArray, "an array of steps");
        List<ScenarioStep> steps = [];
        while (json.NextItem())
        {
            steps.Add(StepReader.Read(ref json));
        }

        return steps;
    }

    private static void CheckClock(ScenarioFile scenario)
    {
        var now = scenario.Start;
        foreach (var step in scenario.Steps.Where(step => step.Kind == StepKind.At))
        {
            now = step.Instant >= now
                ? step.Instant
                : throw StepReader.Fault(step, $"the clock cannot move back from {Temporal.Format(now)} to {Temporal.Format(step.Instant)}");
        }
    }
}
