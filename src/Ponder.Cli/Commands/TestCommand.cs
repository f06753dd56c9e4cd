using System.CommandLine;
using System.Text.Json.Nodes;
using Ponder.Binding;
using Ponder.Cli.Export.Xml;
using Ponder.Cli.Shell;
using Ponder.Model;
using Ponder.Testing;

namespace Ponder.Cli.Commands;

internal sealed class TestCommand : ToolCommand
{
    private const string Ending = ".test.json";

    private readonly Argument<string[]> _paths;
    private readonly Option<bool> _requireCoverage;
    private readonly HostOptions _host;
    private readonly Option<bool> _json;

    public TestCommand()
        : base("test", "Run scenarios against what they expect, and list the policies that no step exercised.", "ponder test tests/ --require-coverage")
    {
        _paths = Declare(new Argument<string[]>("PATH") { Description = $"A scenario, or a folder of *{Ending} files with its subfolders.", Arity = ArgumentArity.OneOrMore });
        _requireCoverage = Declare(new Option<bool>("--require-coverage") { Description = "Fail if a policy is not exercised.", Arity = ArgumentArity.Zero });
        _host = new(this);
        _json = Declare(Common.Json());
    }

    public override async Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken cancellationToken)
    {
        List<string> files = [.. given.GetRequiredValue(_paths).SelectMany(Find).Distinct()];
        var host = _host.Read(given);
        List<Run> runs = [];
        using (var progress = terminal.StartProgress("Scenarios", files.Count))
        {
            foreach (var file in files)
            {
                runs.Add(await RunAsync(file, host, cancellationToken));
                progress.Advance();
            }
        }

        // Each scenario loads its policies afresh, so a policy is known across them by its name and place.
        var results = runs.Select(run => run.Result).OfType<ScenarioResult>().ToList();
        var policies = results.SelectMany(result => result.Policies).DistinctBy(Identity).ToList();
        List<Policy> unexercised = [.. policies.ExceptBy(results.SelectMany(result => result.Policies.Except(result.Unexercised)).Select(Identity), Identity)];
        var code = runs.Select(run => run.Code).Append(unexercised.Count > 0 && given.GetValue(_requireCoverage) ? ExitCode.Finding : ExitCode.Fine).Max();
        if (given.GetValue(_json))
        {
            terminal.Out.Json(new JsonObject
            {
                ["ok"] = code == ExitCode.Fine,
                ["scenarios"] = new JsonArray([.. runs.Select(ToJson)]),
                ["policies"] = policies.Count,
                ["unexercised"] = new JsonArray([.. unexercised.Select(policy => new JsonObject { ["policy"] = policy.Name, ["kind"] = policy.Kind }.At(policy.Location))]),
            });
            return code;
        }

        terminal.Error.Diagnostics(results.SelectMany(result => result.Warnings).DistinctBy(warning => warning.ToString()));
        runs.ForEach(run => Print(run, terminal.Out));
        PrintUnexercised(unexercised, terminal.Out);
        var passed = runs.Count(run => run.Code == ExitCode.Fine);
        terminal.Out.Line();
        terminal.Out.Line(
            $"{passed} passed, {runs.Count - passed} failed; {policies.Count - unexercised.Count} of {Words.Count(policies.Count, "policy", "policies")} exercised.",
            code == ExitCode.Fine ? Style.Good : Style.Bad);
        return code;
    }

    private static List<string> Find(string path) => Engines.Locate(path) is var full && !Directory.Exists(full) ? [AsScenario(full)]
        : PolicyFiles.In(full, Ending) is { Count: > 0 } files ? files
        : throw new InputException($"there are no *{Ending} files in {full}");

    private static string AsScenario(string file) => file.EndsWith(".pdr", StringComparison.OrdinalIgnoreCase)
        ? throw new InputException($"{file} is a policy file: ponder test runs scenarios (*{Ending}), and ponder check compiles policies")
        : file;

    private static (string Name, SourceLocation Location) Identity(Policy policy) => (policy.Name, policy.Location);

    private static async Task<Run> RunAsync(string file, Action<PonderBuilder> host, CancellationToken cancellationToken)
    {
        try
        {
            var result = await Scenario.Load(file).RunAsync(host + XmlPolicies.Translate, cancellationToken);
            return new(file, result.Passed ? ExitCode.Fine : ExitCode.Finding, result, [], null);
        }
        catch (PolicyException error)
        {
            return new(file, ExitCode.Finding, null, error.Diagnostics, null);
        }
        catch (ScenarioException error)
        {
            return new(file, ExitCode.BadInput, null, error.Diagnostics, error.Diagnostics.Count == 0 ? error.Message : null);
        }
    }

    private static void Print(Run run, Channel output)
    {
        var steps = run.Result is { } result ? $" ({(result.Passed ? "" : $"{result.Failures.Count} of ")}{Words.Count(result.Steps, "step")})" : "";
        output.Line($"{(run.Code == ExitCode.Fine ? "pass" : "FAIL")}  {Channel.Shorten(run.File)}{steps}", run.Code == ExitCode.Fine ? Style.Plain : Style.Bad);
        output.Diagnostics(run.Diagnostics);
        if (run.Error is not null)
        {
            output.Line($"error: {run.Error}", Style.Bad);
        }

        foreach (var failure in run.Result?.Details() ?? [])
        {
            output.Lines(failure, indent: "  ");
        }
    }

    private static void PrintUnexercised(List<Policy> policies, Channel output)
    {
        if (policies.Count > 0)
        {
            output.Line();
            output.Line("No step exercised:", Style.Caution);
            policies.ForEach(policy => output.Line($"  {policy.Kind} {policy.Name} at {policy.Location}"));
        }
    }

    private static JsonObject ToJson(Run run) => new()
    {
        ["file"] = run.File,
        ["passed"] = run.Code == ExitCode.Fine,
        ["steps"] = run.Result?.Steps ?? 0,
        ["error"] = run.Error,
        ["diagnostics"] = DiagnosticJson.Of(run.Result?.Warnings ?? run.Diagnostics),
        ["failures"] = new JsonArray([.. (run.Result?.Failures ?? []).Select(failure => new JsonObject
        {
            ["step"] = failure.Number,
            ["expected"] = failure.Expected,
            ["output"] = failure.Output,
            ["explanation"] = ValueJson.Texts(failure.Reasons),
        }.At(failure.Location))]),
    };

    private sealed record Run(string File, ExitCode Code, ScenarioResult? Result, IReadOnlyList<Diagnostic> Diagnostics, string? Error);
}
