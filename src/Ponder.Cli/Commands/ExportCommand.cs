using System.CommandLine;
using System.Text;
using Ponder.Binding;
using Ponder.Cli.Export;
using Ponder.Cli.Export.Java;
using Ponder.Cli.Export.Nftables;
using Ponder.Cli.Export.Windows;
using Ponder.Cli.Export.Xml;
using Ponder.Cli.Shell;
using Ponder.Syntax;

namespace Ponder.Cli.Commands;

internal sealed class ExportCommand : ToolCommand
{
    private readonly Argument<string?> _policy;
    private readonly Option<string> _format;
    private readonly Option<string?> _domains;
    private readonly Option<string?> _output;
    private readonly HostOptions _host;

    public ExportCommand()
        : base("export", "Translate policies to XML and back, or into the rules of another system.", "ponder export network.pdr --domains hosts.json --format nftables -o ponder.nft")
    {
        _policy = Declare(new Argument<string?>("POLICY") { Description = Common.Policy().Description, Arity = ArgumentArity.ZeroOrOne });
        _format = Declare(new Option<string>("--format") { Description = "What to write. pdr is Ponder text; xsd is the schema of the XML, and takes no POLICY.", Required = true });
        _format.AcceptOnlyFromAmong("xml", "xsd", "pdr", "nftables", "java-policy", "windows-template");
        _domains = Declare(Common.Domains());
        _output = Declare(new Option<string?>("--output", "-o") { Description = "The file to write, instead of standard output.", HelpName = "FILE" });
        _host = new(this);
    }

    public override async Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken cancellationToken)
    {
        var (format, policy, output) = (given.GetRequiredValue(_format), given.GetValue(_policy), given.GetValue(_output));
        if (format == "xsd" != policy is null)
        {
            throw new InputException(policy is null ? $"--format {format} needs a POLICY" : "--format xsd takes no POLICY");
        }

        if (format == "windows-template" && output is null)
        {
            throw new InputException("--format windows-template needs --output, since a template is a UTF-16 file");
        }

        policy = policy is null ? null : Engines.Locate(policy);
        var files = format is "xml" or "pdr" ? Parse(policy!) : [];
        var domains = given.GetValue(_domains) is { } path ? Engines.LocateFile(path) : null;
        output = output is null ? null : OutputFile.Locate(output, files.Select(file => file.Source.Path).Append(policy).Append(domains).OfType<string>(), isPolicies: format == "pdr");
        var text = format switch
        {
            "xsd" => XmlInput.Schema,
            "xml" => XmlExport.ToXml(files),
            "pdr" => XmlExport.ToPonder(files),
            _ => await EnforceAsync(format, policy!, domains ?? throw new InputException($"--format {format} needs --domains"), _host.Read(given), terminal),
        };
        if (output is null)
        {
            terminal.Out.Document(text);
        }
        else
        {
            SafeFile.Write(output, format == "windows-template" ? [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)] : Encoding.UTF8.GetBytes(text));
            terminal.Out.Line($"Wrote {Channel.Shorten(output)}.");
        }

        return ExitCode.Fine;
    }

    // Without binding, so that policies which need the application's classes can be translated too.
    private static List<FileSyntax> Parse(string policies)
    {
        if (XmlPolicies.IsXml(policies))
        {
            return [XmlPolicies.Read(policies)];
        }

        var diagnostics = new DiagnosticBag();
        var files = SourceSet.Read([new PathInput(policies)], diagnostics).Files;
        return diagnostics.HasErrors ? throw new PolicyException(diagnostics.ToList())
            : files.Count == 0 ? throw new InputException($"there are no .pdr files in {policies}")
            : files;
    }

    private static async Task<string> EnforceAsync(string format, string policies, string domains, Action<PonderBuilder> host, Terminal terminal)
    {
        var directory = Engines.ReadDomains(domains);
        await using var engine = Engines.Load(policies, directory, host: host);
        terminal.Error.Diagnostics(engine.Administrator.Warnings);
        var catalogue = new Catalogue(directory);
        return format switch
        {
            "nftables" => Permits.Export(engine, new Firewall(catalogue), terminal),
            "java-policy" => Permits.Export(engine, new JavaPolicy(catalogue), terminal),
            _ => Permits.Export(engine, new SecurityTemplate(catalogue, engine), terminal),
        };
    }
}
