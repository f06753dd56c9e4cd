using System.CommandLine;
using System.Text;
using Ponder.Binding;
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
        var output = Destination(given.GetRequiredValue(_output), policies, domains);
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

    private static string Destination(string path, string policies, string? domains)
    {
        var full = path.Length == 0 || path.Contains('\0') ? throw new InputException("--output: the path is empty or not valid") : Path.GetFullPath(path);
        string[] inputs = domains is null ? [policies] : [policies, Engines.LocateFile(domains)];
        return Directory.Exists(full) ? throw new InputException($"--output: '{path}' is a folder, where a file is needed")
            : !Directory.Exists(Path.GetDirectoryName(full)) ? throw new InputException($"--output: the folder {Path.GetDirectoryName(full)} does not exist")
            : File.Exists(full) && PolicyFiles.RealPath(full) is var real && (real.EndsWith(".pdr", StringComparison.OrdinalIgnoreCase) || inputs.Select(PolicyFiles.RealPath).Contains(real, PolicyFiles.PathComparer))
                ? throw new InputException($"--output: '{path}' holds policies or domains, which the report would overwrite")
            : full;
    }
}
