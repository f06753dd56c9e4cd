using Ponder.Syntax;

namespace Ponder.Tests.Syntax;

public sealed class ParserLimitTests
{
    [Theory]
    [InlineData("boolean b = a", " and a")]
    [InlineData("int b = a", " + 1")]
    [InlineData("int b = a", ".a")]
    [InlineData("int b = a", "->size")]
    [InlineData("boolean b = x in /a", " + /a")]
    [InlineData("set s = /a", " + /a")]
    [InlineData("set s = /a", "->select(x | x)")]
    [InlineData("event e = a", " -> a")]
    [InlineData("event e = a", " | a")]
    [InlineData("event e = a", " + \"1m\"")]
    [InlineData("event e = a", " within \"1m\"")]
    [InlineData("event e = a", " unless a")]
    public void A_chain_is_bounded(string start, string link)
    {
        Assert.Empty(ParseOnSmallStack(start + Repeat(link, Limits.MaxDepth - 10)));

        Diagnostic error = Assert.Single(ParseOnSmallStack(start + Repeat(link, 100_000)));
        Assert.Equal("PDR0061", error.Code);
        Assert.Contains("limit of 500", error.Message);
    }

    [Theory]
    [InlineData("int b = ", "(", "1", ")", "")]
    [InlineData("int b = ", "a implies a or a and a = a < a + a * (", "1", ")", "", 60)]
    [InlineData("int b = ", "not ", "a", "", "")]
    [InlineData("int b = ", "f(", "1", ")", "")]
    [InlineData("int b = ", "Set{", "1", "}", "")]
    [InlineData("int b = ", "a->exists(x | ", "x", ")", "")]
    [InlineData("int b = ", "if a then 1 else ", "1", " endif", "")]
    [InlineData("set s = ", "(", "/a", ")", "")]
    [InlineData("set s = ", "{", "/a", "}", "")]
    [InlineData("event e = ", "(", "a", ")", "")]
    [InlineData("event e = ", "2 * ", "a", "", "")]
    [InlineData("inst auth+ p = T(", "(", "a", ")", ");")]
    [InlineData("inst oblig p { do ", "(", "a", ")", " }")]
    [InlineData("script s { ", "if (a) { ", "b", " }", " }", 45)]
    [InlineData("script s { ", "if (a) {} else ", "{}", "", " }")]
    [InlineData("", "inst group g { ", "", " }", "")]
    public void Nesting_is_bounded(string start, string open, string middle, string close, string end, int allowed = 95)
    {
        Assert.Empty(ParseOnSmallStack(start + Repeat(open, allowed) + middle + Repeat(close, allowed) + end));

        Diagnostic error = Assert.Single(ParseOnSmallStack(start + Repeat(open, 10_000) + middle + Repeat(close, 10_000) + end));
        Assert.Equal("PDR0060", error.Code);
        Assert.Contains("limit of 100", error.Message);
    }

    [Fact]
    public void A_path_is_bounded()
    {
        Assert.Empty(ParseOnSmallStack("set s = " + Repeat("/a", Limits.MaxSegments)));

        Diagnostic error = Assert.Single(ParseOnSmallStack("set s = " + Repeat("/a", Limits.MaxSegments + 1)));
        Assert.Equal("PDR0062", error.Code);
        Assert.Contains("limit of 256", error.Message);
    }

    [Fact]
    public void Chains_inside_chains_share_one_bound()
    {
        string text = "int b = " + Repeat("(", 50) + "a" + Repeat(Repeat(" + a", 100) + ")", 50);

        Assert.Equal("PDR0061", Assert.Single(ParseOnSmallStack(text)).Code);
    }

    [Theory]
    [InlineData("boolean b = x in Set{1", ", 1", "}")]
    [InlineData("set s = {/a", ", /a", "}")]
    [InlineData("inst auth+ p { action a", ", a", " }")]
    [InlineData("inst oblig p { do a", " -> a || a", " }")]
    public void A_list_can_be_of_any_length(string start, string item, string end) => Assert.Empty(ParseOnSmallStack(start + Repeat(item, 50_000) + end));

    [Theory]
    [InlineData("", "int a = ;\n")]
    [InlineData("inst auth+ p {", "when ;\n")]
    public void A_flood_of_errors_is_cut_short(string start, string line)
    {
        IReadOnlyList<Diagnostic> errors = ParseOnSmallStack(start + Repeat(line, 100_000));

        Assert.Equal(Limits.MaxDiagnostics + 1, errors.Count);
        Assert.Equal("PDR0003", errors[^1].Code);
    }

    [Fact]
    public void A_file_over_the_limit_is_refused()
    {
        var diagnostics = new DiagnosticBag();

        Assert.Null(SourceText.Decode("big.pdr", new byte[Limits.MaxFileBytes + 1], diagnostics));
        Assert.Equal("big.pdr(1,1): error PDR0002: the file is larger than the limit of 64 MiB", Assert.Single(diagnostics.ToList()).ToString());
    }

    private static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static IReadOnlyList<Diagnostic> ParseOnSmallStack(string text)
    {
        IReadOnlyList<Diagnostic> diagnostics = null;
        var thread = new Thread(() => diagnostics = Parsed.From(text).Diagnostics, maxStackSize: 1 << 20);
        thread.Start();
        thread.Join();
        return diagnostics;
    }
}
