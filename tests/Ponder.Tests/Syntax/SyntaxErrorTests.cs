namespace Ponder.Tests.Syntax;

public sealed class SyntaxErrorTests
{
    [Theory]
    [InlineData("when a «#» b;", "PDR0010")]
    [InlineData("when a = «\"open;»\naction x;", "PDR0011")]
    [InlineData("target /a/«\"open;»\naction x;", "PDR0011")]
    [InlineData("when a = «\"c:\\temp\"»;", "PDR0012")]
    [InlineData("when a = «'x'»;", "PDR0013")]
    [InlineData("on e within «10m»;", "PDR0015")]
    [InlineData("when time.after(«16:00»);", "PDR0015")]
    [InlineData("when a < «79228162514264337593543950336»;", "PDR0016")]
    [InlineData("when a < «0.00000000000000000000000000001»;", "PDR0016")]
    [InlineData("target «/a//b»; action x;", "PDR0017")]
    [InlineData("target «/a/\"\"»;", "PDR0017")]
    [InlineData("target «/a/*»; when x; /* note */", "PDR0018")]
    [InlineData("target «/a/*»\nwhen x; /* note */", "PDR0018")]
    [InlineData("target «/a*»;", "PDR0018")]
    [InlineData("target «/hosts/example.org»;", "PDR0019")]
    [InlineData("target «/on–call»;", "PDR0019")]
    [InlineData("«Subject» /a;", "PDR0020")]
    [InlineData("action x «WHEN» a;", "PDR0020")]
    [InlineData("when a «AND» b;", "PDR0020")]
    [InlineData("when «NOT» a;", "PDR0020")]
    [InlineData("when a in «set»{1};", "PDR0020")]
    [InlineData("when if a «THEN» b else c endif;", "PDR0020")]
    [InlineData("action x { «Result» = 1; };", "PDR0020")]
    [InlineData("when a «==» b;", "PDR0021")]
    [InlineData("when «!»a;", "PDR0021")]
    [InlineData("on a «||» b;", "PDR0021")]
    [InlineData("when (a or b«;» action x;", "PDR0030")]
    [InlineData("when a in Set{1, 2«;» action x;", "PDR0030")]
    [InlineData("when if a then b else c «action» x;", "PDR0030")]
    [InlineData("target /a->«reject»(x | x.b);", "PDR0030")]
    [InlineData("target <T «/a»;", "PDR0030")]
    [InlineData("when a.«;»", "PDR0031")]
    [InlineData("action x(«1»);", "PDR0031")]
    [InlineData("action x «y»; when a;", "PDR0032")]
    [InlineData("subject /a«,» /b;", "PDR0032")]
    [InlineData("action x { in a = 1; «when» b;", "PDR0033")]
    [InlineData("«subjct» /a; target /b;", "PDR0037")]
    [InlineData("«int» limit = 3; target /b;", "PDR0037")]
    [InlineData("when a; «when» b;", "PDR0038")]
    [InlineData("when a and «;»", "PDR0039")]
    [InlineData("when a and «or» b;", "PDR0039")]
    [InlineData("when a and\n«action» x;", "PDR0039")]
    [InlineData("when a in Set{1, «,» 2} and\ntarget.b;", "PDR0039")]
    [InlineData("action x { in a = «;» in b = 2; }, y;", "PDR0039")]
    [InlineData("subject «\"ann\"»;", "PDR0040")]
    [InlineData("subject /a + «target» /b;", "PDR0040")]
    [InlineData("when x in /a + «1»;", "PDR0040")]
    [InlineData("action «;»", "PDR0041")]
    [InlineData("action x, «when» (a);", "PDR0041")]
    [InlineData("action x, «when»(a);", "PDR0041")]
    [InlineData("on a -> «;»", "PDR0042")]
    [InlineData("do a() -> «when» (b);", "PDR0043")]
    [InlineData("action x { «a» = 1; };", "PDR0044")]
    [InlineData("action x { result.a«(»b) = 1; };", "PDR0044")]
    [InlineData("action x { result->each(r | «q».a = 1); };", "PDR0044")]
    public void One_mistake_in_a_policy_gives_one_error(string marked, string code) =>
        AssertErrors($"inst group g {{\n  inst auth+ p {{ {marked} }}\n  inst auth+ q {{ action y; }}\n}}", code);

    [Theory]
    [InlineData("int a = 1; inst group g { «/* open }»", "PDR0014")]
    [InlineData("«TYPE» role R {}", "PDR0020")]
    [InlineData("inst «Auth»+ p {}", "PDR0020")]
    [InlineData("type role A «Extends» B {}", "PDR0020")]
    [InlineData("inst «auth» p { action x; } int a = 1;", "PDR0030")]
    [InlineData("inst auth+ p «subject» /a; action x; } int a = 1;", "PDR0030")]
    [InlineData("inst auth+ read«-»all { action x; }", "PDR0030")]
    [InlineData("inst auth+ p = T({a, b}, 2«;» int a = 1;", "PDR0030")]
    [InlineData("type role R(int a «b»,\nint c) { inst auth+ p {} }", "PDR0030")]
    [InlineData("int a «1»; int b = 2;", "PDR0030")]
    [InlineData("inst auth+ «{» action x; }", "PDR0031")]
    [InlineData("import «;»", "PDR0031")]
    [InlineData("inst auth+ p { action x;\n«inst» auth+ q { action y; }", "PDR0033")]
    [InlineData("inst group g { inst auth+ p { action x;«»\n", "PDR0033")]
    [InlineData("inst auth+ p {} «}» inst auth+ q {}", "PDR0034")]
    [InlineData("«some» words; and more. inst auth+ q {}", "PDR0034")]
    [InlineData("«isnt» auth+ p {} auth+ q {}", "PDR0034")]
    [InlineData("inst role r { «subject» /a; inst auth+ q {} }", "PDR0034")]
    [InlineData("inst «permit» p { action x; } inst auth+ q {}", "PDR0035")]
    [InlineData("«auth+» p {} auth- q {}", "PDR0036")]
    [InlineData("inst auth+ p = T(a +«)»;", "PDR0039")]
    [InlineData("inst meta m raises r(z) { [z] = «;» z->notEmpty; }", "PDR0039")]
    [InlineData("script s() { if (a = «)» { b(); } else { c(); } } int a = 1;", "PDR0039")]
    [InlineData("inst auth+ p = T(a(x) within \"1m\" unless «)»;", "PDR0042")]
    [InlineData("script s { if (a) { b; }; «else» if (c) { d; } }", "PDR0043")]
    [InlineData("inst auth+ p«(»int a) { action x; }", "PDR0045")]
    [InlineData("inst role r «extends» R() {}", "PDR0045")]
    [InlineData("type role R «=» S();", "PDR0046")]
    [InlineData("inst group g {} «@» /a", "PDR0047")]
    [InlineData("inst meta m raises r(z) { a; «b»; }", "PDR0048")]
    [InlineData("inst meta m raises r(z) { «[z] = a»; }", "PDR0048")]
    [InlineData("inst auth+ «/» {}", "PDR0049")]
    public void One_mistake_in_a_file_gives_one_error(string marked, string code) =>
        AssertErrors(marked, code);

    [Theory]
    [InlineData("inst auth+ p { subject «;» target «1»; when a «&&» b «!=» c; }", "PDR0040 PDR0040 PDR0021 PDR0021")]
    [InlineData("inst auth+ p «q» { action «;» } int a = «;» set b = «2»;", "PDR0030 PDR0041 PDR0039 PDR0040")]
    [InlineData("inst auth+ p { action x { in «=» 1; out y «2»; } }", "PDR0031 PDR0044")]
    [InlineData("script s { a(«;» b -> «;» }", "PDR0039 PDR0043")]
    public void Every_mistake_is_reported(string marked, string codes) =>
        AssertErrors(marked, codes);

    [Theory]
    [InlineData("boolean b = x && y;", "Ponder writes '&&' as 'and' here")]
    [InlineData("boolean b = x || y;", "Ponder writes '||' as 'or' here")]
    [InlineData("boolean b = x != y;", "Ponder writes '!=' as '<>' here")]
    [InlineData("int b = x % y;", "Ponder writes '%' as 'mod' here")]
    [InlineData("event e = x and y;", "Ponder writes 'and' as '&&' here")]
    [InlineData("Import \"a.pdr\";", "'Import' must be written 'import'")]
    [InlineData("int a = 1 ；", "unexpected character '；' (U+FF1B)")]
    [InlineData("int a =", "expected a value but found the end of the file")]
    [InlineData("inst deleg (a) b {}", "expected 'deleg+' or 'deleg-' but found 'deleg'")]
    [InlineData("set a = /b /c/d;", "expected ';' but found '/c/d'")]
    public void Messages_quote_the_text(string text, string message) =>
        Assert.Equal(message, Assert.Single(Parsed.From(text).Diagnostics).Message);

    [Theory]
    [InlineData("int a = ; int b = 2;", "error a, Int b=2")]
    [InlineData("type role R(int) extends { } int b = 2;", "error R, Int b=2")]
    [InlineData("inst auth+ p { when a and; action x }", "inst PositiveAuthorisation p {Action x()}!")]
    [InlineData("inst auth+ p { when a; when b }", "inst PositiveAuthorisation p {When a}!")]
    [InlineData("inst auth+ p { action x { in a = ; } }", "inst PositiveAuthorisation p {Action x(){}}!")]
    [InlineData("inst auth+ p { when a && b }", "inst PositiveAuthorisation p {When (a And b)}")]
    [InlineData("inst group g { int a = ; int b = 2 }", "inst Group g {error a, Int b=2}")]
    [InlineData("script s { a(; }", "error s")]
    public void What_is_broken_is_marked_and_the_rest_is_kept(string text, string expected) =>
        Assert.Equal(expected, TreeText.Of(Parsed.From(text).File.Members));

    [Fact]
    public void A_misspelt_keyword_gets_a_suggestion() =>
        Assert.StartsWith("Did you mean 'target'?", Assert.Single(Parsed.From("inst auth+ p { traget /a; }").Diagnostics).Hint);

    private static void AssertErrors(string marked, string codes)
    {
        Parsed parsed = Parsed.From(marked.Replace("«", "").Replace("»", ""));

        Assert.Equal(marked, parsed.Marked());
        Assert.Equal(codes, string.Join(' ', parsed.Diagnostics.Select(diagnostic => diagnostic.Code)));
    }
}
