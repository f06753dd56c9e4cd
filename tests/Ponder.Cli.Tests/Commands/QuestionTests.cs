namespace Ponder.Cli.Tests.Commands;

public sealed class QuestionTests : IDisposable
{
    private const string Files = "~/library.pdr --domains ~/domains.json";

    private readonly Workspace _workspace = Library.Open();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task Check_counts_the_policies()
    {
        var run = await _workspace.RunAsync($"check {Files} --strict");
        Assert.Equal((0, "8 policies, 0 errors, 0 warnings.\n"), (run.Code, run.Out));
    }

    [Fact]
    public async Task Check_prints_an_error_with_its_line_underlined_and_a_hint()
    {
        _workspace.Write("rules/deep/bad.pdr", "inst auth+ p {\n subject /a; target /b; action c; when nobody;\n}");
        var run = await _workspace.RunAsync("check ~/rules");
        Assert.Equal(1, run.Code);
        Assert.Matches(@"^rules.deep.bad\.pdr\(2,40\): error PDR\d{4}: .*'nobody'.*\n.*when nobody;\n +\^{6}\n  hint: .*\n1 error, 0 warnings\.\n$", run.Out);
        var json = (await _workspace.RunAsync("check ~/rules --json")).Json;
        Assert.Equal((false, "error", 2, 40), ((bool)json["ok"], (string)json["diagnostics"][0]["severity"], (int)json["diagnostics"][0]["line"], (int)json["diagnostics"][0]["column"]));
    }

    [Theory]
    [InlineData("", 0, "warning")]
    [InlineData("--strict", 1, "error")]
    public async Task Strict_makes_a_warning_an_error(string option, int code, string severity)
    {
        _workspace.Write("library.pdr", "inst auth+ p { subject /membres; target /books; action c; }");
        var run = await _workspace.RunAsync($"check {Files} {option}");
        Assert.Equal(code, run.Code);
        Assert.StartsWith($"library.pdr(1,24): {severity} PDR0404", run.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("User:max browse Book:novel", "permit", "auth+ /browse at library.pdr(2,")]
    [InlineData("User:max browse Book:atlas", "deny", "auth- /rare")]
    [InlineData("User:ida shout Door:front", "refrain", "refrain /hush")]
    [InlineData("User:max borrow Book:novel --arg days=30", "permit", """arguments after filters: {"days":21}""")]
    [InlineData("User:max borrow Book:novel --arg days=0", "deny", "'days > 0' is false")]
    [InlineData("User:max borrow Book:novel --arg days=\"3\"", "deny", "unknown")]
    [InlineData("User:max borrow Book:novel --arg days=3 --arg note=10//8=x", "permit", "\"note\":\"10//8=x\"")]
    [InlineData("User:max borrow Book:novel --arg days=3 --arg code=007 --arg who=@max", "permit", "\"code\":\"007\",\"who\":\"@max\"")]
    [InlineData("User:ida lock Door:front --context onSite=true", "deny", "time.after")]
    [InlineData("User:ida lock Door:front --context on_site=true --at 2026-01-05T18:00:00Z", "permit", "/lock")]
    [InlineData("User:ida lock Door:front --context onSite=true --at 2026-01-05T18:00+01:00", "deny", "time.after")]
    [InlineData("User:ida lock Door:front --context onSite=true --time-zone Asia/Tokyo", "permit", "/lock")]
    public async Task Decide_prints_the_decision_and_then_why(string request, string decision, string reason)
    {
        var words = request.Split(' ', 3);
        var commandLine = $"decide {Files} --subject {words[0]} --action {words[1]} --target {words[2]}";
        var run = await _workspace.RunAsync(commandLine);
        Assert.Equal((decision == "permit" ? 0 : 1, decision), (run.Code, run.Lines[0]));
        Assert.Contains(reason, run.Out, StringComparison.Ordinal);
        var json = await _workspace.RunAsync(commandLine + " --json");
        Assert.Equal((run.Code, decision), (json.Code, (string)json.Json["decision"]));
    }

    [Fact]
    public async Task Decide_says_when_a_denied_subject_is_not_stored()
    {
        var run = await _workspace.RunAsync($"decide {Files} --subject User:Max --action browse --target Book:novel");
        Assert.StartsWith("note: User:Max is not stored", run.Error, StringComparison.Ordinal);
        Assert.Contains("--domains", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task What_the_application_registers_can_be_declared_and_permits_nothing()
    {
        const string Policy = "inst auth+ p { subject /staff; target /books; action read; when trusted(subject, 2) or not banned(); }";
        const string Host = "--function trusted/2 --function banned/0 --script /jobs/tidy";
        _workspace.Write("library.pdr", Policy + " inst oblig o { on e; subject /staff; do /jobs/tidy(); }");
        _workspace.Write("stricter.pdr", Policy.Replace(" or ", " and ", StringComparison.Ordinal));
        Assert.Equal((1, 0), ((await _workspace.RunAsync($"check {Files}")).Code, (await _workspace.RunAsync($"check {Files} {Host}")).Code));
        Assert.Equal("deny", (await _workspace.RunAsync($"decide {Files} {Host} --subject User:ida --action read --target Book:novel")).Lines[0]);
        Assert.Equal("0 gains, 1 loss.", (await _workspace.RunAsync($"diff {Files} ~/stricter.pdr {Host}")).Lines[^2]);
    }

    [Fact]
    public async Task A_path_with_a_stray_space_draws_a_warning_though_the_right_one_exists()
    {
        _workspace.Write("domains.json", Library.Domains.Replace("[\"/books\"]", "[\"/books/rare \"]", StringComparison.Ordinal));
        Assert.Contains("PDR0407: the directory has '/books/rare ', whose members are not in '/books/rare'", (await _workspace.RunAsync($"check {Files}")).Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Texts_that_only_look_alike_are_explained()
    {
        _workspace.Write("library.pdr", "inst auth+ p { subject /; target /; action go(city); when city = \"Z\u00FCrich\"; }");
        var run = await _workspace.RunAsync("decide ~/library.pdr --subject U:1 --action go --target U:1 --arg city=Zu\u0308rich");
        Assert.Contains("accents are encoded differently", run.Out, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Policies_with_errors_give_no_decision()
    {
        _workspace.Write("library.pdr", Library.Policies + " inst auth-");
        var run = await _workspace.RunAsync($"decide {Files} --subject User:max --action browse --target Book:novel");
        Assert.Equal((1, ""), (run.Code, run.Out));
        Assert.Contains(": error PDR", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("who --target Book:novel --action browse", "browse|  User:ida  /browse|  User:max  /browse|  User:zoë  /browse")]
    [InlineData("who --target Book:atlas --arg days=1", "borrow|  User:ida  /borrow, with filters|browse|  User:ida  /browse|The answer may differ with another --arg, --context or --at, because of /borrow.")]
    [InlineData("who --target Door:front", "No stored subject is permitted.|The answer may differ with another --arg, --context or --at, because of /lock.")]
    public async Task Who_lists_the_subjects_and_says_what_depends_on_the_request(string question, string lines) =>
        Assert.Equal(lines.Split('|'), (await _workspace.RunAsync($"{question} {Files}")).Lines);

    [Fact]
    public async Task What_lists_the_targets_and_the_policies()
    {
        var json = (await _workspace.RunAsync($"what {Files} --subject User:max --json")).Json;
        Assert.Equal("""[{"action":"browse","target":"Book:novel","policies":["/browse"],"hasFilters":false}]""", json["permits"].ToJsonString());
        Assert.Equal("""["/borrow"]""", json["conditional"].ToJsonString());
        Assert.Equal(["/borrow", "/browse", "/helpOut", "/rare"], json["policies"].AsArray().Where(policy => (bool)policy["asSubject"]).Select(policy => (string)policy["policy"]));
        Assert.Contains("  auth- /rare at library.pdr(4,12): * on /books/rare", (await _workspace.RunAsync($"what {Files} --subject User:max")).Lines);
    }
}
