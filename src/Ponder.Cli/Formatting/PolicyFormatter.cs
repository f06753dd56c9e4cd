using Ponder.Syntax;

namespace Ponder.Cli.Formatting;

/// <summary>Rewrites policy text to one layout. Comments and single blank lines are kept, and so is the file's kind of line end.</summary>
internal static class PolicyFormatter
{
    /// <summary>The formatted text; or null, with the reason in <paramref name="diagnostics"/>, if the file must be left untouched.</summary>
    public static string? Format(SourceText source, DiagnosticBag diagnostics)
    {
        if (Read(source, diagnostics) is not { } original)
        {
            return null;
        }

        new Layout(original.Pieces).Arrange(original.Tree);
        return Confirm(source, new Printer(original.Pieces).Print(LineEndOf(source.Text)), diagnostics);
    }

    /// <summary>
    /// The text, if it says all that the source does. A formatter that changed a policy would change who has access,
    /// so its work is read back before anyone can save it.
    /// </summary>
    public static string? Confirm(SourceText source, string text, DiagnosticBag diagnostics)
    {
        if (Read(source, new DiagnosticBag()) is { } original
            && Read(new SourceText(source.Path, text), new DiagnosticBag()) is { } formatted
            && TreeComparison.Same(original.Tree.Members, formatted.Tree.Members)
            && original.Pieces.Comments.SequenceEqual(formatted.Pieces.Comments))
        {
            return text;
        }

        diagnostics.Report(Problems.CannotFormat, new SourceSpan(source, 0, 0));
        return null;
    }

    private static (FileSyntax Tree, PieceList Pieces)? Read(SourceText source, DiagnosticBag diagnostics)
    {
        // The caller's bag may be full of other files' errors, and a parser stops early on a full bag.
        var own = new DiagnosticBag();
        List<Token> tokens = [];
        FileSyntax tree = Parser.Parse(source, own, tokens);
        diagnostics.AddRange(own.ToList());
        return own.HasErrors ? null : (tree, new PieceList(source.Text, tokens));
    }

    private static string LineEndOf(string text) => text.IndexOf('\n') is > 0 and int first && text[first - 1] == '\r' ? "\r\n" : "\n";
}
