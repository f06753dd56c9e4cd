using System.Text.Json;
using Ponder.Domains;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Testing;

/// <summary>Reads one step of a scenario.</summary>
internal static class StepReader
{
    // Well inside the calendar, so that a zone's offset or a policy's delay cannot run off its end.
    private const int FirstYear = 1900;
    private const int LastYear = 9000;

    public static ScenarioStep Read(ref JsonInput json)
    {
        json.Expect(JsonTokenType.StartObject, "a step, such as { \"check\": \"read\", \"subject\": \"User:ann\", \"target\": \"Doc:1\" }");
        var start = json.Position;
        var step = new ScenarioStep();
        List<string> keys = [];
        while (json.NextKey(out var key))
        {
            keys.Add(keys.Contains(key) ? throw json.RepeatedKey(key) : key);
            ReadKey(ref json, key, step);
        }

        step.Span = json.SpanFrom(start);
        step.Kind = FormOf(step, keys).Kind;
        if (step.Arguments is { } given && given.Kind != (step.Kind == StepKind.Raise ? ValueKind.List : ValueKind.Record))
        {
            throw Fault(step, step.Kind == StepKind.Raise ? "an event's \"args\" are an array" : "a request's \"args\" are an object of names and values");
        }

        return step;
    }

    public static PolicyException Fault(ScenarioStep step, string message) => new([Problems.MalformedDataFile.At(step.Span, message)]);

    public static DateTimeOffset ReadInstant(ref JsonInput json)
    {
        var text = json.ReadText("an instant in quotes, such as \"2026-01-05T12:00:00Z\"");
        return ParseInstant(text) ?? throw json.Fault(NotAnInstant(text));
    }

    public static DateTimeOffset? ParseInstant(string text) => Temporal.TryParseInstant(text, out var instant) && instant.Year is >= FirstYear and <= LastYear ? instant : null;

    public static string NotAnInstant(string text) =>
        $"'{text}' is not an instant: write a date from {FirstYear} to {LastYear}, a time and an offset, as in 2026-01-05T12:00:00Z or 2026-01-05T13:00+01:00";

    private static StepForm FormOf(ScenarioStep step, List<string> keys)
    {
        var forms = StepForm.All.Where(form => keys.Contains(form.Key)).ToList();
        if (forms is not [var found])
        {
            throw Fault(step, forms.Count == 0
                ? $"a step needs one of the keys {string.Join(", ", StepForm.All.Select(form => form.Key))}"
                : $"a step does one thing, but this has both '{forms[0].Key}' and '{forms[1].Key}'");
        }

        if (keys.Except(found.Keys).FirstOrDefault() is { } stray)
        {
            throw Fault(step, $"'{stray}' does not belong in this step; the keys here are {string.Join(", ", found.Keys)}");
        }

        return found.Required.Except(keys).FirstOrDefault() is { } absent ? throw Fault(step, $"the '{found.Key}' step lacks '{absent}'") : found;
    }

    private static void ReadKey(ref JsonInput json, string key, ScenarioStep step)
    {
        switch (key)
        {
            case "check" or "targets" or "subjects" or "raise" or "delegate" or "revoke" or "disable" or "enable":
                step.Name = ReadName(ref json);
                break;
            case "at":
                step.Instant = ReadInstant(ref json);
                break;
            case "add" or "remove" when json.Token == JsonTokenType.String && json.ReadText("a path") is ['/', ..] path:
                step.Member = json.ToPath(path);
                break;
            case "subject" when json.Token == JsonTokenType.Null:
                break;
            case "subject" or "grantor" or "by" or "add" or "remove":
                step.Subject = ReadObject(ref json);
                break;
            case "target" or "grantee":
                step.Target = ReadObject(ref json);
                break;
            case "to" or "from":
                step.Domain = json.ToPath(json.ReadText("a path in quotes, such as \"/staff\""));
                break;
            case "args":
                step.Arguments = json.ReadValue();
                break;
            case "context":
                step.Context = Value.Of(json.ReadFields());
                break;
            case "returns":
                step.Returns = json.ReadValue();
                break;
            case "out":
                step.Outs = json.ReadFields();
                break;
            case "failing":
                step.Failing = ReadNames(ref json);
                break;
            case "actions":
                step.Actions = ReadNames(ref json);
                break;
            case "only":
                step.Only = ReadRefs(ref json);
                break;
            case "as":
                step.Label = ReadName(ref json);
                break;
            case "expect":
                step.Expect = json.ReadValue();
                break;
            default:
                throw json.UnknownKey(key, [.. StepForm.All.SelectMany(form => form.Keys).Distinct()]);
        }
    }

    private static string ReadName(ref JsonInput json) => json.ReadText("a name in quotes") is { Length: > 0 } name ? name : throw json.Fault("the name is empty");

    private static List<string> ReadNames(ref JsonInput json)
    {
        json.Expect(JsonTokenType.StartArray, "an array of actions, such as [\"read\"]");
        List<string> names = [];
        while (json.NextItem())
        {
            names.Add(ReadName(ref json));
        }

        return names;
    }

    private static List<ObjectRef> ReadRefs(ref JsonInput json)
    {
        json.Expect(JsonTokenType.StartArray, "an array of objects, such as [\"Doc:1\"]");
        List<ObjectRef> objects = [];
        while (json.NextItem())
        {
            var item = ReadObject(ref json);
            objects.Add(item is PonderObject described ? described.Ref : (ObjectRef)item);
        }

        return objects;
    }

    private static object ReadObject(ref JsonInput json)
    {
        const string Form = "an object, as \"User:ann\" or { \"object\": \"User:ann\", \"in\": [\"/staff\"] }";
        if (json.Token != JsonTokenType.StartObject)
        {
            return json.ToRef(json.ReadText(Form));
        }

        var (reference, attributes) = (default(ObjectRef), AttributeBag.Empty);
        List<DomainPath> domains = [];
        HashSet<string> seen = [];
        while (json.NextKey(out var key))
        {
            switch (seen.Add(key) ? key : throw json.RepeatedKey(key))
            {
                case "object":
                    reference = json.ToRef(json.ReadText(Form));
                    break;
                case "in":
                    json.ReadPaths(domains);
                    break;
                case "attributes":
                    attributes = json.ReadFields();
                    break;
                default:
                    throw json.UnknownKey(key, "object", "in", "attributes");
            }
        }

        return reference.IsEmpty ? throw json.Fault($"expected {Form}") : new PonderObject(reference, [.. domains.Distinct()], attributes);
    }
}
