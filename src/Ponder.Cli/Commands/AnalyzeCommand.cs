using System.CommandLine;
using Ponder.Cli.Analysis;
using Ponder.Cli.Shell;
using Ponder.Model;

namespace Ponder.Cli.Commands;

internal sealed class AnalyzeCommand : ToolCommand
{
    private readonly Argument<string> _policy;
    private readonly Option<string?> _domains;
    private readonly Option<string?> _format;
    private readonly Option<bool> _json;
    private readonly Option<bool> _all;
    private readonly HostOptions _host;

    public AnalyzeCommand()
        : base("analyze", "Find policies that conflict, are redundant or can never apply.", "ponder analyze policies.pdr --domains domains.json --format sarif")
    {
        _policy = Declare(Common.Policy());
        _domains = Declare(Common.Domains());
        _format = Declare(new Option<string?>("--format") { Description = "How to print the findings. The default is text." }.AcceptOnlyFromAmong("text", "json", "sarif"));
        _json = Declare(Common.Json());
        _all = Declare(new Option<bool>("--all") { Description = "List every pair, even where one policy conflicts with very many.", Arity = ArgumentArity.Zero });
        _host = new(this);
    }

    public override async Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken cancellationToken)
    {
        var format = given.GetValue(_format) ?? (given.GetValue(_json) ? "json" : "text");
        if (given.GetValue(_json) && format != "json")
        {
            throw new InputException($"--json and --format {format} contradict each other");
        }

        try
        {
            await using var engine = Engines.Load(given.GetRequiredValue(_policy), given.GetValue(_domains), host: _host.Read(given));
            var snapshot = engine.Keeper.Snapshot;
            terminal.Error.Diagnostics(snapshot.Warnings);
            List<Finding> findings;
            using (var progress = terminal.StartProgress("Analysing", snapshot.Policies.All.Count))
            {
                findings = Analyzer.Run(new(snapshot), given.GetValue(_all), progress, cancellationToken);
            }

            var policies = snapshot.Policies.All.Count(policy => policy is not CompositePolicy);
            if (format == "text")
            {
                FindingText.Write(terminal.Out, findings, policies);
            }
            else
            {
                terminal.Out.Json(format == "json" ? FindingJson.Of(findings, policies, snapshot.Warnings) : SarifLog.Of(findings, snapshot.Warnings));
            }

            return findings.Count == 0 ? ExitCode.Fine : ExitCode.Finding;
        }
        catch (PolicyException error) when (format != "text")
        {
            // A pipeline that keeps the output must get a document, and one that cannot be taken for a clean run.
            terminal.Out.Json(format == "json" ? new() { ["findings"] = null, ["diagnostics"] = DiagnosticJson.Of(error.Diagnostics) } : SarifLog.Of(null, error.Diagnostics));
            throw;
        }
    }
}
