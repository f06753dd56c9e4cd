using Ponder.Syntax;

namespace Ponder.Tests.Syntax;

public sealed class ParserTests
{
    [Theory]
    [InlineData("a or b and c", "(a Or (b And c))")]
    [InlineData("a xor b or c implies d implies e", "((((a Xor b) Or c) Implies d) Implies e)")]
    [InlineData("a = b < c and d <> e", "((a Equal (b Less c)) And (d NotEqual e))")]
    [InlineData("a <= b >= c > d", "(((a LessOrEqual b) GreaterOrEqual c) Greater d)")]
    [InlineData("1 - 2 - 3 * 4 mod 5", "((1 Subtract 2) Subtract ((3 Multiply 4) Modulo 5))")]
    [InlineData("a/b /c / d", "(((a Divide b) Divide c) Divide d)")]
    [InlineData("a-b", "(a Subtract b)")]
    [InlineData("not a.b = -c", "((Not a.b) Equal (Negate c))")]
    [InlineData("(a or b) and not not c", "((a Or b) And (Not (Not c)))")]
    [InlineData("if a then 1.50 else null endif + 2", "((a ? 1.50 : Null) Add 2)")]
    [InlineData("Set{} = Set{true, \"x\"}", "(Set() Equal Set(True, 'x'))")]
    [InlineData("f(a, g()).b.c(1)", ".f(a, .g()).b.c(1)")]
    [InlineData("a->size + a->size()", "(a->size(|) Add a->size(|))")]
    [InlineData("a->includes(b)", "a->includes(|b)")]
    [InlineData("a->select(x, y | x = y)->notEmpty", "a->select(x, y|(x Equal y))->notEmpty(|)")]
    [InlineData("t.action = t.type and t.in and t.not", "(((t.action Equal t.type) And t.in) And t.not)")]
    [InlineData("role = group and on and type in set", "(((role Equal group) And on) And (type In set))")]
    [InlineData("subject in target.owners", "(subject In target.owners)")]
    [InlineData("\"a\\\"b\\\\c // d\"", "'a\"b\\c // d'")]
    [InlineData("“pasted” + „unten“ + \"it’s “kept”\"", "(('pasted' Add 'unten') Add 'it’s “kept”')")]
    [InlineData("a – 1 − b–>size", "((a Subtract 1) Subtract b->size(|))")]
    [InlineData("größe + 数量", "(größe Add 数量)")]
    [InlineData("79228162514264337593543950335", "79228162514264337593543950335")]
    [InlineData("0.0000000000000000000000000001", "0.0000000000000000000000000001")]
    [InlineData("x in /a/b and y", "((x In scope:path(a, b)) And y)")]
    [InlineData("x in /a + /b ^ c", "(x In scope:[[path(a) Union path(b)] Intersection c])")]
    [InlineData("x in a - b + {y}", "(x In scope:[[a Difference b] Union list(y)])")]
    [InlineData("x in a ^ b", "(x In scope:[a Intersection b])")]
    [InlineData("x in <T> a + b", "(x In scope:[<T> [a Union b]])")]
    [InlineData("x in a + <T> b - c", "(x In scope:[[a Union [<T> b]] Difference c])")]
    [InlineData("x in /a->select(y | y.b)", "(x In scope:[path(a) where y: y.b])")]
    [InlineData("/a->size > 2", "(scope:path(a)->size(|) Greater 2)")]
    public void Expressions(string text, string expected) =>
        Assert.Equal(expected, TreeText.Of(Parsed.Member<ConstantSyntax>($"boolean b = {text};").Value));

    [Theory]
    [InlineData("/", "path()")]
    [InlineData("/a/b/", "path(a, b)")]
    [InlineData("/ - /a", "[path() Difference path(a)]")]
    [InlineData("/on-call/2nd--line-/x", "[path(on-call, 2nd--line) Difference path(x)]")]
    [InlineData("/a–/b", "[path(a) Difference path(b)]")]
    [InlineData("/\"a b\"/c/“d/e”", "path(a b, c, d/e)")]
    [InlineData("/हिन्दी/𠮷田/when", "path(हिन्दी, 𠮷田, when)")]
    [InlineData("/a/* note */ + /b// note\n", "[path(a) Union path(b)]")]
    [InlineData("a + b ^ c - d", "[[[a Union b] Intersection c] Difference d]")]
    [InlineData("a - (b + c)", "[a Difference [b Union c]]")]
    [InlineData("{} + {x.id, \"y\", /z/}", "[list() Union list(x.id, 'y', scope:path(z))]")]
    [InlineData("a + /b->select(x | x.c)", "[a Union [path(b) where x: x.c]]")]
    [InlineData("<T> a + b", "[<T> [a Union b]]")]
    [InlineData("<T> a + b + <U> c", "[[[<T> a] Union b] Union [<U> c]]")]
    [InlineData("a + <U> b + c", "[[a Union [<U> b]] Union c]")]
    [InlineData("(<T> a) + b", "[[<T> a] Union b]")]
    public void Scopes(string text, string expected) =>
        Assert.Equal(expected, TreeText.Of(Parsed.Member<SetConstantSyntax>($"set s = {text};").Scope));

    [Theory]
    [InlineData("a(x, _, \"y\", -1) | b", "(a(x, _, 'y', (Negate 1)) Either b)")]
    [InlineData("a | b && c -> d -> e", "(a Either (b Both ((c Sequence d) Sequence e)))")]
    [InlineData("2 * a + \"1m\" -> n * b", "(((2 Times a) Delay '1m') Sequence (n Times b))")]
    [InlineData("2 * (a | b) + pause", "((2 Times (a Either b)) Delay pause)")]
    [InlineData("a | b within \"1h\" unless c | d", "(((a Either b) Within '1h') Unless (c Either d))")]
    [InlineData("a unless b within span", "((a Unless b) Within span)")]
    [InlineData("timer.at(\"0700\") | timer(x)", "(timer:at('0700') Either timer(x))")]
    public void Events(string text, string expected) =>
        Assert.Equal(expected, TreeText.Of(Parsed.Member<EventDeclarationSyntax>($"event e = {text};").Body));

    [Theory]
    [InlineData("subject s = <T> /a; target <U> t = b + c;", "Subject s=[<T> path(a)], Target t=[<U> [b Union c]]")]
    [InlineData("grantee <T> /a; valid time.duration(2); hops 3", "Grantee =[<T> path(a)], Valid time.duration(2), Hops 3")]
    [InlineData("when target action * target / subject a", "When target, Action *(), Target =path(), Subject =a")]
    [InlineData(";; action a, b(), c(x, /p/q);;", "Action a(), b(), c(x, /p/q)")]
    [InlineData("action on, valid(x), when(), type, target", "Action on(), valid(x), when(), type(), target()")]
    [InlineData("action a { in x = 1; out y = 2 } if (c) { result = 3 }, b", "Action a(){In::x=1, Out::y=2}, c{Result::=3}, b()")]
    [InlineData("action a { result.f = 1; result->each(r | r.g = r.h) }", "Action a(){ResultField::f=1, EachField:r:g=r.h}")]
    [InlineData("action a { in x = 1 in y = (x in z = true) result = y in z }", "Action a(){In::x=1, In::y=((x In z) Equal True), Result::=(y In z)}")]
    [InlineData("on e do a -> t.b(1) || c() -> /s/d(x) catch s.e", "On e, Do seq(.a(), par(t.b(1), .c()), run:/s/d(x)), Catch s.e()")]
    [InlineData("do (a -> b) || target.c(/x + /y)", "Do par(seq(.a(), .b()), target.c(scope:[path(x) Union path(y)]))")]
    public void Elements(string text, string expected) =>
        Assert.Equal(expected, TreeText.Of(Parsed.Member<DefinitionSyntax>($"inst auth+ p {{ {text} }}").Elements));

    [Theory]
    [InlineData("import \"a b.pdr\"; import /g/h import g", "file a b.pdr, group /g/h, group g")]
    [InlineData("int a = 1 real b = 2 string c = \"\" boolean d = false", "Int a=1, Real b=2, String c='', Boolean d=False")]
    [InlineData("constraint c(x, User y) = x; event e(x) = f(x)", "constraint c(Untyped::x, Named:User:y)=x, event e(Untyped::x)=f(x)")]
    [InlineData("inst auth- /a/b {}; refrain c {} type oblig D {} rel E() {}", "inst NegativeAuthorisation /a/b {}, inst Refrain c {}, type Obligation D {}, type Relationship E {}")]
    [InlineData("inst deleg+ (a) b {} deleg– (/c/d) e {}", "inst PositiveDelegation b of a {}, inst NegativeDelegation e of /c/d {}")]
    [InlineData("type auth+ T(subject s, target <D> t, set set, target) {}", "type PositiveAuthorisation T takes Subject::s, Target:D:t, Set::set, Untyped::target {}")]
    [InlineData("type role A(event e) extends B(e, 1 + 2) {}", "type Role A takes Event::e extends B(e, 1 + 2) {}")]
    [InlineData("inst role a = T() @ /x role b = U role c {} @ /y", "inst Role a = T() @ /x {}, inst Role b = U() {}, inst Role c @ /y {}")]
    [InlineData("inst mstruct m { int a = 1; inst group g { import h } }", "inst ManagementStructure m {Int a=1, inst Group g {group h}}")]
    [InlineData("inst meta m raises r(z) { [z] = a; [y] = b; z->notEmpty }", "inst Meta m {Raises r(z), Body z=a, y=b: z->notEmpty(|)}")]
    [InlineData("type meta M(int n) extends N(n) raises r {}", "type Meta M takes Int::n extends N(n) {Raises r()}")]
    [InlineData("script /s/a(x) { b(); if (x) { c() } else if (y) {} else { d; } }", "script /s/a(Untyped::x) seq(.b(), if(x, seq(.c()), if(y, seq(), seq(.d()))))")]
    [InlineData("/* a */ int/**/a = 1 // b\n;", "Int a=1")]
    public void Members(string text, string expected) =>
        Assert.Equal(expected, TreeText.Of(Parsed.Members(text)));

    [Theory]
    [InlineData("a", "expression scope event actions")]
    [InlineData("\"x\"", "expression")]
    [InlineData("/a + b", "expression scope")]
    [InlineData("{read, write}", "expression scope actions")]
    [InlineData("{pay(n) { in n = 1; }, view}", "actions")]
    [InlineData("*", "actions")]
    [InlineData("a(x) && b(x)", "event")]
    [InlineData("2 * a(x) within \"1m\"", "event")]
    [InlineData("a->select(x | x.b)", "expression scope")]
    public void A_type_argument_offers_each_reading_that_it_has(string text, string expected)
    {
        ArgumentSyntax argument = Parsed.Member<DefinitionSyntax>($"inst auth+ p = T(1, {text}, 2);").InstanceOf.Arguments[1];
        (string Name, object Tree)[] readings =
            [("expression", argument.AsExpression()), ("scope", argument.AsScope()), ("event", argument.AsEvent()), ("actions", argument.AsActions())];

        Assert.Equal(text, argument.Span.Text);
        Assert.Equal(expected, string.Join(' ', readings.Where(reading => reading.Tree is not null).Select(reading => reading.Name)));
    }

    [Fact]
    public void Spans_cover_the_parentheses_of_operands_and_leave_out_the_semicolon()
    {
        ElementSyntax element = Parsed.Member<DefinitionSyntax>("inst auth+ p {\r\n  when (a or b) and (c) ; }").Elements[0];
        var condition = (BinaryExpressionSyntax)((ExpressionElementSyntax)element).Expression;

        Assert.Equal("when (a or b) and (c)", element.Span.Text);
        Assert.Equal("(a or b) and (c)", condition.Span.Text);
        Assert.Equal("a or b", condition.Left.Span.Text);
        Assert.Equal("test.pdr(2,17)", condition.OperatorSpan.Location.ToString());
    }

    [Theory]
    [InlineData("\r")]
    [InlineData("\r\n")]
    [InlineData("\u2028")]
    public void Any_line_end_ends_a_comment(string lineEnd) =>
        Assert.Equal("Int a=1", TreeText.Of(Parsed.Members($"// note{lineEnd}int\u00A0a\u202F=\t1;")));
}
