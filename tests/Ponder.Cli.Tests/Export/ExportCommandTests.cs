using System.Text.RegularExpressions;

namespace Ponder.Cli.Tests.Export;

public sealed partial class ExportCommandTests
{
    private const string Open = "inst auth+ open { subject /a; target /b; action ssh; }\n";

    private static readonly string Hosts = NftablesTests.Hosts("{}");

    [Theory]
    [InlineData("""auth+ p { subject /a; target /b; action http; when time.after("0900"); }""", "it depends on the time")]
    [InlineData("""auth- p { subject /a; target /b; action ssh; when time.dayOfWeek() = "sunday"; }""", "it depends on the time")]
    [InlineData("auth- p { subject /a; target /b; action ssh; when context.risk <> null; }", "it depends on 'context.risk'")]
    [InlineData("refrain p { subject /a; target /b; action ssh(user); when user <> null; }", "it depends on the argument 'user'")]
    [InlineData("auth- p { subject /a->select(h | context.risk <> null); target /b; action ssh; }", "it depends on 'context.risk'")]
    [InlineData("auth- p { subject /a - /a->select(h | context.risk = null); target /b; action ssh; }", "it depends on 'context.risk'")]
    [InlineData("auth- p { subject /a; target <Host> {context.host}; action ssh; }", "it depends on 'context.host'")]
    [InlineData("""auth- p { subject /a; target /b; action ssh; when linq("1 < 2"); }""", "it depends on the function 'linq'")]
    [InlineData("auth- p { subject /a; target /b; action ssh(/open); }", "it depends on the arguments")]
    [InlineData("auth+ p { subject /a; target /b; action ssh { result = null; }; }", "this format has no filters")]
    [InlineData("auth- p { subject /a; target /b; action shh; }", "this format has no action 'shh' for its targets, only ssh, smtp")]
    [InlineData("deleg+ (open) p { grantee /b; }", "this format has no delegation")]
    [InlineData("oblig p { subject /x; target t = /b; on alarm; do t.ssh(); }", "this format has no obligations")]
    public Task What_cannot_be_expressed_is_an_error_that_names_the_policy(string policy, string reason) =>
        Exports.AssertRefusedAsync("nftables", $"{Open}inst {policy}", Hosts, 1, $"error PDR0072: '/p' cannot be exported: {reason}");

    [Fact]
    public async Task Policies_about_other_objects_are_left_out_and_named()
    {
        using var workspace = new Workspace();
        var run = await workspace.ExportAsync("nftables", Open + """inst auth+ pay { subject /a; target /x; action pay; when time.after("0900"); }""", Hosts);
        Assert.Equal((0, "note: left out, for want of an exported subject or target: /pay\n"), (run.Code, run.Error));
        Assert.Contains("ip saddr 10.0.0.1 ip daddr 10.0.0.2 tcp dport 22 accept", File.ReadAllText(workspace.PathOf("out")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("export --format xml", "needs a POLICY")]
    [InlineData("export ~/library.pdr", "'--format' is required")]
    [InlineData("export ~/library.pdr --format yaml", "nftables")]
    [InlineData("export ~/library.pdr --format xsd", "takes no POLICY")]
    [InlineData("export ~/library.pdr --format nftables", "needs --domains")]
    [InlineData("export ~/library.pdr --format nftables --domains ~/domains.json", "with an 'address'")]
    [InlineData("export ~/library.pdr --format java-policy --domains ~/domains.json", "with a 'codeBase'")]
    [InlineData("export ~/library.pdr --format windows-template --domains ~/domains.json -o ~/t.inf", "with a 'sid'")]
    [InlineData("export ~/library.pdr --format windows-template --domains ~/domains.json", "needs --output")]
    [InlineData("export ~/library.pdr --format pdr -o ~/library.pdr", "would overwrite")]
    [InlineData("export ~/. --format pdr -o ~/library.pdr", "would overwrite")]
    [InlineData("export ~/library.pdr --format nftables --domains ~/domains.json -o ~/domains.json", "would overwrite")]
    [InlineData("export ~/library.pdr --format xml -o ~/absent/p.xml", "does not exist")]
    public async Task Wrong_usage_exits_2_and_names_the_cause(string commandLine, string cause)
    {
        using var workspace = Library.Open();
        var run = await workspace.RunAsync(commandLine);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        Assert.Equal((2, ""), (run.Code, run.Out));
    }

    [Theory]
    [InlineData("XML", "xml")]
    [InlineData("nftables", "nftables")]
    [InlineData("Java policy files", "java-policy")]
    [InlineData("Windows security templates", "windows-template")]
    public async Task The_manual_shows_what_its_examples_give(string heading, string format)
    {
        var section = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Export", "export.md")).ReplaceLineEndings("\n").Split("\n## ").Single(part => part.StartsWith(heading + "\n", StringComparison.Ordinal));
        var blocks = Block().Matches(section).ToLookup(block => block.Groups[1].Value, block => block.Groups[2].Value);
        using var workspace = new Workspace();
        workspace.Write("p.pdr", blocks["ponder"].First());
        workspace.Write("d.json", blocks["json"].FirstOrDefault("{}"));
        (await workspace.RunAsync($"export ~/p.pdr --domains ~/d.json --format {format} -o ~/out")).Succeeded();
        var shown = blocks[format == "xml" ? "xml" : "text"].First();
        Assert.Contains(Indentation().Replace(shown, ""), Indentation().Replace(File.ReadAllText(workspace.PathOf("out")).ReplaceLineEndings("\n"), ""), StringComparison.Ordinal);
    }

    [GeneratedRegex(@"```(\w+)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex("^ +", RegexOptions.Multiline)]
    private static partial Regex Indentation();
}
