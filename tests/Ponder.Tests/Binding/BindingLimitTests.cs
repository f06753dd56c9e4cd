using System.Globalization;
using Ponder.Binding;
using Ponder.Model;

namespace Ponder.Tests.Binding;

public sealed class BindingLimitTests
{
    // Each step is written once for every n from 1 to the count, with {0} as n and {1} as n - 1.
    [Theory]
    [InlineData("PDR0160", "1000000", "type group T0 { }", "type group T{0} {{ inst group a = T{1}; group b = T{1}; }}", "70", "inst group g = T70;")]
    [InlineData("PDR0161", "100", "type group T0 { }", "type group T{0} {{ inst group a = T{1}; }}", "200", "inst group g = T200;")]
    [InlineData("PDR0161", "100", "type auth+ T0 { }", "type auth+ T{0} extends T{1} {{ }}", "200", ";")]
    [InlineData("PDR0162", "1000", "type group T0 { }", "type group T{0} {{ inst group a = T{1}; }}", "3000", "inst group g = T3000;")]
    [InlineData("PDR0162", "1000", "int n0 = 1;", "int n{0} = n{1};", "3000", ";")]
    [InlineData("PDR0162", "1000", "int n3000 = 1;", "int n{1} = n{0};", "3000", ";")]
    [InlineData("PDR0162", "1000", "set s3000 = /a;", "set s{1} = s{0} - /b;", "3000", ";")]
    [InlineData("PDR0162", "1000", "constraint c3000(x) = x;", "constraint c{1}(x) = not c{0}(x);", "3000", ";")]
    [InlineData("PDR0162", "1000", "event e3000 = a;", "event e{1} = e{0};", "3000", ";")]
    [InlineData("PDR0162", "1000", "script /s3000 { }", "script /s{1} {{ /s{0}(); }}", "3000", ";")]
    [InlineData("PDR0162", "1000", "inst group g3000 { }", "inst group g{1} {{ import g{0}; }}", "3000", ";")]
    [InlineData("PDR0162", "1000", "inst role r3000 { }", "inst role r{1} {{ }} @ r{0}", "3000", ";")]
    [InlineData("PDR0163", "100000", "constraint c0(x) = x;", "constraint c{0}(x) = c{1}(x) and c{1}(x);", "70", ";")]
    [InlineData("PDR0163", "100000", "constraint c0(x) = x;", "constraint c{0}(x) = c{1}(x and x);", "70", ";")]
    [InlineData("PDR0163", "100000", "set s0 = /a;", "set s{0} = s{1} ^ s{1};", "70", ";")]
    [InlineData("PDR0163", "100000", "set s0 = /a->select(x | x.ok);", "set s{0} = s{1} + s{1};", "70", ";")]
    [InlineData("PDR0163", "100000", "event e0 = a;", "event e{0} = e{1} | e{1};", "70", ";")]
    [InlineData("PDR0163", "100000", "script /s0 { a(); }", "script /s{0} {{ /s{1}(); /s{1}(); }}", "70", ";")]
    [InlineData("PDR0165", "1000", "type group T(p0", ", p{0}", "1000", ") { }")]
    [InlineData("PDR0166", "1000000", """string s0 = "ab";""", "string s{0} = s{1} + s{1};", "70", ";")]
    public void Passing_a_limit_gives_one_error_that_names_it(string code, string limit, string first, string step, string count, string last)
    {
        var error = Assert.Single(Loaded.From(first + Repeat(step, int.Parse(count, CultureInfo.InvariantCulture)) + last).Diagnostics);

        Assert.Equal(code, error.Code);
        Assert.Contains($"limit of {limit} ", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void An_explosion_shows_its_chain()
    {
        var text = "type group T0 { }" + Repeat("type group T{0} {{ inst group a = T{1}; group b = T{1}; }}", 25) + "inst group g = T25;";

        Assert.Contains("T25 -> T24 -> T23", Assert.Single(Loaded.From(text).Diagnostics).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_work_of_a_whole_load_is_bounded()
    {
        var text = "string s0 = \"ab\";" + Repeat("string s{0} = s{1} + s{1};", 18) + Repeat("constraint c{0} = (s18 + \"{0}\").size() > 1;", 400);

        Assert.Equal("PDR0164", Assert.Single(Loaded.From(text).Diagnostics).Code);
    }

    [Fact]
    public void A_set_of_literals_may_be_longer_than_the_limit_on_parts()
    {
        var policy = Loaded.Policy<BasicPolicy>($"inst auth+ p {{ subject /a; target /b; action c(n); when n in Set{{0{Repeat(", {0}", BindingLimits.MaxParts)}}}; }}");

        Assert.Equal(BindingLimits.MaxParts + 1, Trees.Nodes(policy.Condition!).OfType<ConstantExpr>().Single().Value.Count);
    }

    private static string Repeat(string step, int count) =>
        string.Concat(Enumerable.Range(1, count).Select(n => string.Format(CultureInfo.InvariantCulture, step + " ", n, n - 1)));
}
