using Ponder.Syntax;

namespace Ponder.Tests.Syntax;

/// <summary>The outcome of parsing a text.</summary>
internal sealed record Parsed(FileSyntax File, IReadOnlyList<Diagnostic> Diagnostics)
{
    public static Parsed From(string text)
    {
        var diagnostics = new DiagnosticBag();
        return new Parsed(Parser.Parse(new SourceText("test.pdr", text), diagnostics), diagnostics.ToList());
    }

    public static IReadOnlyList<MemberSyntax> Members(string text)
    {
        Parsed parsed = From(text);
        Assert.Empty(parsed.Diagnostics);
        return parsed.File.Members;
    }

    public static T Member<T>(string text) => Assert.IsType<T>(Assert.Single(Members(text)));

    /// <summary>The text with each diagnostic's span between « and ».</summary>
    public string Marked() => Diagnostics.Reverse().Aggregate(File.Source.Text, (text, d) => text.Insert(d.Span.End, "»").Insert(d.Span.Start, "«"));
}
