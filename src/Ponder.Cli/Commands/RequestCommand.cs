using System.CommandLine;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Extensions.Time.Testing;
using Ponder.Cli.Shell;
using Ponder.Domains;
using Ponder.Testing;
using Ponder.Values;

namespace Ponder.Cli.Commands;

/// <summary>A command that puts a question to the policies, with a request's arguments, context and time.</summary>
internal abstract partial class RequestCommand : ToolCommand
{
    private readonly Argument<string> _policy;
    private readonly Option<string?> _domains;
    private readonly Option<string[]> _arguments = Pairs("--arg", "An argument of the request. The value is JSON, or else text. Repeat it for more.");
    private readonly Option<string[]> _context = Pairs("--context", "A context value, written as for --arg.");
    private readonly Option<string?> _at = new("--at") { Description = "The time of the request, such as 2026-01-05T12:00:00Z. The default is now.", HelpName = "INSTANT" };
    private readonly Option<string?> _zone = new("--time-zone") { Description = "The zone in which policies read the time. The default is UTC.", HelpName = "ZONE" };
    private readonly HostOptions _host;
    private readonly Option<bool> _json = Common.Json();

    protected RequestCommand(string name, string description, string example, bool needsDomains)
        : base(name, description, example)
    {
        _policy = Declare(Common.Policy());
        _domains = Declare(Common.Domains(needsDomains));
        foreach (var option in (Option[])[_arguments, _context, _at, _zone, _json])
        {
            Options.Add(option);
        }

        _host = new(this);
    }

    public sealed override async Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken cancellationToken)
    {
        var (arguments, context) = (ReadPairs(given, _arguments), ReadPairs(given, _context));
        var at = given.GetValue(_at) is { } text ? StepReader.ParseInstant(text) ?? throw new InputException($"--at: {StepReader.NotAnInstant(text)}") : terminal.Time.GetUtcNow();
        var zone = given.GetValue(_zone) is { } name
            ? ScenarioReader.FindZone(name) ?? throw new InputException($"--time-zone: unknown time zone '{name}': write one such as Europe/London")
            : TimeZoneInfo.Utc;

        // The clock stands still, so that every part of the answer is as of one instant.
        await using var engine = Engines.Load(
            given.GetRequiredValue(_policy),
            given.GetValue(_domains),
            options => (options.TimeProvider, options.TimeZone) = (new FakeTimeProvider(at.ToUniversalTime()), zone),
            _host.Read(given));
        terminal.Error.Diagnostics(engine.Administrator.Warnings);
        return Answer(new(engine, arguments, context, given.GetValue(_json)), given, terminal);
    }

    protected abstract ExitCode Answer(Question question, ParseResult given, Terminal terminal);

    protected Option<ObjectRef> DeclareObject(string name, string description) => Ahead(new Option<ObjectRef>(name)
    {
        Description = description,
        HelpName = "TYPE:ID",
        Required = true,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
        {
            if (!ObjectRef.TryParse(result.Tokens[0].Value, out var reference))
            {
                result.AddError($"{name}: '{result.Tokens[0].Value}' does not name an object: write Type:id, as in User:ann.");
            }

            return reference;
        },
    });

    protected Option<string> DeclareAction(bool required)
    {
        var option = Ahead(new Option<string>("--action") { Description = required ? "The action." : "The action. The default is every one.", HelpName = "NAME", Required = required });
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: "" }])
            {
                result.AddError("--action: the name is empty.");
            }
        });
        return option;
    }

    /// <summary>Says so if an object is not stored, since a misspelt name otherwise looks like an ordinary denial.</summary>
    protected static void NoteIfNotStored(Question question, ObjectRef item, Terminal terminal)
    {
        if (item.Type is not (SystemObjects.Policy or SystemObjects.Script or SystemObjects.Domain) && question.Engine.Administrator.FindObject(item) is null)
        {
            terminal.Error.Line($"note: {item} is not stored, so it is in no domain and has no attributes; list it in the --domains file", Style.Caution);
        }
    }

    private static Option<string[]> Pairs(string name, string description) => new(name) { Description = description, HelpName = "NAME=VALUE" };

    private static Value? ReadPairs(ParseResult given, Option<string[]> option)
    {
        List<Field> fields = [];
        foreach (var pair in given.GetValue(option) ?? [])
        {
            if (pair.Split('=', 2) is not [{ Length: > 0 } name, var text])
            {
                throw new InputException($"{option.Name}: '{pair}' is not NAME=VALUE");
            }

            var field = new Field(name, ReadValue(option.Name, text));
            fields.Add(fields.Exists(other => other.Key == field.Key) ? throw new InputException($"{option.Name}: '{name}' is given twice") : field);
        }

        return fields.Count == 0 ? null : Value.Of(new AttributeBag([.. fields]));
    }

    private static Value ReadValue(string option, string text)
    {
        // Comments are fine in a file's JSON, but here 10//8 is text.
        if (text is not ['{' or '[' or '"', ..] && (text.Contains('/') || text.Length == 0))
        {
            return Value.Of(text);
        }

        try
        {
            var json = new JsonInput(option, Encoding.UTF8.GetBytes(text));
            var value = json.ReadValue();
            json.End();
            return value;
        }
        catch (PolicyException fault)
        {
            return text is ['{' or '[' or '"', ..] || JsonNumber().IsMatch(text) ? throw new InputException(fault) : Value.Of(text);
        }
    }

    [GeneratedRegex(@"^-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?$")]
    private static partial Regex JsonNumber();

    // What the question is about comes first in the help.
    private Option<T> Ahead<T>(Option<T> option)
    {
        Options.Insert(Options.IndexOf(_domains), option);
        return option;
    }

    protected sealed record Question(PonderEngine Engine, Value? Arguments, Value? Context, bool WantsJson);
}
