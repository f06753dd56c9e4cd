using System.Text;
using Ponder.Cli.Shell;

namespace Ponder.Cli.Tests.Commands;

public sealed class FormatCommandTests : IDisposable
{
    private const string Untidy = "// café\nint   cap=1;\n";
    private const string Tidy = "// café\nint cap = 1;\n";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\r\n")]
    public async Task A_file_keeps_its_encoding_and_line_ends(string name, bool hasMark, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        File.WriteAllBytes(_workspace.PathOf("a.pdr"), Saved(Untidy));
        Assert.Equal(new Printed(0, "formatted a.pdr\n1 of 1 file changed.\n", ""), await _workspace.RunAsync("format ~/a.pdr"));
        Assert.Equal(Saved(Tidy), File.ReadAllBytes(_workspace.PathOf("a.pdr")));
        Assert.Single(Directory.GetFiles(_workspace.Folder));
        Assert.Equal(0, (await _workspace.RunAsync("format ~/a.pdr --check")).Code);

        byte[] Saved(string text) => [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text.ReplaceLineEndings(lineEnd))];
    }

    [Fact]
    public async Task Check_writes_nothing()
    {
        var file = _workspace.Write("a.pdr", Untidy);
        _workspace.Write("b.pdr", Tidy);
        Assert.Equal(new Printed(1, "would change a.pdr\n1 of 2 files would change.\n", ""), await _workspace.RunAsync("format ~/. --check"));
        Assert.Equal(Untidy, File.ReadAllText(file));
    }

    [Fact]
    public async Task Files_with_errors_are_left_alone_and_the_rest_are_formatted()
    {
        var (broken, fine) = (_workspace.Write("a.pdr", "int   cap="), _workspace.Write("sub/c.pdr", Untidy));
        File.WriteAllBytes(_workspace.PathOf("b.pdr"), Encoding.Latin1.GetBytes(Untidy));
        var run = await _workspace.RunAsync("format ~/.");
        Assert.Equal((1, "int   cap=", Tidy), (run.Code, File.ReadAllText(broken), File.ReadAllText(fine)));
        Assert.Equal(Encoding.Latin1.GetBytes(Untidy), File.ReadAllBytes(_workspace.PathOf("b.pdr")));
        Assert.Contains("save it as UTF-8", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_folder_without_policies_does_not_pass() => Assert.Equal(2, (await _workspace.RunAsync("format ~/. --check")).Code);

    [Fact]
    public async Task A_link_stays_a_link_and_permissions_are_kept()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs Unix permissions and links.");
        var file = new FileInfo(_workspace.Write("real.txt", Untidy));
        if (!OperatingSystem.IsWindows())
        {
            file.UnixFileMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        File.CreateSymbolicLink(_workspace.PathOf("a.pdr"), "real.txt");
        await _workspace.RunAsync("format ~/a.pdr");
        file.Refresh();
        Assert.Equal(
            (Tidy, "real.txt", UnixFileMode.UserRead | UnixFileMode.UserWrite), (File.ReadAllText(file.FullName), new FileInfo(_workspace.PathOf("a.pdr")).LinkTarget, file.UnixFileMode));
    }

    [Fact]
    public async Task A_read_only_file_is_reported_and_not_replaced()
    {
        var file = new FileInfo(_workspace.Write("a.pdr", Untidy)) { IsReadOnly = true };
        var run = await _workspace.RunAsync("format ~/a.pdr");
        file.IsReadOnly = false;
        Assert.Equal((2, Untidy), (run.Code, File.ReadAllText(file.FullName)));
        Assert.Contains("read-only", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_edit_made_meanwhile_is_not_overwritten()
    {
        var file = _workspace.Write("a.pdr", "edited");
        Assert.Throws<IOException>(() => SafeFile.Write(file, "formatted"u8, expected: [.. "original"u8]));
        Assert.Equal("edited", File.ReadAllText(Assert.Single(Directory.GetFiles(_workspace.Folder))));
    }
}
