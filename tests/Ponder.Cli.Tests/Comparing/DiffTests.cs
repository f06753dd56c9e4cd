using System.Text.RegularExpressions;
using Ponder.Cli.Comparing;
using Ponder.Cli.Shell;

namespace Ponder.Cli.Tests.Comparing;

public sealed class DiffTests : IDisposable
{
    private const string Domains = """
        { "domains": { "/interns": {}, "/temps": {} }, "objects": {
          "User:ida": { "in": ["/staff/leads"], "attributes": { "cap": 50 } }, "User:max": { "in": ["/staff"] }, "Doc:1": { "in": ["/docs"] } } }
        """;

    private const string Read = "inst auth+ p { subject s = /staff; target t = /docs; action read(n)";
    private const string Mask = " { result.pay = null; }";
    private const string Lend = Read + " } inst deleg+ (p) d { grantee /staff; ";

    private readonly Workspace _workspace = new();

    public void Dispose() => _workspace.Dispose();

    // Each case widens from the first version to the second, and so only narrows the other way.
    [Theory]
    [InlineData("inst auth+ p { subject /staff/leads; target /docs; action read }", Read + "}", "permit /p read: User:max on Doc:1")]
    [InlineData(Read + "}", Read + ", edit }", "permit /p edit: User:ida User:max on Doc:1")]
    [InlineData(Read + "}", "inst auth+ p { subject /staff; target /docs; action * }", "permit /p *: User:ida User:max on Doc:1")]
    [InlineData(Read + "}", "inst auth+ p { subject /staff + /interns; target /docs; action read }", "permit /p read: any object in /interns on Doc:1")]
    [InlineData(Read + "}", Read + "} inst auth+ q { subject /interns ^ /temps; target /docs; action read }", "permit /q read: some object in /interns and in /temps on some object in /docs")]
    [InlineData(Read + "}", Read + "} inst auth+ q { subject <User> {\"zed\"}; target /docs; action read }", "permit /q read: some object with the id \"zed\" and of type User on some object in /docs")]
    [InlineData("inst auth+ p { subject <User> /staff; target /docs; action read }", Read + "}", "permit /p read: some object in /staff and not of type User on some object in /docs")]
    [InlineData(Read + "}", "inst auth+ p { subject /staff; target /docs + <Policy> /docs; action read }", "permit /p read: some object in /staff on some object in /docs and ...")]
    [InlineData(Read + "; when n < 10 }", Read + "; when n <= 10 }", "permit /p read: User:ida User:max on Doc:1 for example when n = 10")]
    [InlineData("int c = 1;" + Read + "; when n <= c }", "int c = 2;" + Read + "; when n <= c }", "permit /p read: User:ida User:max on Doc:1 for example when n = 2")]
    [InlineData(Read + "; when n < s.cap }", Read + "; when s.cap >= n }", "permit /p read: User:ida on Doc:1 for example when n = 50")]
    [InlineData(Read + "; when n in Set{1} }", Read + "; when n in Set{1, 7} }", "permit /p read: User:ida User:max on Doc:1 for example when n = 7")]
    [InlineData(Read + "; when s.cap > 60 }", Read + "; when s.cap > 40 }", "permit /p read: User:ida on Doc:1")]
    [InlineData(Read + "; when s.cap > 20 }", Read + "; when s.cap >= 20 }", "permit /p read: some object in /staff on some object in /docs for example when s.cap = 20")]
    [InlineData(Read + "; when n->size() < 2 }", Read + "; when n->size() <= 2 }", "permit /p read: User:ida User:max on Doc:1 for example when n->size() = 2")]
    [InlineData(Read + "; when n->notEmpty() }", Read + "}", "permit /p read: User:ida User:max on Doc:1 for example when n->isEmpty() is true")]
    [InlineData(
        "inst auth+ p { subject <User> /staff; target /docs; action read } inst auth- no { subject <Intern> /staff; target /docs; action read }",
        "inst auth+ p { subject <User> /staff; target /docs; action read }",
        "permit /no read: some object in /staff and of type Intern and of type User on some object in /docs")]
    [InlineData(Read + "; when n = context.m }", Read + "}", "permit /p read: User:ida User:max on Doc:1 for example when n <> context.m")]
    [InlineData(Read + "; when context.mfa }", Read + "}", "permit /p read: User:ida User:max on Doc:1 for example when context.mfa ...")]
    [InlineData(Read + "; when time.between(\"0900\", \"1700\") }", Read + "; when time.after(\"0900\") }", "permit /p read: User:ida User:max on Doc:1 for example when the time is 17:00")]
    [InlineData(Read + "} inst auth- no { subject /staff/leads; target /; action * }", Read + "}", "permit /no read: User:ida on Doc:1")]
    [InlineData(Read + "} inst auth- no { subject /temps; target /; action read }", Read + "}", "permit /no read: some object in /temps and in /staff on some object in /docs")]
    [InlineData(Read + "} inst refrain no { subject /staff/leads; target /docs; action call }", Read + "}", "refrain /no call: User:ida on Doc:1")]
    [InlineData(Read + Mask + "}", Read + "}", "filter /p read: User:ida User:max on Doc:1")]
    [InlineData(Read + " if (n > 1)" + Mask + "}", Read + " if (n > 2)" + Mask + "}", "filter /p read: User:ida User:max on Doc:1 for example when n = 2 in a filter")]
    [InlineData(Read + "} inst auth+ m { subject /staff/leads; target /docs; action read" + Mask + "}", Read + "}", "filter /m read: User:ida on Doc:1")]
    [InlineData(Read + "}", Lend + "}", "delegation /d read: some object in /staff, by a grant from some object in /staff on some object in /docs")]
    [InlineData(Lend + "}", Lend + "hops 2 }", "delegation /d read: ... for example when it has been passed on 1 time")]
    [InlineData(Lend + "valid time.duration(2) }", Lend + "valid time.duration(3) }", "delegation /d read: ... for example when the grant is 2h old")]
    [InlineData(Lend + "when subject.cap > 1 }", Lend + "}", "delegation /d read: ... when it is granted")]
    [InlineData(Lend + "}", Read + " } inst deleg+ (p) d { grantee /staff + /temps }", "delegation /d read: some object in /temps, by a grant from ...")]
    [InlineData(Lend + "} inst deleg- (p) no { grantee /staff/leads }", Lend + "}", "delegation /d read: some object in /staff/leads, by a grant from ...")]
    public async Task A_widening_is_a_gain_and_undoing_it_is_a_loss(string old, string @new, string finding)
    {
        var pattern = $"^{string.Join(".*", finding.Split("...").Select(Regex.Escape))}$";
        var (forth, back) = (await DiffAsync(old, @new, "--json"), await DiffAsync(@new, old, "--json"));
        Assert.Matches(pattern, Assert.Single(Findings(forth, "gains")));
        Assert.Matches(pattern, Assert.Single(Findings(back, "losses")));
        Assert.Empty(Findings(forth, "losses").Concat(Findings(back, "gains")));
        Assert.Equal((1, 0), (forth.Code, back.Code));
    }

    [Theory]
    [InlineData(Read + Mask + "}", "// moved\ninst group g { inst auth+ other { action Read_Async" + Mask + "; target /docs/; subject /staff } }")]
    [InlineData(Read + "}", Read + "} inst auth+ q { subject /staff/leads; target /docs; action read }")]
    [InlineData(Read + "}", "inst auth+ a { subject /staff - /temps; target /docs; action read } inst auth+ b { subject /staff ^ /temps; target /docs; action read }")]
    [InlineData(Read + "; when n > 1 and s.cap = 5 }", "inst auth+ p { subject /staff->select(x | 5.0 = x.cap); target /docs; action read(n); when not (n <= 1) }")]
    [InlineData(Read + "; when s.tags->includesAll(Set{\"a\"}) }", "type auth+ T(d) { subject s = d; target /docs; action read; when s.tags->includesAll(Set{\"a\"}) } inst auth+ q = T(/staff);")]
    [InlineData(Read + "} inst auth- no { subject /staff; target /docs; action edit }", Read + "}")]
    [InlineData(Lend + "hops 2; valid time.duration(1) }", Lend + "valid time.duration(\"60m\"); hops 2 }")]
    public async Task Saying_the_same_in_another_way_changes_nothing(string old, string @new)
    {
        var run = await DiffAsync(old, @new);
        Assert.Equal((0, "Nobody gains or loses."), (run.Code, run.Lines[^1]));
    }

    [Theory]
    [InlineData(Read + Mask + "}", Read + Mask + " { result.pay = s.cap; } }")]
    [InlineData(Read + " if (n > 1)" + Mask + "}", Read + " { in n = 0; } if (n > 1)" + Mask + "}")]
    [InlineData(Read + " { in n = n / 2; in n = n / 2; } }", Read + " { in n = n / 2; } }")]
    [InlineData(Read + " if (n > 1)" + Mask + "}", Read + Mask + "}")]
    [InlineData(
        Read + Mask + "} inst auth+ a { subject /staff; target /docs; action read { result.pay = 1; } }",
        Read + Mask + "} inst auth+ z { subject /staff; target /docs; action read { result.pay = 1; } }")]
    public async Task A_filter_that_is_weakened_indirectly_is_a_gain(string old, string @new) => Assert.Equal(1, (await DiffAsync(old, @new)).Code);

    [Fact]
    public async Task A_policy_that_widens_in_two_ways_is_listed_once()
    {
        var run = await DiffAsync(Read + Mask + "; when n = 1 }", Read + Mask + "; when n = 1 or context.mfa }", "--json");
        Assert.StartsWith("permit /p read: User:ida User:max on Doc:1", Assert.Single(Findings(run, "gains")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_lifted_prohibition_is_one_gain_however_many_delegations_it_frees()
    {
        const string Offers = Read + "} inst deleg+ (p) d { grantee /temps } inst deleg+ (p) e { grantee /temps + /interns }";
        var run = await DiffAsync(Offers + "inst auth- no { subject s = /temps - /staff; target /docs; action read; when s.cap > 5 }", Offers, "--json");
        Assert.Equal(
            "delegation /no read: some object in /temps, by a grant from some object in /staff on some object in /docs for example when s.cap = 6 for the grantee",
            Assert.Single(Findings(run, "gains")));
    }

    [Fact]
    public async Task The_text_shows_what_changed_and_then_what_follows_from_it()
    {
        var run = await DiffAsync("int c = 1;" + Read + ", edit; when n < c }", "int c = 2;" + Read + "; when n < c } inst oblig o { on e; subject /staff; do log() }");
        Assert.Equal(
            """
            Policies
              added oblig /o at new.pdr(1,104)
                + on e
                + subject /staff
                + do log()
              changed auth+ /p at new.pdr(1,22)
            """.ReplaceLineEndings("\n"),
            string.Join('\n', run.Lines[..6]));
        Assert.Contains("    + when n < c  (where c = 2)", run.Lines);
        Assert.Contains("Gains\n  + read  (auth+ /p)\n      who: User:ida, User:max\n      on:  Doc:1\n      conditional, for example when n = 1\n", run.Out, StringComparison.Ordinal);
        Assert.Contains("not weighed", run.Lines[^1], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_large_group_is_named_by_its_domain()
    {
        var users = string.Concat(Enumerable.Range(0, 20).Select(i => $"\"User:{i}\": {{ \"in\": [\"/staff\"] }},"));
        var domains = $"{{ \"objects\": {{ {users} \"Doc:1\": {{ \"in\": [\"/docs\"] }} }} }}";
        Assert.Contains("      who: all 20 objects in /staff", (await DiffAsync("", Read + "}", domains: domains)).Lines);
        const string Few = "inst auth+ q { subject {\"3\", \"7\"}; target /docs; action read }";
        Assert.Contains("      who: 18 objects: all in /staff except User:3, User:7", (await DiffAsync(Few, Few + Read + "}", domains: domains)).Lines);
        Assert.Contains("User:8, User:9\n", (await DiffAsync("", Read + "}", "--all", domains)).Out, StringComparison.Ordinal);
    }

    [Fact]
    public void With_too_many_stored_objects_to_try_a_gain_is_still_found()
    {
        var domains = _workspace.Write("domains.json", Domains);
        using PonderEngine old = Engines.Load(_workspace.Write("old.pdr", ""), domains), @new = Engines.Load(_workspace.Write("new.pdr", Read + "}"), domains);
        var comparison = new AccessComparison(old.Keeper.Snapshot, @new.Keeper.Snapshot);
        var finding = Assert.Single(comparison.Run(new(new(TextWriter.Null), new(TextWriter.Null)), mostPairs: 0));
        Assert.Equal((true, true, "some object in /staff"), (comparison.SkippedStoredObjects, finding.Cause.IsGain, Assert.Single(finding.Subjects.Others)));
    }

    private static IEnumerable<string> Findings(Printed run, string list) => run.Json[list].AsArray().Select(finding =>
    {
        return $"{finding["kind"]} {finding["policy"]} {Items("actions")}: {Items("subjects", "otherSubjects")} on {Items("targets", "otherTargets")} {finding["condition"]}".TrimEnd();

        string Items(params string[] fields) => string.Join(' ', fields.SelectMany(field => finding[field].AsArray()));
    });

    private Task<Printed> DiffAsync(string old, string @new, string options = "", string domains = Domains)
    {
        _workspace.Write("old.pdr", old);
        _workspace.Write("new.pdr", @new);
        _workspace.Write("domains.json", domains);
        return _workspace.RunAsync($"diff ~/old.pdr ~/new.pdr --domains ~/domains.json {options}");
    }
}
