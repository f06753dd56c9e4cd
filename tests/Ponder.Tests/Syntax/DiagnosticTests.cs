using Ponder.Syntax;

namespace Ponder.Tests.Syntax;

public sealed class DiagnosticTests
{
    private static readonly DiagnosticDescriptor Error = new("PDR9001", DiagnosticSeverity.Error, "Title", "bad '{0}'", "Write {a, b} for {0}.");
    private static readonly DiagnosticDescriptor Warning = Error with { Code = "PDR9002", Severity = DiagnosticSeverity.Warning };

    [Fact]
    public void The_catalogue_has_distinct_codes_and_a_hint_for_each()
    {
        IReadOnlyList<DiagnosticDescriptor> problems = Problems.All();

        Assert.Contains(Problems.KeywordCase, problems);
        Assert.Distinct(problems.Select(problem => problem.Code));
        Assert.All(problems, problem =>
        {
            Assert.Matches("^PDR[0-9]{4}$", problem.Code);
            Assert.NotEmpty(problem.Title);
            Assert.NotEmpty(problem.Hint);
        });
    }

    [Fact]
    public void Rendering_shows_the_line_the_hint_and_the_notes()
    {
        var source = new SourceText("a.pdr", "one\n\t部 two three");
        var span = new SourceSpan(source, 7, 3);

        Assert.Equal(
            """
            a.pdr(2,4): error PDR9001: bad 'two'
                    部 two three
                       ^^^
              hint: Write {a, b} for two.
              a.pdr(1,1): note: from here
            """,
            Error.At(span, span).WithNote(new SourceSpan(source, 0, 3), "from here").Render(),
            ignoreLineEndingDifferences: true);
    }

    [Fact]
    public void A_long_line_is_shown_around_the_problem()
    {
        var source = new SourceText("a.pdr", new string('a', 5000) + "X" + new string('b', 5000));
        string[] lines = Error.At(new SourceSpan(source, 5000, 4000), "x").Render().Split(Environment.NewLine);

        Assert.All(lines, line => Assert.InRange(line.Length, 1, 140));
        Assert.Equal(lines[1].IndexOf('X'), lines[2].IndexOf('^'));
    }

    [Fact]
    public void Quoted_text_stays_on_one_line_and_cannot_drive_a_terminal()
    {
        var span = new SourceSpan(new SourceText("a.pdr", "a\u001B[2J\r\n   b{0}"), 0, 14);
        Diagnostic diagnostic = Error.At(span, span);

        Assert.Equal(@"bad 'a\u001B[2J b{0}'", diagnostic.Message);
        Assert.DoesNotContain('\u001B', diagnostic.Render());
    }

    [Fact]
    public void The_bag_drops_repeats_and_sorts_by_file_and_position()
    {
        (SourceText a, SourceText b) = (new("a", "xyz"), new("b", "xyz"));
        var bag = new DiagnosticBag();
        foreach (SourceSpan span in new SourceSpan[] { new(b, 0, 1), new(a, 2, 1), new(a, 1, 1), new(a, 2, 1) })
        {
            bag.Report(Error, span, span);
        }

        Assert.Equal(["a(1,2)", "a(1,3)", "b(1,1)"], bag.ToList().Select(diagnostic => diagnostic.Location.ToString()));
    }

    [Fact]
    public void A_flood_of_warnings_hides_no_error()
    {
        var bag = new DiagnosticBag();
        for (int i = 0; i < 1000; i++)
        {
            bag.Report(Warning, default, i);
        }

        Assert.False(bag.HasErrors);
        bag.Report(Error, default, "late");
        var exception = new PolicyException(bag.ToList());

        Assert.Equal("PDR0004", exception.Diagnostics[^1].Code);
        Assert.StartsWith($"The policies have 1 error.{Environment.NewLine}error PDR9001: bad 'late'", exception.Message, StringComparison.Ordinal);
        Assert.EndsWith("and 152 more, in Diagnostics.", exception.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("limt", "limit")]
    [InlineData("LIMIT", "limit")]
    [InlineData("amuont", "amount")]
    [InlineData("rat", "cat")]
    [InlineData("salary", null)]
    [InlineData("x", null)]
    public void The_nearest_name_is_suggested_only_if_it_is_near(string name, string? expected) =>
        Assert.Equal(expected, Suggestions.Nearest(name, ["mat", "limit", "amount", "cat", "y"]));
}
