using Ponder.Cli.Formatting;
using Ponder.Syntax;
using Ponder.Tests.Syntax;

namespace Ponder.Cli.Tests.Formatting;

public sealed class PolicyFormatterTests
{
    [Theory]
    [InlineData("", "")]
    [InlineData("\n\n// only a note  \n\n", "// only a note\n")]
    [InlineData("int a=-1*( b+2 ) ;;\n\n\n\nint b=- -a", "int a = -1 * (b + 2);\n\nint b = --a;\n")]
    [InlineData("int a=1;\r\n/* x\r\n y */int b=2", "int a = 1;\r\n/* x\r\n y */ int b = 2;\r\n")]
    [InlineData("string a=“x\\\\”+„y“", "string a = \"x\\\\\" + \"y\";\n")]
    [InlineData("set s=< T >/a/\"b\"/–/“c d”^{ x,/ }", "set s = <T> /a/b - /\"c d\" ^ {x, /};\n")]
    [InlineData("set s=/a -> select ( x|not(x . b) )", "set s = /a->select(x | not (x.b));\n")]
    [InlineData("constraint c ( x )=x in Set { 1,2 }and x -> size ( )<3", "constraint c(x) = x in Set{1, 2} and x->size() < 3;\n")]
    [InlineData("event e(x)=2*a (x)->b+\"1m\"within w", "event e(x) = 2 * a(x) -> b + \"1m\" within w;\n")]
    [InlineData("inst auth+p=T ({ a,b },a(x)->b(x),{c{in x=1}},*)", "inst auth+ p = T({a, b}, a(x) -> b(x), {c { in x = 1; }}, *);\n")]
    [InlineData("type role A(target<T>t){}role B{}@/b", "type role A(target <T> t) { }\n\ntype role B { } @ /b\n")]
    [InlineData("inst deleg -(a)d{grantee/x hops 2}", "inst deleg- (a) d {\n    grantee /x;\n    hops    2;\n}\n")]
    [InlineData("inst meta m raises r (z){[z]=a;(z)}", "inst meta m raises r(z) {\n    [z] = a;\n    (z);\n}\n")]
    [InlineData("script s{(a||b);if(x){}else{c}}", "script s {\n    (a || b);\n    if (x) { } else {\n        c;\n    }\n}\n")]
    public void Spacing_and_spelling_are_made_plain(string text, string expected) => AssertFormats(text, expected);

    [Fact]
    public void Comments_stay_with_their_code() => AssertFormats(
        """
        // heading

        import "a.pdr" // trailing
        // about the group
        inst group g { // after the brace

        inst auth+ p { action a, /* b, */ c
              // about the condition
          when x // first
          and y


          // last words
        } /* closed */ inst group empty { /* nothing */ } }
           // the end
        """,
        """
        // heading

        import "a.pdr"; // trailing

        // about the group
        inst group g { // after the brace
            inst auth+ p {
                action  a, /* b, */ c;
                // about the condition
                when    x // first
                        and y;

                // last words
            } /* closed */

            inst group empty { /* nothing */
            }
        }
        // the end

        """);

    [Fact]
    public void Long_lines_break_at_the_loosest_operator() => AssertFormats(
        """
        inst auth+ p {
        when subject.department = target.department and (subject.clearance >= target.level or subject.isOwner) and time.before("1800");
        action alpha, bravo, charlie, delta, echo, foxtrot, golf, hotel, india, juliett, kilo, lima, mike, november; }
        inst auth+ q { action list() if (subject.isContractor) { result->each(r | r.salary = null); result.rows->each(r | r.home.address = null); },
        pay(n) { in n = 1 } if (n > 2) { in n = 2 } when a
        or
        b }
        """,
        """
        inst auth+ p {
            when    subject.department = target.department
                    and (subject.clearance >= target.level or subject.isOwner)
                    and time.before("1800");
            action  alpha, bravo, charlie, delta, echo, foxtrot, golf, hotel, india, juliett, kilo, lima,
                    mike, november;
        }

        inst auth+ q {
            action  list() if (subject.isContractor) {
                        result->each(r | r.salary = null);
                        result.rows->each(r | r.home.address = null);
                    },
                    pay(n)
                        { in n = 1; }
                        if (n > 2) { in n = 2; };
            when    a or b;
        }

        """);

    [Fact]
    public void A_file_with_a_syntax_error_is_not_formatted()
    {
        var diagnostics = new DiagnosticBag();

        Assert.Null(PolicyFormatter.Format(new SourceText("a.pdr", "boolean b = x && y;"), diagnostics));
        Assert.Equal("PDR0021", Assert.Single(diagnostics.ToList()).Code);
    }

    [Theory]
    [InlineData("int a = 2; // note")]
    [InlineData("int a = 1;")]
    [InlineData("int a = ; // note")]
    public void A_layout_that_changes_the_meaning_or_loses_a_comment_is_refused(string layout)
    {
        var diagnostics = new DiagnosticBag();
        Assert.Null(PolicyFormatter.Confirm(new SourceText("a.pdr", "int a=1 // note"), layout, diagnostics));
        Assert.Equal("PDR0070", Assert.Single(diagnostics.ToList()).Code);
    }

    [Fact]
    public void The_longest_chain_and_a_long_list_are_formatted()
    {
        string text = Format($"boolean b = {string.Join(" and ", Enumerable.Repeat("a", Limits.MaxDepth))}; int c = Set{{{string.Join(',', Enumerable.Range(0, 50_000))}}}");

        Assert.All(text.Split('\n'), line => Assert.InRange(line.Length, 0, 100));
    }

    [Theory]
    [InlineData("int a = (1 - 2) - 3;", "int a=1-2-3", true)]
    [InlineData("int a = 1 - (2 - 3);", "int a = 1 - 2 - 3;", false)]
    [InlineData("set s = /a-b;", "set s = /a - b;", false)]
    [InlineData("string s = \"a\";", "string s = \"A\";", false)]
    [InlineData("inst auth+ p {}", "inst auth- p {}", false)]
    [InlineData("inst auth+ p { when a }", "inst auth+ p {}", false)]
    [InlineData("inst role r = T(/a);", "inst role r = T(/b);", false)]
    public void The_check_of_meaning_sees_every_difference_but_layout(string first, string second, bool same) =>
        Assert.Equal(same, TreeComparison.Same(Parse(first, new DiagnosticBag()), Parse(second, new DiagnosticBag())));

    [Fact]
    public void Any_valid_text_is_formatted_and_then_stays_as_it_is()
    {
        int valid = 0;
        for (int seed = 0; seed < 10_000; seed++)
        {
            string text = Mutations.Make(seed);
            var diagnostics = new DiagnosticBag();
            Parse(text, diagnostics);
            if (!diagnostics.HasErrors)
            {
                valid++;
                AssertStable(text);
            }
        }

        Assert.True(valid > 200, $"Only {valid} texts were valid.");
    }

    [Theory]
    [InlineData(" // note\n")]
    [InlineData("\n// note\n")]
    [InlineData("\n\n// note\n\n")]
    [InlineData(" /* note */ ")]
    [InlineData("\n/* note */ ")]
    [InlineData(" /* two\n lines */ /* more */\n\n")]
    public void A_comment_can_follow_any_token(string comment)
    {
        foreach (string sample in Mutations.Samples)
        {
            List<Token> tokens = [];
            Parser.Parse(new SourceText("a.pdr", sample), new DiagnosticBag(), tokens);
            tokens.ForEach(token => AssertStable(sample.Insert(token.End, comment)));
        }
    }

    private static IReadOnlyList<MemberSyntax> Parse(string text, DiagnosticBag diagnostics) => Parser.Parse(new SourceText("a.pdr", text), diagnostics).Members;

    private static string Format(string text)
    {
        var diagnostics = new DiagnosticBag();
        string formatted = PolicyFormatter.Format(new SourceText("a.pdr", text), diagnostics);
        Assert.True(formatted is not null, $"{string.Join('\n', diagnostics.ToList())}\n{text}");
        return formatted;
    }

    private static void AssertFormats(string text, string expected)
    {
        Assert.Equal(expected, Format(text));
        Assert.Equal(expected, Format(expected));
    }

    private static void AssertStable(string text)
    {
        string once = Format(text);
        string twice = Format(once);
        Assert.True(once == twice, $"{text}\n--- became\n{once}\n--- and then\n{twice}");
    }
}
