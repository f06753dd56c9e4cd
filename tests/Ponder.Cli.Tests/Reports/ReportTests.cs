using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Ponder.Cli.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    private const string Roles = """
        type role Desk() { inst auth+ stamp { target /books; action stamp; } }
        type rel Handover(Desk a, Desk b) { inst auth+ brief { subject a; target b; action brief; } }
        inst mstruct branch { inst role early = Desk() @ /staff; role late = Desk() @ /members/children; rel shift = Handover(early, late); }
        inst auth+ peek { subject /members/children; target /books/rare; action peek; }
        """;

    private const string Helpers = """
        const seen = [];
        const see = selector => seen.push([...document.querySelectorAll(selector)].map(node => node.textContent).join("|"));
        const type = text => { const input = document.querySelector("input"); input.value = text; input.dispatchEvent(new Event("input")); };
        const click = selector => document.querySelector(selector).click();
        """;

    private readonly Workspace _workspace = Library.Open();

    public void Dispose() => _workspace.Dispose();

    [Fact]
    public async Task The_page_shows_rights_and_roles_and_the_search_filters_them()
    {
        _workspace.Write("library.pdr", Library.Policies + Roles);
        var seen = await UseAsync("""
            see("#roles g > text:first-of-type");
            see("#matrix tbody th code");
            type("MAX books"); see("#matrix tbody th code"); see("#matrix td button");
            click("#matrix td button"); see("#why li");
            type("zoë"); see("#domains summary code");
            type("peek"); see("#matrix td button.never"); see("#policies tbody th code"); see("#findings li .chip");
            type("ida lock"); see("#matrix td button");
            type("nothing-like-it"); see("#status");
            type(""); see("#matrix tbody th code");
            """);
        Assert.Equal(
            [
                "/branch|/branch/early|/branch/late|/branch/shift",
                "/members|/members/children|/staff",
                "/members", "◐ borrow|◐ browse|◐ borrow|◐ browse",
                "auth+ /borrow when days > 0; with filters|auth- /rare for some of these subjects; for some of these targets",
                "/members|/members/children",
                "✕ borrow|✕ stamp|✕ browse|✕ peek", "/peek", "certain",
                "◐ lock",
                "Found 0 findings, 0 rows of rights, 0 roles, 0 domains, 0 policies.",
                "/members|/members/children|/staff",
            ],
            seen);
    }

    [Fact]
    public async Task A_thousand_policies_are_paged_and_all_are_searched()
    {
        _workspace.Write("library.pdr", string.Concat(Enumerable.Range(1000, 1000).Select(i => $"inst auth+ p{i} {{ subject /team{i}; target /shelf{i}; action read; }}\n")));
        var seen = await UseAsync("""
            seen.push(String(document.querySelectorAll("*").length < 2000));
            click("#policies [aria-label='Next policies']"); see("#policies .pager span"); see("#policies tbody tr:first-child th code");
            type("team1987"); see("#policies tbody th code"); see("#matrix th code"); see("#matrix td");
            """);
        Assert.Equal(["true", "Policies 26–50 of 1,000", "/p1025", "/p1987", "/shelf1987|/team1987", "✓ read"], seen);
    }

    [Fact]
    public async Task Names_stay_text_and_only_the_pages_own_script_runs()
    {
        const string Markup = "</script><img src=x><!--{{script}}";
        _workspace.Write("library.pdr", $"inst role /\"{Markup}\" {{ inst auth+ p {{ target t = /books; action read; when t.a = \"{Markup}\"; }} }} inst auth- d {{ subject /; target /; action *; }}");
        _workspace.Write("domains.json", $$"""{ "objects": { "Book:{{Markup}}": { "in": ["/books"] } } }""");
        var file = await WriteAsync();
        File.AppendAllText(file, "<script>document.body.id = 'foreign' + 'Ran';</script>");
        var page = await Chromium.LoadAsync(_workspace, file, "#q=img");
        Assert.Contains("Book:&lt;/script&gt;&lt;img src=x&gt;", page, StringComparison.Ordinal);
        Assert.Contains("Found 1 finding, 1 row of rights, 1 role, 2 domains, 1 policy.", page, StringComparison.Ordinal);
        Assert.DoesNotContain("<img", page, StringComparison.Ordinal);
        Assert.DoesNotContain("foreignRan", page, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_page_is_the_same_each_time_and_names_no_folder()
    {
        var first = File.ReadAllText(await WriteAsync());
        Assert.Equal(first, File.ReadAllText(await WriteAsync()));
        Assert.Contains("default-src 'none'", first, StringComparison.Ordinal);
        Assert.DoesNotContain(Path.GetFileName(_workspace.Folder), first, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("~/library.pdr", "would overwrite")]
    [InlineData("~/domains.json", "would overwrite")]
    [InlineData("~/.", "is a folder")]
    [InlineData("~/none/report.html", "does not exist")]
    public async Task A_bad_destination_is_refused(string output, string message)
    {
        var printed = await _workspace.RunAsync($"report ~/library.pdr --domains ~/domains.json -o {output}");
        Assert.Equal(2, printed.Code);
        Assert.Contains(message, printed.Error, StringComparison.Ordinal);
        Assert.Equal(Library.Policies + Library.Domains, File.ReadAllText(_workspace.PathOf("library.pdr")) + File.ReadAllText(_workspace.PathOf("domains.json")));
    }

    private async Task<string> WriteAsync()
    {
        var printed = await _workspace.RunAsync("report ~/library.pdr --domains ~/domains.json -o ~/report.html");
        Assert.True(printed.Code == 0, printed.Error);
        return _workspace.PathOf("report.html");
    }

    /// <summary>Acts as a reader would, from a script that a copy of the page is told to allow, and returns what it saw.</summary>
    private async Task<string[]> UseAsync(string steps)
    {
        var script = $"{{ {Helpers} {steps} document.title = JSON.stringify(seen); }}".ReplaceLineEndings("\n");
        var hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        var copy = File.ReadAllText(await WriteAsync()).Replace("script-src ", $"script-src 'sha256-{hash}' ", StringComparison.Ordinal) + $"<script>{script}</script>";
        var page = await Chromium.LoadAsync(_workspace, _workspace.Write("used.html", copy));
        return JsonSerializer.Deserialize<string[]>(WebUtility.HtmlDecode(page.Split("<title>")[1].Split("</title>")[0]));
    }
}
