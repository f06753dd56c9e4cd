using Microsoft.Extensions.Time.Testing;
using Ponder.Cli.Shell;

namespace Ponder.Cli.Tests.Shell;

public sealed class ToolTests
{
    public static TheoryData<string> Commands => [.. Tool.Commands().Select(command => command.Name)];

    [Theory]
    [MemberData(nameof(Commands))]
    public async Task Help_shows_an_example_that_parses(string name)
    {
        using var workspace = new Workspace();
        var help = await workspace.RunAsync($"{name} --help");
        var command = Tool.Commands().Single(each => each.Name == name);
        Assert.Equal(0, help.Code);
        Assert.EndsWith($"Example:\n  {command.Example}\n", help.Out, StringComparison.Ordinal);
        Assert.Empty(command.Parse(command.Example[$"ponder {name} ".Length..]).Errors);
    }

    [Theory]
    [InlineData("chek", "'chek'")]
    [InlineData("explain ~/library.pdr", "run ponder decide")]
    [InlineData("test ~/library.pdr", "library.pdr is a policy file: ponder test runs scenarios")]
    [InlineData("check", "Example: ponder check")]
    [InlineData("check ~/library.pdr --strikt", "'--strikt'")]
    [InlineData("check ~/absent.pdr", "was not found; looked for absent.pdr")]
    [InlineData("check ~/library.pdr --domains ~/absent.json", "was not found")]
    [InlineData("check ~/library.pdr --domains ~/.", "is a folder")]
    [InlineData("check ~/library.pdr --domains ~/library.pdr", "library.pdr(1,1): error PDR0401: this is not valid JSON")]
    [InlineData("simulate ~/domains.json", "unknown key '/staff'")]
    [InlineData("check ~/library.pdr --function open", "is not NAME/COUNT")]
    [InlineData("check ~/library.pdr --script run", "is not a domain path")]
    [InlineData("who ~/library.pdr --target Book:novel", "'--domains' is required")]
    [InlineData("decide ~/library.pdr --subject ida --action a --target B:1", "'ida' does not name an object")]
    [InlineData("decide ~/library.pdr --subject U:1 --action a --target B:1 --arg days", "'days' is not NAME=VALUE")]
    [InlineData("decide ~/library.pdr --subject U:1 --action a --target B:1 --arg a_b=1 --arg AB=2", "'AB' is given twice")]
    [InlineData("decide ~/library.pdr --subject U:1 --action a --target B:1 --arg a=[1", "not valid JSON")]
    [InlineData("decide ~/library.pdr --subject U:1 --action a --target B:1 --arg a=1e99", "outside the range")]
    [InlineData("decide ~/library.pdr --subject U:1 --action a --target B:1 --at 2026-01-05T12:00", "an offset")]
    [InlineData("decide ~/library.pdr --subject U:1 --action a --target B:1 --time-zone Mars/Base", "unknown time zone")]
    public async Task Wrong_usage_and_bad_files_exit_2_and_name_the_cause(string commandLine, string cause)
    {
        using var workspace = Library.Open();
        var run = await workspace.RunAsync(commandLine);
        Assert.Equal((2, ""), (run.Code, run.Out));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(false, null, null, true)]
    [InlineData(false, "", "xterm", true)]
    [InlineData(false, "1", "xterm", false)]
    [InlineData(false, null, "dumb", false)]
    [InlineData(true, null, "xterm", false)]
    public void Colour_is_only_for_a_terminal_that_wants_it(bool isRedirected, string? noColour, string? term, bool isColoured)
    {
        using var writer = new StringWriter { NewLine = "\n" };
        Terminal.Open(writer, isRedirected, name => name == "TERM" ? term : noColour).Line("deny", Style.Bad);
        Assert.Equal(isColoured ? "\e[31mdeny\e[0m\n" : "deny\n", writer.ToString());
    }

    [Fact]
    public async Task Control_characters_from_a_file_are_escaped_in_text_and_in_JSON()
    {
        using var workspace = Library.Open();
        workspace.Write("domains.json", """{ "objects": { "User:a\u001b[2J\nb\u0085\u202e": { "in": ["/members"] }, "Book:1": { "in": ["/books"] } } }""");
        const string Who = "who ~/library.pdr --domains ~/domains.json --action browse --target Book:1";
        Assert.Equal(["browse", @"  User:a\u001B[2J\u000Ab\u0085\u202E  /browse"], (await workspace.RunAsync(Who)).Lines);
        var json = await workspace.RunAsync(Who + " --json");
        Assert.True(System.Text.Ascii.IsValid(json.Out));
        Assert.Equal("User:a\e[2J\nb\u0085\u202e", (string)json.Json["permits"][0]["subject"]);
    }

    [Theory]
    [InlineData(true, "\rFiles: 2 of 3\r             \r")]
    [InlineData(false, "")]
    public void Progress_shows_on_a_terminal_once_a_run_is_long_and_is_then_wiped(bool isTerminal, string expected)
    {
        using var error = new StringWriter();
        var time = new FakeTimeProvider();
        using (var progress = new Terminal(new(TextWriter.Null), new(error) { IsTerminal = isTerminal }) { Time = time }.StartProgress("Files", 3))
        {
            progress.Advance();
            time.Advance(TimeSpan.FromSeconds(1));
            progress.Advance();
            progress.Advance();
        }

        Assert.Equal(expected, error.ToString());
    }
}
