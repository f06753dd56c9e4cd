using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using Ponder.Binding;
using Ponder.Cli.Export.Xml;
using Ponder.Cli.Formatting;
using Ponder.Cli.Shell;
using Ponder.Syntax;
using Ponder.Testing;

namespace Ponder.Cli.Commands;

internal sealed class FormatCommand : ToolCommand
{
    private readonly Argument<string[]> _paths;
    private readonly Option<bool> _check;
    private readonly Option<bool> _json;

    public FormatCommand()
        : base("format", "Rewrite policy files in place to one layout, keeping their comments and meaning.", "ponder format policies/ --check")
    {
        _paths = Declare(new Argument<string[]>("POLICY") { Description = Common.Policy().Description, Arity = ArgumentArity.OneOrMore });
        _check = Declare(new Option<bool>("--check") { Description = "Write nothing, and exit 1 if a file would change.", Arity = ArgumentArity.Zero });
        _json = Declare(Common.Json());
    }

    public override Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken cancellationToken)
    {
        var check = given.GetValue(_check);
        List<string> files = [.. given.GetRequiredValue(_paths).SelectMany(Find).DistinctBy(PolicyFiles.RealPath, PolicyFiles.PathComparer)];
        List<string> changed = [];
        List<string> failures = [];
        var diagnostics = new DiagnosticBag();
        using (var progress = terminal.StartProgress("Files", files.Count))
        {
            foreach (var file in files)
            {
                try
                {
                    changed.AddRange((XmlPolicies.IsXml(file) ? FormatXml(file, check) : Format(file, check, diagnostics)) ? [file] : []);
                }
                catch (PolicyException error)
                {
                    diagnostics.AddRange(error.Diagnostics);
                }
                catch (Exception error) when (error is IOException or UnauthorizedAccessException)
                {
                    failures.Add($"error: {Channel.Shorten(file)} is left as it was: {error.Message}");
                }

                progress.Advance();
            }
        }

        var code = failures.Count > 0 ? ExitCode.BadInput : diagnostics.HasErrors || (check && changed.Count > 0) ? ExitCode.Finding : ExitCode.Fine;
        failures.ForEach(failure => terminal.Error.Line(failure, Style.Bad));
        if (given.GetValue(_json))
        {
            terminal.Out.Json(new JsonObject { ["ok"] = code == ExitCode.Fine, ["changed"] = ValueJson.Texts(changed), ["diagnostics"] = DiagnosticJson.Of(diagnostics.ToList()) });
        }
        else
        {
            terminal.Error.Diagnostics(diagnostics.ToList());
            changed.ForEach(file => terminal.Out.Line($"{(check ? "would change" : "formatted")} {Channel.Shorten(file)}"));
            terminal.Out.Line($"{changed.Count} of {Words.Count(files.Count, "file")} {(check ? "would change" : "changed")}{(diagnostics.HasErrors ? "; those with errors were skipped" : "")}.");
        }

        return Task.FromResult(code);
    }

    private static List<string> Find(string path) => Engines.Locate(path) is var full && !Directory.Exists(full) ? [full]
        : PolicyFiles.In(full) is { Count: > 0 } files ? files
        : throw new InputException($"there are no .pdr files in {full}");

    /// <summary>Returns whether the file's layout differed.</summary>
    private static bool Format(string file, bool check, DiagnosticBag diagnostics)
    {
        if (PolicyFiles.Read(file, diagnostics) is not { } source || PolicyFormatter.Format(source, diagnostics) is not { } text || text == source.Text)
        {
            return false;
        }

        if (!check)
        {
            var encoding = EncodingOf(file);
            SafeFile.Write(file, [.. encoding.Preamble, .. encoding.GetBytes(text)], expected: [.. encoding.Preamble, .. encoding.GetBytes(source.Text)]);
        }

        return true;
    }

    private static bool FormatXml(string file, bool check)
    {
        var bytes = XmlPolicies.Bytes(file);
        var source = XmlInput.Decode(file, bytes);
        var text = XmlExport.Print(XmlInput.Parse(source));
        var differs = text != source.Text.Replace("\r\n", "\n", StringComparison.Ordinal);
        if (differs && !check)
        {
            SafeFile.Write(file, Encoding.UTF8.GetBytes(text), expected: bytes);
        }

        return differs;
    }

    private static Encoding EncodingOf(string file)
    {
        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if (!stream.CanSeek)
        {
            throw new IOException("It is not a regular file.");
        }

        return (stream.ReadByte(), stream.ReadByte(), stream.ReadByte()) switch
        {
            (0xEF, 0xBB, 0xBF) => new UTF8Encoding(encoderShouldEmitUTF8Identifier: true),
            (0xFF, 0xFE, _) => new UnicodeEncoding(bigEndian: false, byteOrderMark: true),
            (0xFE, 0xFF, _) => new UnicodeEncoding(bigEndian: true, byteOrderMark: true),
            ( > 0, 0, _) => new UnicodeEncoding(bigEndian: false, byteOrderMark: false),
            (0, > 0, _) => new UnicodeEncoding(bigEndian: true, byteOrderMark: false),
            _ => new UTF8Encoding(encoderShouldEmitUTF8Identifier: false),
        };
    }
}
