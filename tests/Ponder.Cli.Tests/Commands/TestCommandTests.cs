namespace Ponder.Cli.Tests.Commands;

public sealed class TestCommandTests : IDisposable
{
    private const string Browse = "'check': 'browse', 'subject': 'User:max', 'target': 'Book:novel'";
    private const string LookUp = "'check': 'lookUp', 'subject': 'User:ida', 'target': 'User:max'";

    private readonly Workspace _workspace = Library.Open();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task A_failure_shows_the_step_the_expectation_and_the_explanation()
    {
        const string Step = "{ 'check': 'browse', 'subject': 'User:zoë', 'target': 'Book:atlas', 'expect': { 'decision': 'permit' } }";
        _workspace.Write("a.test.json", Library.Scenario("{ 'targets': 'é', 'subject': 'User:zoë' }", Step));
        var run = await _workspace.RunAsync("test ~/.");
        Assert.Equal(1, run.Code);
        Assert.Equal(
            [
                "FAIL  a.test.json (1 of 2 steps)",
                $"  a.test.json(3,1): step 2 failed: {Step.Replace('\'', '"')}",
                "    expected decision \"permit\"",
                "    but got  decision \"deny\"",
                "    User:zoë may not 'browse' on Book:atlas.",
                "      auth- /rare at library.pdr(4,12): forbids it",
            ],
            run.Lines[..6]);
        var failure = (await _workspace.RunAsync("test ~/. --json")).Json["scenarios"][0]["failures"][0];
        Assert.Equal((2, 3, "deny"), ((int)failure["step"], (int)failure["line"], (string)failure["output"]["decision"]));
    }

    [Theory]
    [InlineData(0, LookUp + ", 'returns': { 'age': 9.0, 'address': 'x' }, 'expect': { 'result': { 'address': null, 'age': 9 } }", "1 passed")]
    [InlineData(1, LookUp + ", 'returns': { 'age': 9, 'address': 'x' }, 'expect': { 'result': { 'address': null } }", "but got  result {\"age\":9,\"address\":null}")]
    [InlineData(1, LookUp + ", 'returns': { 'age': 9 }, 'expect': { 'decision': 'permit' }", "But the result is withheld. The filter 'result.address = null")]
    [InlineData(1, LookUp + ", 'returns': { 'age': 9 }, 'expect': { 'result': null }", "but got  no result")]
    [InlineData(1, Browse + ", 'expect': { 'actions': [{ 'action': 'log' }] }", "but got  actions []")]
    [InlineData(1, "'targets': 'browse', 'subject': 'User:max', 'expect': { 'objects': ['Book:atlas', 'Book:novel'] }", "auth- /rare")]
    [InlineData(1, "'targets': 'browse', 'subject': 'User:ida', 'expect': { 'objects': ['Book:novel', 'Book:atlas'] }", "in ordinal order")]
    [InlineData(1, "'targets': 'browse', 'subject': 'User:max', 'expect': { 'objects': ['Book:novel', 'Book:x'] }", "Book:x is not stored")]
    [InlineData(0, "'remove': 'User:max', 'from': '/staff', 'expect': { 'error': 'not a direct member' }", "1 passed")]
    [InlineData(1, "'disable': '/rar', 'expect': { 'actions': [] }", "expected ok true")]
    [InlineData(2, Browse, "expects nothing")]
    [InlineData(2, Browse + ", 'expect': {}", "expects nothing")]
    [InlineData(2, Browse + ", 'expect': 'permit'", "is an object of fields")]
    [InlineData(2, Browse + ", 'expect': { 'decison': 'deny' }", "a.test.json(2,1): error PDR0401: this step's output has no field 'decison'; did you mean 'decision'?")]
    [InlineData(2, Browse + ", 'expect': { 'ok': true }", "has no field 'ok'")]
    [InlineData(2, Browse + ", 'expect': { 'result': null }", "has no \"returns\"")]
    [InlineData(2, Browse + ", 'expect': { 'actions': ['log'] }", "an array of objects")]
    [InlineData(2, Browse + ", 'expect': { 'actions': [{ 'outcom': 'done' }] }", "did you mean 'outcome'?")]
    [InlineData(2, Browse + ", 'expected': { 'decision': 'deny' }", "did you mean 'expect'?")]
    public async Task Nothing_passes_silently(int code, string step, string message)
    {
        _workspace.Write("a.test.json", Library.Scenario($"{{ {step} }}"));
        var run = await _workspace.RunAsync("test ~/a.test.json");
        Assert.Contains(message, run.Out, StringComparison.Ordinal);
        Assert.Equal(code, run.Code);
    }

    [Fact]
    public async Task A_meta_policy_is_exercised_by_a_change_that_it_refuses()
    {
        _workspace.Write("library.pdr", "inst meta small raises crowded() { /staff->size() > 1; } inst meta smaller raises empty() { /staff->size() = 0; }");
        _workspace.Write("a.test.json", Library.Scenario("{ 'add': 'User:max', 'to': '/staff', 'expect': { 'ok': false } }"));
        var run = await _workspace.RunAsync("test ~/. --json");
        Assert.Equal((0, "/smaller"), (run.Code, (string)Assert.Single(run.Json["unexercised"].AsArray())["policy"]));
    }

    [Fact]
    public async Task A_folder_without_scenarios_does_not_pass()
    {
        var run = await _workspace.RunAsync("test ~/.");
        Assert.Equal(2, run.Code);
        Assert.Contains("no *.test.json files", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_scenario_whose_policies_have_errors_fails_and_the_rest_still_run()
    {
        var scenario = Library.Scenario($"{{ {Browse}, 'expect': {{ 'decision': 'permit' }} }}");
        _workspace.Write("bad.pdr", "inst");
        _workspace.Write("a.test.json", scenario.Replace("library", "bad", StringComparison.Ordinal));
        _workspace.Write("b.test.json", scenario);
        var run = await _workspace.RunAsync("test ~/.");
        Assert.Equal((1, "1 passed, 1 failed; 1 of 8 policies exercised."), (run.Code, run.Lines[^1]));
        Assert.Contains("bad.pdr(1,", run.Out, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{ 'check': 'browse', 'subject': 'User:max', 'target': 'Book:atlas' }", "/rare")]
    [InlineData("{ 'subjects': 'lookUp', 'target': 'User:max' }", "/lookUp")]
    [InlineData("{ 'check': 'lock', 'subject': 'User:ida', 'target': 'Door:front' }", "")]
    [InlineData("{ 'delegate': '/helpOut', 'grantor': 'User:ida', 'grantee': 'User:zoë', 'expect': { 'ok': false } }", "/notChildren")]
    [InlineData("{ 'delegate': '/helpOut', 'grantor': 'User:ida', 'grantee': 'User:max' }, { 'check': 'lookUp', 'subject': 'User:max', 'target': 'User:zoë' }", "/helpOut /lookUp")]
    [InlineData(
        "{ 'delegate': '/helpOut', 'grantor': 'User:ida', 'grantee': 'User:max' }, { 'add': 'User:max', 'to': '/members/children' }, { 'check': 'lookUp', 'subject': 'User:max', 'target': 'User:zoë' }",
        "/helpOut /notChildren")]
    public async Task Coverage_counts_the_policies_that_decided_something_in_any_scenario(string steps, string exercised)
    {
        _workspace.Write("a.test.json", Library.Scenario(steps, "{ 'raise': 'e', 'expect': { 'actions': [] } }"));
        _workspace.Write("b.test.json", Library.Scenario("{ 'check': 'shout', 'subject': 'User:ida', 'target': 'Door:front', 'expect': { 'decision': 'refrain' } }"));
        var run = await _workspace.RunAsync("test ~/. --json");
        string[] all = ["/borrow", "/browse", "/helpOut", "/lock", "/lookUp", "/notChildren", "/rare"];
        Assert.Equal(all.Except(exercised.Split(' ')), run.Json["unexercised"].AsArray().Select(policy => (string)policy["policy"]));
        Assert.Equal((0, 1), (run.Code, (await _workspace.RunAsync("test ~/. --require-coverage")).Code));
    }
}
