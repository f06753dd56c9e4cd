using System.Text;
using Ponder.Domains;
using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Domains;

public class DomainsFileTests
{
    [Theory]
    [InlineData("", 1, "empty")]
    [InlineData("[]", 1, "expected an object")]
    [InlineData("{}\n{}", 2, "not valid JSON")]
    [InlineData("{\n'objects': {\n'U:a': {", 3, "not valid JSON")]
    [InlineData("{\n'Objects': {}}", 2, "did you mean 'objects'")]
    [InlineData("{'objects': {},\n'objects': {}}", 2, "'objects' is repeated")]
    [InlineData("{'objects': {'U:a': {},\n'U:a': {}}}", 2, "'U:a' is repeated")]
    [InlineData("{'domains': {'/a': {},\n'/a/': {}}}", 2, "'/a/' is repeated")]
    [InlineData("{'objects': {'U:a': {'in': [],\n'in': []}}}", 2, "'in' is repeated")]
    [InlineData("{'objects': {'U:a': {'attributes': {'maxAge': 1,\n'max_age': 2}}}}", 2, "'max_age' is repeated")]
    [InlineData("{'domains': {'/a': {\n'attributes': {}}}}", 2, "unknown key 'attributes'")]
    [InlineData("{'objects': {\n'ann': {}}}", 2, "Type:id")]
    [InlineData("{'objects': {'U:a': {\n'in': '/staff'}}}", 2, "array of paths")]
    [InlineData("{'objects': {'U:a': {'in': [\n'staff']}}}", 2, "starts with '/'")]
    [InlineData("{'objects': {'U:a': {'attributes': {\n'n': 1e40}}}}", 2, "range")]
    [InlineData("{'objects': {'U:a': {'attributes': {\n'n': 1e-40}}}}", 2, "range")]
    [InlineData("{'objects': {'U:a': {'attributes': {\n'boss': {'$ref': 'U:b', 'x': 1}}}}}", 2, "$ref")]
    [InlineData("{'objects': {\n'U:\\ud800': {}}}", 2, "escape")]
    [InlineData("{'domains': {'/a': {'in': ['/b']},\n'/b': {'in': ['/a/c']}}}", 2, "cycle")]
    [InlineData("{'domains': {\n'/': {'in': ['/b']}}}", 2, "cycle")]
    public void A_fault_names_its_cause_and_line(string json, int line, string words)
    {
        var fault = Assert.Single(Assert.Throws<PolicyException>(() => DomainsFile.Read("d.json", Encoding.UTF8.GetBytes(json.Replace('\'', '"')))).Diagnostics);

        Assert.Equal(("d.json", line), (fault.Location.File, fault.Location.Line));
        Assert.Contains(words, fault.Message);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16BE", false)]
    public void Comments_trailing_commas_and_any_unicode_encoding_are_fine(string name, bool withMark)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("// people\r\n{ \"objects\": { \"U:zoë\": { \"in\": [\"/a/b\",], }, }, }")];

        var directory = DomainsFile.Read("d.json", bytes);

        Assert.Equal([Ref("U:zoë")], directory.MembersOf(Ponder.Values.DomainPath.Parse("/a")));
    }

    [Theory]
    [InlineData("/staff", "")]
    [InlineData("/staf", "PDR0404")]
    [InlineData("staf", "PDR0405")]
    [InlineData("/Staff", "PDR0403")]
    [InlineData("/cases/any", "")]
    [InlineData("/cases/any/deeper", "PDR0404")]
    [InlineData("/Cases", "PDR0403")]
    public void A_policys_paths_are_compared_with_those_that_are_known(string path, string code)
    {
        IReadOnlyList<Diagnostic> diagnostics;
        try
        {
            using var engine = Of(
                $"inst auth+ p {{ subject {path}; target /; action go; }}", Objects("U:a /staff"), builder => builder.Describe<Uri>(uri => uri.Host, "/cases", uri => uri.Scheme));
            diagnostics = engine.Administrator.Warnings;
            Assert.NotEqual("PDR0403", code);
        }
        catch (PolicyException error) when (code == "PDR0403")
        {
            diagnostics = error.Diagnostics;
        }

        Assert.Equal(code, string.Concat(diagnostics.Select(diagnostic => diagnostic.Code)));
    }

    [Theory]
    [InlineData("/court/case", "/court/cases")]
    [InlineData("/court/caess/open", "/court/cases/open")]
    [InlineData("/cuort", "/court")]
    [InlineData("/court/cases/open", "")]
    [InlineData("/court/staff", "")]
    [InlineData("/staff", "")]
    public void With_nothing_stored_only_a_slip_from_a_described_domain_draws_a_warning(string path, string meant)
    {
        using var engine = new PonderBuilder()
            .AddPolicyText($"inst auth- p {{ subject /; target {path}; action go; }}")
            .Describe<Uri>(uri => uri.Host, "/court/cases", uri => uri.Scheme)
            .Build();

        Assert.Equal(
            meant.Length == 0 ? "" : $"PDR0409 no described class or service is in '{path}'; did you mean '{meant}'?",
            string.Concat(engine.Administrator.Warnings.Select(warning => $"{warning.Code} {warning.Message}")));
    }
}
