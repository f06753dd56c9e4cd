using System.CommandLine;
using System.Text;
using Ponder.Cli.Analysis;
using Ponder.Cli.Reports;
using Ponder.Cli.Shell;

namespace Ponder.Cli.Commands;

internal sealed class ReportCommand : ToolCommand
{
    private readonly Argument<string> _policy;
    private readonly Option<string?> _domains;
    private readonly Option<string> _output;
    private readonly HostOptions _host;

    public ReportCommand()
        : base("report", "Write one self-contained HTML page for an auditor: who can do what, the roles, the domains and the findings.", "ponder report policies.pdr --domains domains.json -o report.html")
    {
        _policy = Declare(Common.Policy());
        _domains = Declare(Common.Domains());
        _output = Declare(new Option<string>("--output", "-o") { Description = "The file to write.", HelpName = "FILE", Required = true });
        _host = new(this);
    }

    public override async Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken cancellationToken)
    {
        var (policies, domains) = (Engines.Locate(given.GetRequiredValue(_policy)), given.GetValue(_domains));
        var output = OutputFile.Locate(given.GetRequiredValue(_output), domains is null ? [policies] : [policies, Engines.LocateFile(domains)]);
        await using var engine = Engines.Load(policies, domains, host: _host.Read(given));
        var snapshot = engine.Keeper.Snapshot;
        terminal.Error.Diagnostics(snapshot.Warnings);
        var reasoner = new Reasoner(snapshot);
        List<Finding> findings;
        using (var progress = terminal.StartProgress("Analysing", snapshot.Policies.All.Count))
        {
            findings = Analyzer.Run(reasoner, listsAll: false, progress, cancellationToken);
        }

        var page = ReportPage.Render(Path.GetFileName(Path.TrimEndingDirectorySeparator(policies)), ReportData.Of(reasoner, findings));
        SafeFile.Write(output, Encoding.UTF8.GetBytes(page));
        terminal.Out.Line($"Wrote {Channel.Shorten(output)}, with {Words.Count(findings.Count, "finding")}.");
        return ExitCode.Fine;
    }
}
