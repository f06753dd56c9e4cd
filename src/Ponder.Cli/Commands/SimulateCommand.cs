using System.CommandLine;
using Ponder.Cli.Export.Xml;
using Ponder.Cli.Shell;
using Ponder.Testing;

namespace Ponder.Cli.Commands;

internal sealed class SimulateCommand : ToolCommand
{
    private readonly Argument<string> _scenario;
    private readonly HostOptions _host;

    public SimulateCommand()
        : base("simulate", "Run a scenario on a fake clock, and print one line of JSON for each step.", "ponder simulate payments.json")
    {
        _scenario = Declare(new Argument<string>("SCENARIO") { Description = "A scenario file. Its expectations are ignored." });
        _host = new(this);
        Declare(Common.Json()).Description = "Accepted for uniformity: the output is always JSON.";
    }

    public override async Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken cancellationToken)
    {
        var scenario = Scenario.Load(Engines.LocateFile(given.GetRequiredValue(_scenario))).File;
        await using var simulation = new Simulation(scenario, _host.Read(given) + XmlPolicies.Translate);
        terminal.Error.Diagnostics(simulation.Warnings);
        foreach (var step in scenario.Steps)
        {
            terminal.Out.Json(await simulation.RunAsync(step, cancellationToken));
        }

        return ExitCode.Fine;
    }
}
