using System.Text;
using System.Xml;
using System.Xml.Linq;
using System.Xml.Schema;
using Ponder.Cli.Export.Xml;
using Ponder.Cli.Formatting;
using Ponder.Syntax;
using Ponder.Tests.Syntax;

namespace Ponder.Cli.Tests.Export;

public sealed class XmlTests
{
    private const string Decide = "--subject User:ann --action read --target Doc:1";

    public static TheoryData<string> Grammar =>
    [
        .. Mutations.Samples,
        """set s = (<A> a) + <B> (b - (c ^ d)) + (<C> e)->select(x | x in <D> /f + g) + Set{1} + {/a/"b/c"/"\"d", "<&\\"};""",
        "int n = a - (b - c) - (d + e) * (f / (g * h)) + --i.j + (-k).l + (/m).n + /o->size() + (if a then b else c endif).p;",
        "constraint c = (a implies b) implies (c implies d) and (e or f xor (g or h)) = not (i = j);",
        """event e = (a within d) -> (b | c && (d | e)) -> (2 * (f + "1m") + (x + y)) unless (g unless h()) within "1h";""",
        "inst auth+ p { action on() { in x = (a in b) = c; result.a.b = 1; result.c->each(r | r.d.e = 2); result = 3 }, * }",
        "inst oblig o { do (a -> b) -> c || (d || e) }",
        """inst auth+ p = T((a -> b) + "1m", a -> b, a->b(), {a, b}, {a}, *, a { in x = 1 }, a - b, "x", a | b, Set{1});""",
        "type meta M(x) raises r extends N(1) { }",
    ];

    [Theory]
    [MemberData(nameof(Grammar))]
    public void Every_form_comes_back_as_the_same_tree(string text)
    {
        var file = Parse(text);
        var xml = XmlExport.ToXml([file]);
        Assert.True(TreeComparison.Same(Members(file), XmlPolicies.Read(new SourceText("p.xml", xml)).Members), xml);
        Assert.True(TreeComparison.Same(Members(file), Parse(XmlExport.ToPonder([file])).Members));
    }

    [Fact]
    public void The_deepest_policy_comes_back()
    {
        var file = Parse($"{string.Concat(Enumerable.Repeat("inst group g { ", 95))}int n = a{string.Concat(Enumerable.Repeat(".b", 499))}; {new string('}', 95)}");
        var xml = XmlExport.ToXml([file]);
        Assert.Equal(xml, XmlExport.ToXml([XmlPolicies.Read(new SourceText("p.xml", xml))]));
    }

    [Fact]
    public Task Damaged_policies_that_parse_come_back_or_are_refused() => Fuzzing.RunAsync(
        4000,
        seed => Mutations.Damage(Mutations.Samples[seed % Mutations.Samples.Length], new(seed)),
        text =>
        {
            var diagnostics = new DiagnosticBag();
            var file = Parser.Parse(new("p.pdr", text), diagnostics);
            if (!diagnostics.HasErrors && text.All(XmlConvert.IsXmlChar))
            {
                var xml = XmlExport.ToXml([file]);
                Assert.Equal(xml, XmlExport.ToXml([XmlPolicies.Read(new SourceText("p.xml", xml))]));
            }
        },
        text => text);

    [Fact]
    public Task Damaged_XML_is_read_or_gets_a_diagnostic()
    {
        var documents = Array.ConvertAll(Mutations.Samples, sample => XmlExport.ToXml([Parse(sample)]));
        return Fuzzing.RunAsync(
            3000,
            seed => seed % 3 == 0 ? Mutations.Damage(documents[seed % documents.Length], new(seed)) : Rearrange(documents[seed % documents.Length], new(seed)),
            xml => Assert.True(Record.Exception(() => XmlExport.ToPonder([XmlPolicies.Read(new SourceText("p.xml", xml))])) is var error && error is null or PolicyException, $"{error}"),
            xml => xml);
    }

    [Theory]
    [InlineData("Bank", "bank")]
    [InlineData("Clinic", "clinic")]
    public async Task A_sample_fits_the_schema_and_passes_its_scenario_as_XML_and_as_text_again(string folder, string name)
    {
        using var workspace = new Workspace();
        foreach (var file in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Samples", folder)))
        {
            File.Copy(file, workspace.PathOf(Path.GetFileName(file)));
        }

        (await workspace.RunAsync($"export ~/{name}.pdr --format xml -o ~/p.xml")).Succeeded();
        (await workspace.RunAsync("export ~/p.xml --format pdr -o ~/again.pdr")).Succeeded();
        var schemas = new XmlSchemaSet();
        schemas.Add(null, XmlReader.Create(new StringReader((await workspace.RunAsync("export --format xsd")).Out)));
        XDocument.Load(workspace.PathOf("p.xml")).Validate(schemas, (_, problem) => Assert.Fail(problem.Message));
        var original = (await workspace.RunAsync($"simulate ~/{name}.test.json")).Succeeded();
        foreach (var policies in (string[])["p.xml", "again.pdr"])
        {
            workspace.Write("again.json", File.ReadAllText(workspace.PathOf($"{name}.test.json")).Replace($"{name}.pdr", policies, StringComparison.Ordinal));
            Assert.Equal(original.Out, (await workspace.RunAsync("simulate ~/again.json")).Out);
            Assert.Contains(policies, File.ReadAllText(workspace.PathOf("again.json")), StringComparison.Ordinal);
            (await workspace.RunAsync("test ~/again.json")).Succeeded();
        }
    }

    [Theory]
    [InlineData("check {0}")]
    [InlineData("analyze {0} --domains ~/domains.json")]
    [InlineData("decide {0} --domains ~/domains.json " + Decide)]
    [InlineData("who {0} --domains ~/domains.json --target Book:novel")]
    [InlineData("what {0} --domains ~/domains.json --subject User:ida")]
    [InlineData("diff ~/library.pdr {0} --domains ~/domains.json")]
    [InlineData("report {0} --domains ~/domains.json -o ~/report.html")]
    public async Task Every_command_takes_XML(string command)
    {
        using var workspace = Library.Open();
        (await workspace.RunAsync("export ~/library.pdr --format xml -o ~/library.xml")).Succeeded();
        var text = await workspace.RunAsync(command.Replace("{0}", "~/library.pdr", StringComparison.Ordinal));
        var xml = await workspace.RunAsync(command.Replace("{0}", "~/library.xml", StringComparison.Ordinal));
        Assert.Equal((text.Code, text.Lines.Length, text.Error), (xml.Code, xml.Lines.Length, xml.Error));
        Assert.NotEmpty(xml.Lines);
    }

    [Fact]
    public async Task Imported_files_go_into_the_one_document()
    {
        using var workspace = new Workspace();
        workspace.Write("base/b.pdr", "type auth+ Reader(action a) { subject /; target /; action a; }");
        workspace.Write("p.pdr", """inst group g { import "base/b.pdr"; inst auth+ p = Reader({read, list}); }""");
        (await workspace.RunAsync("export ~/p.pdr --format xml -o ~/p.xml")).Succeeded();
        Assert.Equal(["read", "list"], XDocument.Load(workspace.PathOf("p.xml")).Descendants("instanceOf").Descendants("action").Select(action => action.Attribute("name").Value));
        Assert.Equal("permit", (await workspace.RunAsync($"decide ~/p.xml {Decide}")).Lines[0]);
    }

    [Fact]
    public async Task Format_lays_out_XML_and_keeps_its_comments()
    {
        using var workspace = new Workspace();
        workspace.Write("p.xml", "<policies version='1'><!-- why --><import group='g'/></policies>");
        Assert.Equal(1, (await workspace.RunAsync("format ~/p.xml --check")).Code);
        (await workspace.RunAsync("format ~/p.xml")).Succeeded();
        Assert.EndsWith("<policies version=\"1\">\n  <!-- why -->\n  <import group=\"g\" />\n</policies>\n", File.ReadAllText(workspace.PathOf("p.xml")), StringComparison.Ordinal);
        (await workspace.RunAsync("format ~/p.xml --check")).Succeeded();
    }

    [Theory]
    [InlineData("""<equal><text value="a&quot; = &quot;a&quot; or &quot;b\"/><text value="c"/></equal>""", "deny")]
    [InlineData("""<in><ref name="subject"/><scope><domain path="/a + /b&quot; + /&quot;c"/></scope></in>""", "deny")]
    [InlineData("""<and><or><true/><true/></or><false/></and>""", "deny")]
    [InlineData("""<or><or><false/><false/></or><true/></or>""", "permit")]
    public async Task Text_stays_text_and_nesting_groups(string condition, string decision)
    {
        using var workspace = new Workspace();
        workspace.Write("p.xml", Policy(condition));
        Assert.Equal(decision, (await workspace.RunAsync($"decide ~/p.xml {Decide}")).Lines[0]);
    }

    [Theory]
    [InlineData("""<ref name="x or true"/>""", "'name' attribute is invalid")]
    [InlineData("""<ref name="x&#x2013;y"/>""", "is not a name")]
    [InlineData("""<ref name="x&#xA0;or&#xA0;true"/>""", "PDR0071")]
    [InlineData("""<ref name="true"/>""", "this <ref> would be read as <true>")]
    [InlineData("""<function name="not"><false/></function>""", "this <function> would be read as <not>")]
    [InlineData("""<number value="1 or true"/>""", "'value' attribute is invalid")]
    [InlineData("""<text value="a&#10;b"/>""", "cannot hold a line break")]
    [InlineData("""<scope><domain path="/a//b"/></scope>""", "PDR0071")]
    [InlineData("<![CDATA[true]]>", "cannot contain text")]
    [InlineData("<true/><false/>", "invalid child element 'false'")]
    [InlineData("<true unless='x'/>", "'unless' attribute is not declared")]
    [InlineData("&secret;", "undeclared entity")]
    [InlineData("<true>", "does not match")]
    [InlineData("""<ref name="nobody"/>""", "'nobody'")]
    public async Task A_fault_is_reported_at_its_line(string condition, string message)
    {
        var error = await ErrorOfAsync(Policy(condition));
        Assert.StartsWith("p.xml(5,", error, StringComparison.Ordinal);
        Assert.Contains(message, error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("\n<!DOCTYPE policies [<!ENTITY a SYSTEM 'other.txt'>]><policies version='1'>&a;</policies>", "p.xml(2,1): error PDR0071: a DOCTYPE is not allowed")]
    [InlineData("<policies xmlns='urn:other'><anything/></policies>", "the root must be <policies>")]
    [InlineData("<policies version='2'/>", "'version'")]
    [InlineData("<?xml version='1.0' encoding='klingon'?><policies version='1'/>", "cannot be read as 'klingon'")]
    [InlineData("", "Root element is missing")]
    public async Task Other_documents_are_refused(string xml, string message) => Assert.Contains(message, await ErrorOfAsync(xml), StringComparison.Ordinal);

    [Theory]
    [InlineData(100_000, "nested more than 700 deep")]
    [InlineData(690, "PDR0060")]
    public async Task Depth_is_limited(int depth, string message) => Assert.Contains(
        message, await ErrorOfAsync(Policy($"{string.Concat(Enumerable.Repeat("<not>", depth))}<true/>{string.Concat(Enumerable.Repeat("</not>", depth))}")), StringComparison.Ordinal);

    [Theory]
    [InlineData("utf-8", "utf-16")]
    [InlineData("utf-16", "utf-8")]
    [InlineData("ISO-8859-1", "latin1")]
    [InlineData("windows-1252", "latin1")]
    public async Task Encodings_are_read_as_they_are_marked(string declared, string actual)
    {
        using var workspace = new Workspace();
        var xml = $"<?xml version='1.0' encoding='{declared}'?>" + Policy("""<equal><text value="é"/><text value="&#xE9;"/></equal>""");
        File.WriteAllText(workspace.PathOf("p.xml"), xml, Encoding.GetEncoding(actual));
        Assert.Equal("permit", (await workspace.RunAsync($"decide ~/p.xml {Decide}")).Lines[0]);
    }

    [Fact]
    public void A_character_that_XML_cannot_hold_names_the_policy() => Assert.Contains(
        "'/g/p' cannot be exported",
        Assert.Throws<PolicyException>(() => XmlExport.ToXml([Parse("inst group g { inst auth+ p { when x = \"\u0001\" } }")])).Message,
        StringComparison.Ordinal);

    private static string Policy(string condition) => $"""
        <policies version="1">
          <policy kind="auth+" name="p">
            <subject><domain path="/"/></subject><target><domain path="/"/></target>
            <actions><action name="read"/></actions>
            <when>{condition}</when>
          </policy>
        </policies>
        """;

    private static async Task<string> ErrorOfAsync(string xml)
    {
        using var workspace = new Workspace();
        workspace.Write("p.xml", xml);
        var run = await workspace.RunAsync("check ~/p.xml");
        Assert.Equal(1, run.Code);
        return run.Lines[0];
    }

    private static FileSyntax Parse(string text)
    {
        var diagnostics = new DiagnosticBag();
        var file = Parser.Parse(new("p.pdr", text), diagnostics);
        Assert.Empty(diagnostics.ToList());
        return file;
    }

    private static List<MemberSyntax> Members(FileSyntax file) => [.. file.Members.Where(member => member is not ImportFileSyntax)];

    // Keeps the XML well-formed, so that the damage reaches the schema and what lies behind it.
    private static string Rearrange(string xml, Random random)
    {
        var root = XElement.Parse(xml);
        var elements = root.Descendants().ToArray();
        var (victim, other) = (elements[random.Next(elements.Length)], elements[random.Next(elements.Length)]);
        string[] values = [.. Keywords.All, "", "*", "/", "/\"", "a.b", "1", "a b", "/a/"];
        if (victim.LastAttribute is { } attribute && random.Next(2) == 0)
        {
            attribute.Value = values[random.Next(values.Length)];
        }
        else
        {
            victim.ReplaceWith(random.GetItems([null, new XElement(other), new XElement(victim)], random.Next(1, 3)));
        }

        return root.ToString();
    }
}
