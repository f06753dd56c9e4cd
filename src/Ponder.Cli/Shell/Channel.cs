using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Ponder.Syntax;
using Ponder.Testing;

namespace Ponder.Cli.Shell;

/// <summary>The numbers are ANSI colour codes.</summary>
internal enum Style
{
    Plain = 0,
    Strong = 1,
    Faint = 2,
    Bad = 31,
    Good = 32,
    Caution = 33,
}

/// <summary>Standard output or standard error. Control characters are escaped, so that text from a file cannot move the cursor or forge a line.</summary>
internal sealed class Channel(TextWriter writer)
{
    private static readonly string CurrentFolder = Environment.CurrentDirectory + Path.DirectorySeparatorChar;

    private Regex? _currentFolder;

    public bool IsTerminal { get; init; }

    public bool HasColour { get; init; }

    /// <summary>A path as it is best shown: relative if it is under the current folder.</summary>
    public static string Shorten(string path) => path.StartsWith(CurrentFolder, StringComparison.Ordinal) ? path[CurrentFolder.Length..] : path;

    /// <summary>Writes exactly one line. A place, <c>file(line,col)</c>, that is under the current folder is made relative.</summary>
    public void Line(string text = "", Style style = Style.Plain)
    {
        if (text.Contains(CurrentFolder, StringComparison.Ordinal))
        {
            _currentFolder ??= new($@"(?<=^|\s){Regex.Escape(CurrentFolder)}(?=[^()]{{1,300}}\(\d+,\d+\))");
            text = _currentFolder.Replace(text, "");
        }

        writer.WriteLine(HasColour && style != Style.Plain ? $"\e[{(int)style}m{Escape(text)}\e[0m" : Escape(text));
    }

    /// <summary>Writes text whose line breaks are the tool's own.</summary>
    public void Lines(string text, string indent = "")
    {
        foreach (var line in text.Split('\n'))
        {
            Line(indent + line.TrimEnd('\r'));
        }
    }

    /// <summary>Writes JSON on one line.</summary>
    public void Json(JsonNode json) => writer.WriteLine(Escape(ValueJson.Show(json)));

    /// <summary>Writes a generated document exactly as it is, except to a terminal.</summary>
    public void Document(string text)
    {
        if (IsTerminal)
        {
            Lines(text.TrimEnd('\r', '\n'));
        }
        else
        {
            writer.Write(text);
        }
    }

    /// <summary>Writes each diagnostic with its source line underlined, and its hint.</summary>
    public void Diagnostics(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (var diagnostic in diagnostics)
        {
            var lines = diagnostic.Render().Split(Environment.NewLine, 2);
            Line(lines[0], diagnostic.Severity == DiagnosticSeverity.Error ? Style.Bad : Style.Caution);
            Lines(lines[1]);
        }
    }

    /// <summary>Writes over the current line of a terminal.</summary>
    public void Overwrite(string text) => writer.Write("\r" + Escape(text));

    public void Flush() => writer.Flush();

    private static string Escape(string text) =>
        text.Any(IsUnsafe) ? string.Concat(text.Select(c => IsUnsafe(c) ? $"\\u{(int)c:X4}" : c.ToString())) : text;

    private static bool IsUnsafe(char c) => c != '\t' && MessageText.IsUnprintable(c);
}
