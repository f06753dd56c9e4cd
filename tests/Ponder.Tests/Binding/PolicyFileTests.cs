using Ponder.Binding;
using Ponder.Syntax;

namespace Ponder.Tests.Binding;

public sealed class PolicyFileTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("ponder-").FullName;

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void A_folder_is_read_in_order_with_its_subfolders_and_without_hidden_entries()
    {
        Write("b.PDR", Rule("b", "crew"));
        Write("a/z.pdr", "set crew = /people;");
        Write("B.txt", "not a policy");
        Write(".b.pdr", "not a policy");
        Write("..data/b.pdr", Rule("b"));

        var loaded = Load("");

        Assert.Empty(loaded.Diagnostics);
        Assert.Equal(["z.pdr", "b.PDR"], loaded.Sources.Select(source => Path.GetFileName(source.Path)));
        Assert.Equal("/people", Assert.IsType<Ponder.Model.AuthorizationPolicy>(Assert.Single(loaded.Policies.All)).Subject);
    }

    [Fact]
    public void A_file_is_loaded_once_however_it_is_reached()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making symbolic links needs a privilege on Windows.");
        Write("main.pdr", """import "lib/../lib/a.pdr"; import "linked/a.pdr";""");
        Write("lib/a.pdr", """import "b.pdr";""" + Rule("a"));
        Write("lib/b.pdr", Rule("b"));
        Directory.CreateSymbolicLink(At("linked"), "lib");
        Directory.CreateSymbolicLink(At("lib/up"), "..");
        File.CreateSymbolicLink(At("alias.pdr"), "linked/b.pdr");

        var loaded = Load("main.pdr", "", "lib/b.pdr");

        Assert.Empty(loaded.Diagnostics);
        Assert.Equal(3, loaded.Sources.Count);
        Assert.Equal(["/a", "/b"], loaded.Policies.All.Select(policy => policy.Name));
    }

    [Theory]
    [InlineData("gone.pdr", "PDR0100")]
    [InlineData("self.pdr", "PDR0101")]
    public void A_link_that_leads_nowhere_refuses_the_folder(string target, string code)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making symbolic links needs a privilege on Windows.");
        Write("a.pdr", Rule("a"));
        File.CreateSymbolicLink(At("self.pdr"), target);

        var loaded = Load("");

        Assert.Equal(code, Assert.Single(loaded.Diagnostics).Code);
        Assert.Empty(loaded.Policies.All);
    }

    [Theory]
    [InlineData("gone.pdr", "", "PDR0100", "gone.pdr")]
    [InlineData("a\0.pdr", "", "PDR0101", "cannot be read")]
    [InlineData("empty", "", "PDR0111", "empty")]
    [InlineData("a.pdr", "", "PDR0110", "everything is denied")]
    [InlineData("a.pdr", "import \"gone.pdr\"; int n = fromThere;", "PDR0102", "gone.pdr")]
    [InlineData("a.pdr", "import \"empty\";", "PDR0102", "is a folder")]
    [InlineData("a.pdr", "import \"b.pdr\";", "PDR0104", "a.pdr -> b.pdr -> a.pdr")]
    public void An_input_that_gives_no_policies_says_why(string input, string text, string code, string words)
    {
        Write("a.pdr", text);
        Write("b.pdr", """import "a.pdr";""");
        Directory.CreateDirectory(At("empty"));

        var diagnostic = Assert.Single(Load(input).Diagnostics);

        Assert.Equal(code, diagnostic.Code);
        Assert.Contains(words, diagnostic.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_oversized_file_is_refused()
    {
        using (var file = File.Create(At("a.pdr")))
        {
            file.SetLength(Limits.MaxFileBytes + 1L);
        }

        Assert.Equal("PDR0002", Assert.Single(Load("a.pdr").Diagnostics).Code);
    }

    [Fact]
    public void A_long_chain_of_imports_is_refused()
    {
        for (var i = 0; i <= BindingLimits.MaxLevels; i++)
        {
            Write($"{i}.pdr", $"import \"{i + 1}.pdr\";");
        }

        Assert.Equal("PDR0161", Assert.Single(Load("0.pdr").Diagnostics).Code);
    }

    [Fact]
    public void A_failed_load_still_lists_what_it_read()
    {
        Write("a.pdr", """import "b.pdr";""");
        Write("b.pdr", "int n = true;");

        Assert.Equal([At("a.pdr"), At("b.pdr")], Load("a.pdr").Sources.Select(source => source.Path));
    }

    [Theory]
    [InlineData(false, 1, 0)]
    [InlineData(true, 2, 1)]
    public void Text_reads_files_only_if_it_may(bool mayImport, int sources, int policies)
    {
        Write("a.pdr", Rule("a"));

        var loaded = Loaded.From([new TextInput(At("text"), """import "a.pdr";""", mayImport)]);

        Assert.Equal((sources, policies), (loaded.Sources.Count, loaded.Policies.All.Count));
    }

    private static string Rule(string name, string subject = "/crew") => $"inst auth+ {name} {{ subject {subject}; target /boats; action sail; }}";

    private string At(string name) => Path.Join(_folder, name);

    private void Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name))!);
        File.WriteAllText(At(name), text);
    }

    private Loaded Load(params string[] names) => Loaded.From([.. names.Select(name => new PathInput(At(name)))]);
}
