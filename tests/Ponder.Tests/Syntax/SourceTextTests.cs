using System.Text;
using Ponder.Syntax;

namespace Ponder.Tests.Syntax;

public sealed class SourceTextTests
{
    private const string Sample = "// café 𠮷\nint a = 1;";

    [Theory]
    [InlineData("utf-8", false)]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-16BE", true)]
    public void Unicode_is_read_with_or_without_a_mark(string encoding, bool mark) =>
        Assert.Equal(Sample, SourceText.Decode("a.pdr", Encode(encoding, mark), new DiagnosticBag()).Text);

    [Theory]
    [InlineData("utf-32", false)]
    [InlineData("utf-32", true)]
    [InlineData("utf-32BE", false)]
    [InlineData("utf-32BE", true)]
    public void Utf32_is_named(string encoding, bool mark) =>
        Assert.Equal("a.pdr(1,1): error PDR0001: the file is in UTF-32; save it as UTF-8", ErrorFor(Encode(encoding, mark)));

    [Theory]
    [InlineData("610A6361E93B", "a.pdr(2,3): error PDR0001: the file is not valid UTF-8 (byte 0xE9); save it as UTF-8")]
    [InlineData("EFBBBF61E282", "a.pdr(1,2): error PDR0001: the file is not valid UTF-8 (byte 0xE2); save it as UTF-8")]
    [InlineData("FFFE61003DD86200", "a.pdr(1,2): error PDR0001: the file is not valid UTF-16; save it as UTF-8")]
    [InlineData("00610062FF", "a.pdr(1,3): error PDR0001: the file is not valid UTF-16; save it as UTF-8")]
    public void Invalid_bytes_are_located(string hex, string expected) => Assert.Equal(expected, ErrorFor(Convert.FromHexString(hex)));

    [Fact]
    public void An_empty_file_has_no_members() => Assert.Empty(Parsed.Members(SourceText.Decode("a.pdr", [], new DiagnosticBag()).Text));

    [Theory]
    [InlineData(0, 1, 1)]
    [InlineData(2, 2, 1)]
    [InlineData(5, 3, 1)]
    [InlineData(8, 4, 2)]
    [InlineData(10, 5, 1)]
    public void Lines_end_with_LF_CRLF_or_CR(int position, int line, int column) =>
        Assert.Equal(new SourceLocation("f", line, column), new SourceText("f", "a\nb\r\nc\rde\n").GetLocation(position));

    [Fact]
    public void The_default_span_is_nowhere()
    {
        SourceSpan span = default;

        Assert.Equal(("", "", ""), (span.Text, span.Location.File, span.Location.ToString()));
    }

    private static byte[] Encode(string encoding, bool mark) => Encoding.GetEncoding(encoding).GetBytes((mark ? "\uFEFF" : "") + Sample);

    private static string ErrorFor(byte[] bytes)
    {
        var diagnostics = new DiagnosticBag();
        Assert.Null(SourceText.Decode("a.pdr", bytes, diagnostics));
        return Assert.Single(diagnostics.ToList()).ToString();
    }
}
