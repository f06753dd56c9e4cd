using System.Text;
using Ponder.Testing;

namespace Ponder.Cli.Tests.Scenarios;

public sealed class SimulationTests : IDisposable
{
    private const string Grant = "{ 'delegate': '/helpOut', 'grantor': 'User:ida', 'grantee': 'User:max', 'as': 'g' }";
    private const string Delegated = "{ 'check': 'lookUp', 'subject': 'User:max', 'target': 'User:ida' }";

    private readonly Workspace _workspace = Library.Open();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData(
        "{ 'check': 'borrow', 'subject': 'User:max', 'target': 'Book:novel', 'args': { 'DAYS': 30, 'for': { '$ref': 'User:zoë' } }, 'returns': 1.50, 'out': { 'due': 'x' } }",
        "{'decision':'permit','policies':['/borrow'],'args':{'DAYS':21,'for':'User:zoë'},'result':1.50,'out':{'due':'x'},'actions':[]}")]
    [InlineData("{ 'check': 'lookUp', 'subject': 'User:ida', 'target': 'User:max', 'returns': 3 }", "{'decision':'deny','policies':['/lookUp'],'actions':[]}")]
    [InlineData("{ 'check': 'browse', 'subject': null, 'target': 'Book:novel', 'expect': 'anything' }", "{'decision':'deny','policies':[],'actions':[]}")]
    [InlineData("{ 'targets': 'browse', 'subject': { 'object': 'User:new', 'in': ['/staff'] } }", "{'objects':['Book:atlas','Book:novel'],")]
    [InlineData("{ 'subjects': 'borrow', 'target': 'Book:atlas', 'args': { 'days': 1 } }", "{'objects':['User:ida'],")]
    [InlineData("{ 'at': '2026-01-05 19:00+01:00' }, { 'targets': 'lock', 'subject': 'User:ida', 'context': { 'onSite': true } }", "{'objects':['Door:front'],")]
    [InlineData("{ 'add': { 'object': 'User:new', 'in': ['/staff'], 'attributes': { 'a': 1 } }, 'to': '/x' }, { 'subjects': 'lookUp', 'target': 'User:max' }", "{'objects':['User:ida','User:new'],")]
    [InlineData("{ 'remove': '/staff', 'from': '/members' }, { 'targets': 'browse', 'subject': 'User:ida' }", "{'objects':[],")]
    [InlineData("{ 'add': '/members', 'to': '/staff' }", "{'ok':false,'error':")]
    [InlineData("{ 'disable': '/rare' }, { 'targets': 'browse', 'subject': 'User:max' }", "{'objects':['Book:atlas','Book:novel'],")]
    [InlineData("{ 'disable': '/rare' }, { 'enable': '/rare' }, { 'targets': 'browse', 'subject': 'User:max' }", "{'objects':['Book:novel'],")]
    [InlineData("{ 'enable': '/nothing' }", "{'ok':false,")]
    [InlineData($"{Grant}, {Delegated}", "{'decision':'permit','policies':['/helpOut'],")]
    [InlineData($"{Grant}, {Grant}", "{'ok':false,")]
    [InlineData($"{Grant}, {{ 'revoke': 'g', 'by': 'User:max' }}", "{'ok':false,")]
    [InlineData($"{Grant}, {{ 'revoke': 'g', 'by': 'User:ida' }}, {Delegated}", "{'decision':'deny',")]
    [InlineData($"{Grant}, {{ 'revoke': 'g' }}, {{ 'revoke': 'g' }}", "{'ok':true,")]
    [InlineData("{ 'revoke': 'g' }", "{'ok':false,")]
    public async Task The_last_step_prints(string steps, string start)
    {
        _workspace.Write("s.json", Library.Scenario(steps));
        var run = await _workspace.RunAsync("simulate ~/s.json");
        Assert.Equal((0, ""), (run.Code, run.Error));
        Assert.StartsWith(start.Replace('\'', '"'), run.Lines[^1], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{ 'chek': 'a' }", "unknown key 'chek'; did you mean 'check'?")]
    [InlineData("{ 'check': 'a', 'target': 'B:1' }", "lacks 'subject'")]
    [InlineData("{ 'subject': 'U:1' }", "a step needs one of the keys")]
    [InlineData("{ 'enable': 'a', 'disable': 'b' }", "a step does one thing")]
    [InlineData("{ 'enable': 'a', 'enable': 'b' }", "repeated")]
    [InlineData("{ 'add': 'U:1', 'from': '/a' }", "'from' does not belong")]
    [InlineData("{ 'add': 'ida', 'to': '/a' }", "does not name an object")]
    [InlineData("{ 'add': { 'in': ['/a'] }, 'to': '/a' }", "expected an object")]
    [InlineData("{ 'raise': 'e', 'args': {} }", "are an array")]
    [InlineData("{ 'targets': 'a', 'subject': 'U:1', 'args': [] }", "are an object")]
    [InlineData("{ 'at': '05/01/2026' }", "is not an instant")]
    [InlineData("{ 'at': '2026-01-05T11:59:59Z' }", "cannot move back")]
    public async Task A_malformed_step_is_named_by_its_line_and_nothing_runs(string step, string message)
    {
        _workspace.Write("s.json", Library.Scenario("{ 'raise': 'é' }", step));
        var run = await _workspace.RunAsync("simulate ~/s.json");
        Assert.Equal((2, ""), (run.Code, run.Out));
        Assert.StartsWith("s.json(3,", run.Error, StringComparison.Ordinal);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{ 'policies': 'library.pdr' }", 2, "no \"steps\"")]
    [InlineData("{ 'steps': [] }", 2, "no \"policies\"")]
    [InlineData("{ 'policies': 'absent.pdr', 'steps': [] }", 2, "'absent.pdr' was not found")]
    [InlineData("{ 'policies': 'library.pdr', 'timeZone': '../x', 'steps': [] }", 2, "unknown time zone")]
    [InlineData("{ 'policies': 'library.pdr', 'domains': 'library.pdr', 'steps': [] }", 2, "library.pdr(1,1)")]
    [InlineData("{ 'policies': 'domains.json', 'steps': [] }", 1, "domains.json(1,1): error")]
    public async Task A_scenario_that_cannot_start_says_why(string scenario, int code, string message)
    {
        _workspace.Write("s.json", scenario.Replace('\'', '"'));
        var run = await _workspace.RunAsync("simulate ~/s.json");
        Assert.Equal(code, run.Code);
        Assert.Contains(message, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("brwose", "User:max", "no policy names the action 'brwose'; did you mean 'browse'?")]
    [InlineData(" browse ", "User:max", "did you mean 'browse'?")]
    [InlineData("ｂｒｏｗｓｅ", "User:max", "did you mean 'browse'?")]
    [InlineData("browse", "user: Max", "'user: Max' is not stored; did you mean 'User:max'?")]
    [InlineData("browse", "User:zoe\u0308", "did you mean 'User:zoë'?")]
    [InlineData("burn", "User:stranger\uFFFE", "")]
    public async Task A_name_that_is_a_slip_away_from_a_real_one_draws_a_warning(string action, string subject, string warning)
    {
        _workspace.Write("s.json", Library.Scenario($"{{ 'check': '{action}', 'subject': '{subject}', 'target': 'Book:novel', 'expect': {{ 'decision': 'deny' }} }}"));
        var run = await _workspace.RunAsync("test ~/s.json");
        Assert.EndsWith(warning, run.Error.Split('\n')[0], StringComparison.Ordinal);
        Assert.Equal((0, warning.Length == 0), (run.Code, run.Error.Length == 0));
    }

    [Fact]
    public async Task Obligations_are_recorded_and_count_as_exercised()
    {
        _workspace.Write("library.pdr", "inst oblig remind { on due(title) + \"1h\"; subject /staff; do mail(title); catch phone(); } inst oblig idle { on never; subject /staff; do rest(); }");
        var scenario = Scenario.Parse(
            Library.Scenario(
                "{ 'raise': 'due', 'args': ['atlas'], 'expect': { 'actions': [] } }",
                "{ 'at': '2026-01-05T13:00Z', 'failing': ['mail'], 'expect': { 'actions': [{ 'on': 'User:ida', 'args': ['atlas'], 'outcome': 'failed' }, { 'action': 'phone' }] } }"),
            _workspace.Folder);
        var result = await scenario.RunAsync(cancellationToken: TestContext.Current.CancellationToken);
        Assert.True(result.Passed, result.ToString());
        Assert.Equal("/idle", Assert.Single(result.Unexercised).Name);
    }

    [Fact]
    public async Task A_scenario_saved_on_Windows_runs()
    {
        const string Text = """
            { // tests sit beside the policies
              "policies": "..\\library.pdr", "domains": "..\\domains.json", "timeZone": "Asia/Tokyo",
              "steps": [ { "targets": "lock", "subject": "User:ida", "context": { "onSite": true }, "expect": { "objects": ["Door:front"] } }, ],
            }
            """;
        var file = _workspace.Write("tests/s.json", "");
        File.WriteAllText(file, Text.ReplaceLineEndings("\r\n"), Encoding.Unicode);
        Assert.True((await Scenario.Load(file).RunAsync(cancellationToken: TestContext.Current.CancellationToken)).Passed);
    }

    [Fact]
    public async Task An_id_that_no_instance_would_find_is_refused()
    {
        var scenario = Scenario.Parse("""{ "domains": { "objects": { "Version:07": {} } }, "steps": [ { "check": "go", "subject": "User:1", "target": "Version:7", "expect": { "decision": "permit" } } ] }""");

        var error = await Assert.ThrowsAsync<PolicyException>(() => scenario.RunAsync(
            ponder => ponder.AddPolicyText("inst auth+ p { subject /; target /; action go; }").Describe<Version>(version => version.Major, "/versions"),
            TestContext.Current.CancellationToken));

        Assert.Contains("'Version:7'", Assert.Single(error.Diagnostics).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_unit_test_supplies_functions_and_policies_but_not_the_clock()
    {
        var scenario = Scenario.Parse("""
            { "start": "1999-12-31T23:00:00Z", "steps": [
              { "check": "ship", "subject": "User:1", "target": "Order:1", "args": { "to": "NZ" }, "expect": { "decision": "permit" } } ] }
            """);
        await scenario.VerifyAsync(builder => SetUp(builder, "NZ"), TestContext.Current.CancellationToken);
        var failure = await Assert.ThrowsAsync<ScenarioException>(() => scenario.VerifyAsync(builder => SetUp(builder, "AU"), TestContext.Current.CancellationToken));
        Assert.Contains("scenario(2,3): step 1 failed", failure.Message, StringComparison.Ordinal);
        Assert.Contains("'served(to)' is false", failure.Message, StringComparison.Ordinal);
        var result = await scenario.RunAsync(builder => SetUp(builder, "AU"), TestContext.Current.CancellationToken);
        Assert.Equal((1, "/ship"), (Assert.Single(result.Failures).Number, Assert.Single(result.Unexercised).Name));

        static void SetUp(PonderBuilder builder, string served) => builder
            .AddPolicyText("""inst auth+ ship { subject /; target /; action ship(to); when served(to) and time.date() < date("2000-01-01"); }""")
            .AddFunction("served", (string country) => country == served)
            .Configure(options => options.TimeProvider = TimeProvider.System);
    }
}
