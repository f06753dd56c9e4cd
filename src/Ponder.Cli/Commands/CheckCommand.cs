using System.CommandLine;
using System.Text.Json.Nodes;
using Ponder.Cli.Shell;
using Ponder.Model;

namespace Ponder.Cli.Commands;

internal sealed class CheckCommand : ToolCommand
{
    private readonly Argument<string> _policy;
    private readonly Option<string?> _domains;
    private readonly Option<bool> _strict;
    private readonly HostOptions _host;
    private readonly Option<bool> _json;

    public CheckCommand()
        : base("check", "Compile policies, and print every error and warning.", "ponder check policies.pdr --domains domains.json --strict")
    {
        _policy = Declare(Common.Policy());
        _domains = Declare(Common.Domains());
        _strict = Declare(new Option<bool>("--strict") { Description = "Treat warnings as errors.", Arity = ArgumentArity.Zero });
        _host = new(this);
        _json = Declare(Common.Json());
    }

    public override async Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken cancellationToken)
    {
        IReadOnlyList<Diagnostic> diagnostics;
        int? policies = null;
        try
        {
            await using var engine = Engines.Load(
                given.GetRequiredValue(_policy), given.GetValue(_domains), options => options.TreatWarningsAsErrors = given.GetValue(_strict), _host.Read(given));
            diagnostics = engine.Administrator.Warnings;
            policies = engine.Administrator.Policies.All.Count(policy => policy is not CompositePolicy);
        }
        catch (PolicyException error)
        {
            diagnostics = error.Diagnostics;
        }

        if (given.GetValue(_json))
        {
            terminal.Out.Json(new JsonObject { ["ok"] = policies is not null, ["policies"] = policies ?? 0, ["diagnostics"] = DiagnosticJson.Of(diagnostics) });
        }
        else
        {
            var errors = diagnostics.Count(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
            var found = $"{Words.Count(errors, "error")}, {Words.Count(diagnostics.Count - errors, "warning")}";
            terminal.Out.Diagnostics(diagnostics);
            terminal.Out.Line(policies is { } count ? $"{Words.Count(count, "policy", "policies")}, {found}." : $"{found}.", policies is null ? Style.Bad : Style.Good);
        }

        return policies is null ? ExitCode.Finding : ExitCode.Fine;
    }
}
