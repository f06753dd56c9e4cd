using System.Text.Json.Nodes;

namespace Ponder.Cli.Tests.Analysis;

public sealed class AnalyzeTests : IDisposable
{
    private const string Domains = """
        {
          "domains": { "/nurses": { "in": ["/staff"] }, "/empty": {}, "/docs/old": {} },
          "objects": {
            "User:ann": { "in": ["/nurses", "/union"], "attributes": { "ward": "A" } },
            "User:bob": { "in": ["/guests"] },
            "Doc:1": { "in": ["/docs"], "attributes": { "ward": "A" } }
          }
        }
        """;

    private const string Read = "subject /staff; target /docs; action read(n)";
    private const string Job = "inst oblig o { on e(k); subject s = /staff; target t = /docs; do";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    [Theory]
    [InlineData("time.between(\"0900\", \"1200\")", "time.between(\"1300\", \"1700\")", null)]
    [InlineData("time.between(\"0900\", \"1200\")", "time.between(\"1200\", \"1700\")", null)]
    [InlineData("time.between(\"0900\", \"1201\")", "time.between(\"1200\", \"1700\")", "certain part")]
    [InlineData("time.before(\"0500\")", "time.between(\"2200\", \"0600\")", "certain whole")]
    [InlineData("time.dayOfWeek() = \"friday\"", "time.dayOfWeek() in Set{\"saturday\", \"sunday\"}", null)]
    [InlineData("time.dayOfWeek() <> \"monday\"", "time.dayOfWeek() = \"sunday\" and time.after(\"2300\")", "certain part")]
    [InlineData("time.date() < date(\"2027-01-01\")", "time.date() >= date(\"2027-01-01\")", null)]
    [InlineData("time.now() > instant(\"2031-05-01T09:00:00Z\")", "time.dayOfWeek() = \"friday\"", "certain part")]
    [InlineData("n < 100", "n > 500", null)]
    [InlineData("n <= 100", "100 <= n", "certain part")]
    [InlineData("n > 1", "n < 1.0001", "certain part")]
    [InlineData("n > 600", "n > 500", "certain whole")]
    [InlineData("n = \"a\"", "n > 500", "certain whole")]
    [InlineData("n = null", "n <> null and n > 500", null)]
    [InlineData("n > \"a\"", "n < \"b\"", "certain part")]
    [InlineData("context.mfa", "not context.mfa", null)]
    [InlineData("context.mfa xor t.open", "context.mfa and t.open", null)]
    [InlineData("t.kind in Set{\"a\", \"b\"}", "t.kind = \"c\"", null)]
    [InlineData("t.owner.level > 3", "t.owner.level < 5", "certain part")]
    [InlineData("s.ward = t.ward", "t.ward <> s.ward", null)]
    [InlineData("n <= s.limit", "s.limit < n", null)]
    [InlineData("n <= s.limit", "n > 500", "certain part")]
    [InlineData("s.teams->includes(t.team)", "t.secret", "certain part")]
    [InlineData("s.teams->includes(\"x\")", "s.teams->excludes(\"x\")", null)]
    [InlineData("n * 2 < 10", "n * 2 > 100", null)]
    [InlineData("n * 2 < 10", "n * 2 > 4", "certain part")]
    [InlineData("n * 2 < 10", "n * 3 > 100", "possible part")]
    public async Task Conditions_decide_whether_policies_conflict(string permit, string deny, string? expected)
    {
        const string Body = "subject s = /staff; target t = /docs; action read(n);";
        var findings = await FindingsAsync($"inst auth+ p {{ {Body} when {permit}; }} inst auth- d {{ {Body} when {deny}; }}");
        Assert.Equal(expected, findings.Select(finding => $"{finding["certainty"]} {finding["extent"]}").SingleOrDefault());
    }

    [Theory]
    [InlineData("/staff", "/staff/night", true, true)]
    [InlineData("/staff", "/nurses", true, false)]
    [InlineData("/staff", "/union", true, false)]
    [InlineData("/staff", "/guests", false, false)]
    [InlineData("/empty", "/", true, true)]
    [InlineData("/staff - /nurses", "/nurses", false, false)]
    [InlineData("/staff ^ /guests", "/guests", true, true)]
    [InlineData("<User> /staff", "<Robot> /staff", false, false)]
    [InlineData("{\"bob\"}", "/staff", false, true)]
    [InlineData("<Robot> {\"bob\"}", "/staff", true, true)]
    [InlineData("{\"ann\"}", "/staff", true, true)]
    [InlineData("{\"ann\"}", "{\"bob\"}", false, false)]
    [InlineData("/staff->select(x | x.age < 18)", "/staff->select(y | y.age > 65)", false, false)]
    [InlineData("<Policy> /staff", "/staff", true, true)]
    public async Task Scopes_meet_through_the_directory(string permit, string deny, bool withDomains, bool without)
    {
        var policies = $"inst auth+ p {{ subject {permit}; target /docs; action read; }} inst auth- d {{ subject {deny}; target /docs; action *; }}";
        Assert.Equal(withDomains, (await FindingsAsync(policies)).Exists(IsOverride));
        Assert.Equal(without, (await FindingsAsync(policies, domains: false)).Exists(IsOverride));

        static bool IsOverride(JsonNode finding) => $"{finding["certainty"]} {finding["kind"]}" == "certain overridden";
    }

    [Theory]
    [InlineData($"{Job} t.read(1); }}", "certain obligation-unpermitted /o whole")]
    [InlineData($"{Job} s.log() catch t.read(1); }}", "certain obligation-unpermitted /o whole")]
    [InlineData($"{Job} t.read(1); }} inst auth+ p {{ {Read}; when n < 5; }}", "")]
    [InlineData($"{Job} t.read(k); }} inst auth+ p {{ {Read}; when n < 5; }}", "certain obligation-unpermitted /o part")]
    [InlineData($"{Job} t.read(k); when k < 3; }} inst auth+ p {{ {Read}; when n < 5; }}", "")]
    [InlineData($"{Job} t.read(1); }} inst auth+ p {{ {Read}; when context.mfa; }}", "certain obligation-unpermitted /o whole")]
    [InlineData($"{Job} t.read(1); }} inst auth+ p {{ {Read}; when time.before(\"1200\"); }} inst auth+ q {{ {Read}; when time.after(\"1200\"); }}", "")]
    [InlineData($"{Job} t.read(9); }} inst auth+ p {{ {Read}; }} inst refrain r {{ {Read}; when n > 5; }}", "certain obligation-forbidden /o /r whole")]
    [InlineData($"{Job} t.read(1); }} inst auth+ p {{ {Read}; }} inst refrain r {{ {Read}; when n > 5; }}", "")]
    [InlineData($"{Job} t.read(1); }} inst auth+ p {{ {Read}; }} inst auth- d {{ subject /nurses; target /docs; action read; }}", "certain overridden /p /d part; certain obligation-forbidden /o /d part")]
    [InlineData($"{Job} log(); }} inst auth- d {{ subject /staff; target /; action log; }}", "")]
    [InlineData($"{Job} log(); }} inst refrain r {{ subject /staff; target /nurses; action log; }}", "certain obligation-forbidden /o /r part")]
    [InlineData($"{Job} log(); }} inst refrain r {{ subject /staff; target /docs; action log; }}", "")]
    [InlineData($"{Job} /jobs/j(k); }} script /jobs/j(h) {{ log(); }} inst auth+ p {{ subject /staff; target /jobs; action run; }}", "certain obligation-unpermitted /o whole")]
    [InlineData($"{Job} /jobs/j(k); }} script /jobs/j(h) {{ if (h > 3) {{ log(h); }} }} inst auth+ p {{ subject /staff; target <Script> /jobs; action run; }} inst refrain r {{ subject /; target /; action log(v); when v < 2; }}", "")]
    [InlineData($"{Job} /jobs/j(k); }} script /jobs/j(h) {{ if (h > 3) {{ log(h); }} }} inst auth+ p {{ subject /staff; target <Script> /jobs; action run; }} inst refrain r {{ subject /; target /; action log(v); when v < 9; }}", "certain obligation-forbidden /o /r part")]
    [InlineData("inst oblig o { on timer.at(\"0900\"); subject /staff; do log(); } inst refrain r { subject /; target /; action log; when time.after(\"1300\"); }", "")]
    [InlineData("inst oblig o { on timer.day(\"friday\"); subject /staff; do log(); } inst refrain r { subject /; target /; action log; when time.dayOfWeek() = \"friday\"; }", "certain obligation-forbidden /o /r whole")]
    [InlineData($"inst auth+ p {{ {Read}; when n < 1 and n > 2; }}", "certain never-applies /p")]
    [InlineData($"inst auth- d {{ {Read}; when n < 1 and n > 2; }}", "possible never-applies /d")]
    [InlineData("inst auth- d { subject /nurses - /staff; target /; action *; }", "certain never-applies /d")]
    [InlineData("inst auth+ p { subject /staff ^ /guests; target /; action *; }", "possible never-applies /p")]
    [InlineData("inst auth+ p { subject /empty; target /; action *; }", "")]
    [InlineData($"{Job} log(); when k = 1 and k = 2; }}", "certain never-applies /o")]
    [InlineData($"inst auth+ p {{ {Read}; }} inst auth- d {{ {Read}; when n < 5; }} inst auth- e {{ {Read}; when n >= 5; }}", "certain overridden /p /d part; certain overridden /p /e part; certain never-applies /p /d /e")]
    [InlineData($"inst auth+ p {{ {Read}; }} inst auth+ q {{ {Read}; }}", "certain redundant /p /q")]
    [InlineData($"inst auth+ p {{ {Read}; when n < 9; }} inst auth+ q {{ subject /nurses; target /docs/old; action read(n); when n < 5; }}", "certain redundant /q /p")]
    [InlineData($"inst auth+ p {{ {Read}; when n > 1 and n < 8; }} inst auth+ q {{ {Read}; when n < 5; }} inst auth+ r {{ {Read}; when n >= 5; }}", "certain redundant /p /q /r")]
    [InlineData($"inst auth+ p {{ {Read}; }} inst auth+ q {{ {Read}; when n < 5; }} inst auth+ r {{ {Read}; when n >= 5; }}", "certain redundant /q /p; certain redundant /r /p")]
    [InlineData($"inst auth+ p {{ {Read}; }} inst auth+ q {{ subject / - /guests; target /docs; action *; }}", "possible redundant /p /q")]
    [InlineData($"inst auth+ p {{ {Read}; }} inst auth+ q {{ subject /staff; target <Policy> /docs; action read; }}", "")]
    [InlineData($"inst auth+ p {{ {Read} {{ result = 1; }}; }} inst auth+ q {{ subject /; target /; action *; }}", "")]
    [InlineData($"inst auth+ p {{ {Read}; }} inst auth+ q {{ subject /; target /; action *; }} inst deleg+ (p) g {{ grantee /guests; }}", "")]
    [InlineData($"inst auth+ p {{ {Read}; }} inst deleg+ (p) g {{ grantee /guests; subject /nurses; target /docs/old; }}", "")]
    [InlineData($"inst auth+ p {{ {Read}; }} inst deleg+ (p) g {{ grantee /guests; target /docs + /empty; }}", "certain delegation-wider /g /p")]
    [InlineData($"inst auth+ p {{ {Read}; }} inst deleg+ (p) g {{ grantee /guests; subject /guests; }}", "possible never-applies /g; certain delegation-wider /g /p")]
    [InlineData($"inst auth+ p {{ {Read} {{ in n = 1; }}; }} inst auth+ q {{ {Read} {{ in n = 2; }}; }}", "certain filters-collide /p /q")]
    [InlineData($"inst auth+ p {{ {Read} if (n < 5) {{ result = 1; }}; }} inst auth+ q {{ {Read} if (n > 5) {{ result = 2; }}; }}", "")]
    [InlineData($"inst auth+ p {{ {Read} {{ result.a = null; }}; }} inst auth+ q {{ {Read} {{ result.a = null; result.b = 1; }}; }}", "")]
    [InlineData($"inst auth+ p {{ {Read} {{ result.a = null; }}; }} inst auth+ q {{ {Read} if (result.b > 1) {{ result = n; }}; }}", "certain filters-collide /p /q")]
    [InlineData($"inst auth+ p {{ {Read} {{ result = result->select(r | r.a); }}; }} inst auth+ q {{ {Read} {{ result = result->reject(r | r.b); }}; }}", "")]
    public async Task Each_kind_is_found_where_it_holds(string policies, string expected)
    {
        var findings = (await FindingsAsync(policies)).Select(finding =>
            string.Join(' ', new[] { finding["certainty"], finding["kind"], finding["policy"] }.Concat(finding["related"].AsArray().Select(related => related["policy"])).Append(finding["extent"])).Trim());
        Assert.Equal(expected, string.Join("; ", findings));
    }

    [Fact]
    public async Task Text_names_both_policies_and_a_witness()
    {
        _workspace.Write("domains.json", Domains);
        _workspace.Write("p.pdr", $"inst auth+ p {{ {Read}; }}\ninst auth- d {{ {Read}; when n > 500; }}");
        var printed = await _workspace.RunAsync("analyze ~/p.pdr --domains ~/domains.json");
        Assert.Equal(
            [
                "p.pdr(1,12): certain overridden: auth+ /p is partly overridden by auth- /d, for 'read'",
                "  p.pdr(2,12): auth- /d",
                "  witness: User:ann calls read(n = 501) on Doc:1 at 2026-01-05T12:00:00Z: deny by /d",
                "2 policies, 1 finding: 1 certain, 0 possible.",
            ],
            printed.Lines);
    }

    [Fact]
    public async Task A_json_witness_is_a_step_that_a_scenario_can_run()
    {
        var witness = (await FindingsAsync($"inst auth+ p {{ {Read}; when target.owner = subject and context.a.b > 2; }} inst auth- d {{ {Read}; when n > 500; }}")).Single()["witness"].DeepClone().AsObject();
        var start = witness["at"].DeepClone();
        witness.Remove("at");
        witness.Remove("decision");
        _workspace.Write("s.json", new JsonObject { ["policies"] = "p.pdr", ["domains"] = "domains.json", ["start"] = start, ["steps"] = new JsonArray(witness) }.ToJsonString());
        Assert.Equal("""["/d"]""", (await _workspace.RunAsync("simulate ~/s.json")).Json["policies"].ToJsonString());
        _workspace.Write("p.pdr", File.ReadAllText(_workspace.PathOf("p.pdr")).Split("inst auth-")[0]);
        Assert.Equal("permit", (string)(await _workspace.RunAsync("simulate ~/s.json")).Json["decision"]);
    }

    [Fact]
    public async Task One_broad_denial_has_a_bounded_list_unless_all_is_asked_for()
    {
        var policies = string.Concat(Enumerable.Range(0, 60).Select(i => $"inst auth+ p{i} {{ subject /a{i}; target /b; action read; }}\n")) + "inst auth- d { subject /; target /; action *; }";
        var findings = await FindingsAsync(policies, domains: false);
        Assert.Equal(21, findings.Count);
        Assert.Equal(40, findings.Sum(finding => (int)finding["unlisted"]));
        Assert.Equal(60, (await _workspace.RunAsync("analyze ~/p.pdr --json --all")).Json["findings"].AsArray().Count(finding => finding["witness"] is not null));
    }

    [Fact]
    public async Task The_index_of_ranges_loses_no_pair()
    {
        var policies = Enumerable.Range(0, 200).Select(i =>
            $"inst auth+ p{i} {{ {Read}; when n >= {i * 10} and n < {(i * 10) + 10}; }} inst auth- d{i} {{ {Read}; when n > {(i * 10) + 5} and n <= {(i * 10) + 10}; }}\n");
        var pairs = (await FindingsAsync(string.Concat(policies))).Select(finding => $"{finding["policy"]} {finding["related"][0]["policy"]}");
        var expected = Enumerable.Range(0, 200).Select(i => $"/p{i} /d{i}").Concat(Enumerable.Range(1, 199).Select(i => $"/p{i} /d{i - 1}"));
        Assert.Equal(expected.Order(StringComparer.Ordinal), pairs);
    }

    [Fact]
    public async Task Sarif_escapes_paths_and_messages()
    {
        var file = _workspace.Write("a b#%41.pdr", "inst auth+ /\"{0}[x](1)\" { subject /a; target /b; action r; }\ninst auth- d { subject /a; target /b; action r; }");
        var printed = await _workspace.RunAsync(["analyze", file, "--format", "sarif"]);
        var (run, result) = (printed.Json["runs"][0], printed.Json["runs"][0]["results"].AsArray().Single());
        Assert.Equal((1, "2.1.0", "warning"), (printed.Code, (string)printed.Json["version"], (string)result["level"]));
        Assert.Equal((string)result["ruleId"], (string)run["tool"]["driver"]["rules"][(int)result["ruleIndex"]]["id"]);
        Assert.StartsWith(@"auth+ /{{0}}\[x\](1) is wholly", (string)result["message"]["text"], StringComparison.Ordinal);
        Assert.EndsWith("a%20b%23%2541.pdr", (string)result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], StringComparison.Ordinal);
        Assert.Equal(2, (int)result["relatedLocations"][0]["physicalLocation"]["region"]["startLine"]);
    }

    [Fact]
    public async Task Policies_that_do_not_load_never_look_clean()
    {
        _workspace.Write("p.pdr", "inst auth+ p {");
        var (json, sarif) = (await _workspace.RunAsync("analyze ~/p.pdr --json"), await _workspace.RunAsync("analyze ~/p.pdr --format sarif"));
        Assert.Equal((1, 1), (json.Code, sarif.Code));
        Assert.Null(json.Json["findings"]);
        Assert.Null(sarif.Json["runs"][0]["results"]);
        Assert.False((bool)sarif.Json["runs"][0]["invocations"][0]["executionSuccessful"]);
    }

    [Theory]
    [InlineData("analyze ~/none.pdr")]
    [InlineData("analyze ~/p.pdr --format xml")]
    [InlineData("analyze ~/p.pdr --json --format sarif")]
    public async Task Wrong_usage_is_exit_2(string commandLine)
    {
        _workspace.Write("p.pdr", $"inst auth+ p {{ {Read}; }}");
        Assert.Equal(2, (await _workspace.RunAsync(commandLine)).Code);
    }

    private async Task<List<JsonNode>> FindingsAsync(string policies, bool domains = true)
    {
        _workspace.Write("p.pdr", policies);
        _workspace.Write("domains.json", Domains);
        var printed = await _workspace.RunAsync($"analyze ~/p.pdr --json{(domains ? " --domains ~/domains.json" : "")}");
        Assert.True(printed.Json["findings"] is not null, printed.Error);
        List<JsonNode> findings = [.. printed.Json["findings"].AsArray()];
        Assert.Equal(findings.Count > 0 ? 1 : 0, printed.Code);
        return findings;
    }
}
