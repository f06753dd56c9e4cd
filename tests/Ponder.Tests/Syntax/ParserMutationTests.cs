using Ponder.Syntax;

namespace Ponder.Tests.Syntax;

public sealed class ParserMutationTests
{
    [Fact]
    public void The_samples_are_valid() => Assert.Empty(Parsed.From(string.Join('\n', Mutations.Samples)).Diagnostics);

    [Fact]
    public Task Damaged_text_gives_diagnostics_or_is_read_to_its_end() => Fuzzing.RunAsync(10_000, Mutations.Make, Check, text => text);

    private static void Check(string text)
    {
        var diagnostics = new DiagnosticBag();
        List<Token> tokens = [];
        FileSyntax file = Parser.Parse(new SourceText("test.pdr", text), diagnostics, tokens);
        foreach (Diagnostic diagnostic in diagnostics.ToList())
        {
            Assert.InRange(diagnostic.Span.End, diagnostic.Span.Start, text.Length);
            Assert.DoesNotContain('\n', diagnostic.Message);
            Assert.Contains(diagnostic.Hint, diagnostic.Render(), StringComparison.Ordinal);
        }

        Assert.False(diagnostics.IsFull);
        Assert.NotNull(TreeText.Of(file.Members));
        if (!diagnostics.HasErrors)
        {
            // Text that was skipped without an error could have been a prohibition.
            var lexer = new Lexer(text, 0, text.Length);
            int position = 0;
            foreach (Token token in tokens)
            {
                Assert.Equal(token.Start, lexer.Scan(position).Start);
                Assert.NotEqual(TokenKind.Invalid, token.Kind);
                position = token.End;
            }

            Assert.Equal(TokenKind.End, lexer.Scan(position).Kind);
            AssertWhole(file.Members);
        }
    }

    private static void AssertWhole(IReadOnlyList<MemberSyntax> members)
    {
        Assert.Empty(members.OfType<ErrorMemberSyntax>());
        foreach (DefinitionSyntax definition in members.OfType<DefinitionSyntax>())
        {
            Assert.False(definition.HasErrors);
            AssertWhole(definition.Members);
        }
    }
}
