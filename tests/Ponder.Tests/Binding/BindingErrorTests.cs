namespace Ponder.Tests.Binding;

public sealed class BindingErrorTests
{
    private const string Rule = "inst auth+ rule { subject /crew; target /boats; action sail(knots), moor; } ";

    [Theory]
    [InlineData("PDR0180", "«tide» > 2 and «wind» < 3")]
    [InlineData("PDR0180", "t.masts->exists(m | m.up) and «m».up")]
    [InlineData("PDR0180", "ignores(«tide»)")]
    [InlineData("PDR0181", "«result».ok")]
    [InlineData("PDR0181", "«grantee».ok")]
    [InlineData("PDR0181", "«self».policies->isEmpty")]
    [InlineData("PDR0181", "«time.duration(2)»")]
    [InlineData("PDR0182", "«context» = 1")]
    [InlineData("PDR0185", "«calm»(knots)")]
    [InlineData("PDR0186", "t.masts->«any»(m | m.up)")]
    [InlineData("PDR0186", "t.name.«trim»() = \"\"")]
    [InlineData("PDR0186", "time.«hour»() = 3")]
    [InlineData("PDR0187", "t.masts.«isEmpty»()")]
    [InlineData("PDR0187", """t.name->«startsWith»("a")""")]
    [InlineData("PDR0188", "t.masts->«exists»(true)")]
    [InlineData("PDR0188", "t.masts->«includes»(m | m.up)")]
    [InlineData("PDR0188", "t.masts->«exists»(a, b, c | true)")]
    [InlineData("PDR0189", "s.id.«length» = 3")]
    [InlineData("PDR0191", """«linq»("true")""")]
    [InlineData("PDR0125", "time.«after»()")]
    [InlineData("PDR0125", "t.name.«substring»(1) = \"a\"")]
    [InlineData("PDR0125", "t.masts->«size»(1) = 1")]
    [InlineData("PDR0125", "«ignores»")]
    [InlineData("PDR0200", "«knots * 2»")]
    [InlineData("PDR0200", "«null»")]
    [InlineData("PDR0200", """t.masts->forAll(m | «"up"»)""")]
    [InlineData("PDR0200", "if «s» then true else false endif")]
    [InlineData("PDR0201", "not «3»")]
    [InlineData("PDR0201", "t.name.startsWith(«3»)")]
    [InlineData("PDR0201", "knots in «3»")]
    [InlineData("PDR0201", """«Set{"a"}»->sum > 1""")]
    [InlineData("PDR0201", """«"a"».oclIsKindOf(Boat)""")]
    [InlineData("PDR0201", """t.oclIsKindOf(«"Boat"»)""")]
    [InlineData("PDR0201", "time.after(«1600»)")]
    [InlineData("PDR0201", """positive(«"a"»)""")]
    [InlineData("PDR0202", "s.id «=» 42")]
    [InlineData("PDR0202", "s «=» \"ann\"")]
    [InlineData("PDR0202", "s «<» t")]
    [InlineData("PDR0202", "knots «<» null")]
    [InlineData("PDR0202", "true «and» 1")]
    [InlineData("PDR0202", "\"a\" «+» 1 = knots")]
    [InlineData("PDR0202", "time.now() «<» \"2030-01-01\"")]
    [InlineData("PDR0202", "time.now() «<» time.date()")]
    [InlineData("PDR0203", "«s.id» in /crew")]
    [InlineData("PDR0203", """«s» in Set{"ann"}""")]
    [InlineData("PDR0206", """time.dayOfWeek() = «"Monday"»""")]
    [InlineData("PDR0206", """time.dayOfWeek() in «Set{"sunday", "sat"}»""")]
    [InlineData("PDR0207", """time.before(«"24:00"»)""")]
    [InlineData("PDR0208", """time.now() - «"1w"» < t.built""")]
    [InlineData("PDR0208", """t.built - «"soon"» < time.now()""")]
    [InlineData("PDR0209", """time.date() < date(«"2031-02-30"»)""")]
    [InlineData("PDR0209", """time.now() < instant(«"2031-02-03T10:00:00"»)""")]
    [InlineData("PDR0210", """time.date() + «"36h"» < t.due""")]
    [InlineData("PDR0220", "s in «{true}»")]
    [InlineData("PDR0230", """s in «{"ann"}»""")]
    public void A_mistake_in_a_condition_is_reported_once(string code, string condition) =>
        Loaded.AssertMarked(code, $$"""
            constraint ignores(x) = true;
            constraint positive(int n) = n > 0;
            inst auth+ p { subject s = /crew; target t = /boats; action sail(knots); when {{condition}}; }
            """);

    [Theory]
    [InlineData("PDR0103", """import «"other.pdr"»; int n = fromOther;""")]
    [InlineData("PDR0104", "inst group a { import /b; } inst group b { import «/a»; }")]
    [InlineData("PDR0105", "inst group g { import «/nowhere»; int n = fromThere; inst group r = FromThere(); }")]
    [InlineData("PDR0106", "inst group a { int n = 1; } inst group b { int n = 2; } inst group c { import a; import b; int m = «n»; }")]
    [InlineData("PDR0120", "int n = 1; set «n» = /a;")]
    [InlineData("PDR0120", "inst group «rule» { }")]
    [InlineData("PDR0120", "event low_tide = a; event «LowTide» = b;")]
    [InlineData("PDR0120", "type group T(int n, set «N») { }")]
    [InlineData("PDR0120", "type group T(int n) { int «n» = 1; }")]
    [InlineData("PDR0120", "inst auth+ p { subject x = /a; target «x» = /b; action c; }")]
    [InlineData("PDR0120", "inst auth+ p { subject x = /a; target /b; action c(«x»); }")]
    [InlineData("PDR0120", "inst auth+ p { subject /a; target /b; action c(x, «X»); }")]
    [InlineData("PDR0121", "type group T { inst group «/fixed» { } } inst group a = T; group b = T;")]
    [InlineData("PDR0121", "script /s/run { } inst group s { inst group «run» { } }")]
    [InlineData("PDR0122", "set a = b + /x; set b = «a»;")]
    [InlineData("PDR0122", "constraint c(x) = x > n; int n = if «c»(2) then 1 else 2 endif;")]
    [InlineData("PDR0122", "type group A { inst group b = B; } type group B { inst group a = «A»; } inst group g = A;")]
    [InlineData("PDR0122", "type group A extends B { } type group B extends «A» { }")]
    [InlineData("PDR0122", "script /a { /b(); } script /b { «/a»(); }")]
    [InlineData("PDR0122", "inst auth+ p { subject «subject»; target /b; action c; }")]
    [InlineData("PDR0122", "inst role a { } @ b inst role b { } @ «a»")]
    [InlineData("PDR0123", "type role T extends «Gone» { int n = inherited; } inst role r = T;")]
    [InlineData("PDR0124", "type auth+ T { } inst auth- p = «T»;")]
    [InlineData("PDR0125", "type group T(int n) { } type group U extends «T()» { }")]
    [InlineData("PDR0125", "script /s(x) { } script /t { «/s»(); }")]
    [InlineData("PDR0126", "type group T(set s) { } inst group g = T(«3»);")]
    [InlineData("PDR0126", """type group T(action a, event e) { } inst group g = T(«/x», «"y"»);""")]
    [InlineData("PDR0126", "type role R { } type rel T(R r) { } inst role plain { } inst rel a = T(«plain»); rel b = T(«/crew»);")]
    [InlineData("PDR0126", "type role R { } type role S { } type rel T(R r) { } type rel U(S s) extends T(«s») { }")]
    [InlineData("PDR0127", "inst group g { inst role «r» { } }")]
    [InlineData("PDR0127", "inst rel g { inst mstruct «m» { } }")]
    [InlineData("PDR0128", "type auth+ T(subject s) { target /b; action c; } inst role r { inst auth+ p = T(«/others»); }")]
    [InlineData("PDR0129", "set both = /a + /b; inst role r { } @ «both»")]
    [InlineData("PDR0130", "inst oblig «p» { subject /a; }")]
    [InlineData("PDR0130", "type auth+ T { action c; } inst auth+ «p» = T;")]
    [InlineData("PDR0130", "type role T { inst auth+ «p» { action c; } }")]
    [InlineData("PDR0130", "inst meta «m» { true; }")]
    [InlineData("PDR0131", "inst auth+ p { subject /a; target /b; action c; «hops 2»; }")]
    [InlineData("PDR0132", "type auth+ T(subject s) { «subject /b»; }")]
    [InlineData("PDR0133", "inst auth+ p { subject «target» = /a; target /b; action c; }")]
    [InlineData("PDR0140", "type auth+ A { when true; } type auth+ B extends A { «when false»; }")]
    [InlineData("PDR0141", "type auth+ A(target <Boat> t) { subject /a; action c; } type auth+ B(target «t») extends A(t) { } inst auth+ p = B(/b);")]
    [InlineData("PDR0142", "type role Skipper { } type rel T(Skiper «s») { } inst role r = Skipper; rel l = T(r);")]
    [InlineData("PDR0180", "type auth+ Unused(subject s) { action c; when «tide» > 1; }")]
    [InlineData("PDR0180", "constraint c = «knots» > 1;")]
    [InlineData("PDR0180", "inst auth+ p { subject /a; target /b; action c(x), d { result = «x»; }; }")]
    [InlineData("PDR0180", "inst deleg+ (rule) d { grantee /g; when «knots» < 5; }")]
    [InlineData("PDR0181", "inst deleg+ (rule) d { grantee /g; when «target».small; }")]
    [InlineData("PDR0181", "inst auth+ p { subject /a; target /b; action c(x) { in x = «result»; }; }")]
    [InlineData("PDR0181", """inst meta m raises e { «subject».bad or «time.after("0900")»; }""")]
    [InlineData("PDR0182", "type auth+ T(event e) { when «e»; }")]
    [InlineData("PDR0183", "int top_speed = 9; inst auth+ p { subject /a; target /b; action c(«topSpeed»); when topSpeed < 5; }")]
    [InlineData("PDR0183", "type auth+ A(int n) { } type auth+ B extends A(1) { action c(«n»); }")]
    [InlineData("PDR0183", "inst group k { int n = 1; } inst group g { import k; inst oblig p { on e(«n»); subject /a; do f(); } }")]
    [InlineData("PDR0183", """string host = "a"; script /s(«host») { }""")]
    [InlineData("PDR0184", "inst role mate { } inst auth+ p { subject /a; target /b; action c(mate); when subject in «mate»; }")]
    [InlineData("PDR0190", "inst meta m raises e { self.policies->exists(p | p.«actions»->isEmpty); }")]
    [InlineData("PDR0200", "inst meta m raises e { «self.policies»; }")]
    [InlineData("PDR0201", "int n = «1.5»;")]
    [InlineData("PDR0201", "type group T(constraint c) { } inst group g = T(«1 + 1»);")]
    [InlineData("PDR0204", "int n = «1 / 0»;")]
    [InlineData("PDR0204", """boolean late = «time.after("1800")»;""")]
    [InlineData("PDR0205", "inst deleg+ (rule) d { grantee /g; hops «0»; }")]
    [InlineData("PDR0206", """inst meta m raises e { self.policies->exists(p | p.kind = «"auth"»); }""")]
    [InlineData("PDR0220", "int n = 1; set s = «n»;")]
    [InlineData("PDR0221", "inst auth+ p { subject «admins»; target /b; action c(admins); }")]
    [InlineData("PDR0230", """type auth+ T(string who) { subject «who»; target /b; action c; } inst auth+ p = T("ann");""")]
    [InlineData("PDR0231", "inst auth+ p { subject /a; target /b; action mail(«subject»); }")]
    [InlineData("PDR0240", "type auth+ T(string verb) { action «verb»; }")]
    [InlineData("PDR0241", "inst deleg+ (rule) d { grantee /g; action moor «{ result = 1; }»; }")]
    [InlineData("PDR0242", "inst auth+ p { subject /a; target /b; action c(x) if (result > 1) { «in x = 1»; }; }")]
    [InlineData("PDR0245", "inst auth+ p { subject /a; target /b; action c(depth) { in «dpeth» = 1; }; }")]
    [InlineData("PDR0246", "inst auth- p { subject /a; target /b; action c(«/rul»); }")]
    [InlineData("PDR0250", "inst deleg+ «d» { grantee /g; }")]
    [InlineData("PDR0251", "inst deleg+ («/g/rule») d { grantee /g; valid knots < 3; }")]
    [InlineData("PDR0252", "inst auth- no { subject /a; target /b; action c; } inst deleg+ («no») d { grantee /g; }")]
    [InlineData("PDR0253", "inst deleg- (rule) d { grantee /g; action moor, «sink»; }")]
    [InlineData("PDR0261", "event e(«who») = knock(door);")]
    public void A_mistake_in_a_definition_is_reported_once(string code, string text) =>
        Loaded.AssertMarked(code, Rule + text);

    [Theory]
    [InlineData("PDR0125", "on «pair»(a, b); do f();")]
    [InlineData("PDR0180", "on pair(a); do f(«hidden»);")]
    [InlineData("PDR0180", "on e; do (f(«x») || g(x)) -> h(x);")]
    [InlineData("PDR0180", "on e; do f(«x», «x»);")]
    [InlineData("PDR0180", "on e; do f(x) -> g(x); when «x» > 1;")]
    [InlineData("PDR0181", "on e; do «target».f();")]
    [InlineData("PDR0181", "on e; do f(«context».ip);")]
    [InlineData("PDR0186", """on timer.«hourly»("1"); do f();""")]
    [InlineData("PDR0204", "on e(«time.now()»); do f();")]
    [InlineData("PDR0205", "on «1.5» * e; do f();")]
    [InlineData("PDR0206", """on timer.day(«"Friday"»); do f();""")]
    [InlineData("PDR0207", """on timer.at(«"9am"»); do f();""")]
    [InlineData("PDR0208", """on e + «"1.5h"»; do f();""")]
    [InlineData("PDR0260", "on e(«null»); do f();")]
    [InlineData("PDR0262", """on timer.every(«"0s"»); do f();""")]
    [InlineData("PDR0263", """on timer.cron(«"61 * * * *"»); do f();""")]
    [InlineData("PDR0263", """on timer.cron(«"* *"»); do f();""")]
    [InlineData("PDR0263", """on timer.cron(«"0 0 31 2 *"»); do f();""")]
    [InlineData("PDR0263", """on timer.cron(«"H * * * *"»); do f();""")]
    [InlineData("PDR0270", "on e(boat); do «boat».sink();")]
    [InlineData("PDR0271", "on e; do «/scripts/none»();")]
    public void A_mistake_in_an_obligation_is_reported_once(string code, string elements) =>
        Loaded.AssertMarked(code, $"event pair(a) = one(a, hidden) && two(hidden); inst oblig p {{ subject /a; {elements} }}");

    [Theory]
    [InlineData("int n = ; int m = n + 1;")]
    [InlineData("inst auth+ p { subject /a; target ; action c; } inst deleg+ (p) d { grantee /g; }")]
    [InlineData("type role T(int) extends { } inst role r = T(1);")]
    [InlineData("inst group g { constraint c( = 1; boolean b = c(1); }")]
    public void A_definition_with_a_syntax_error_draws_no_second_error(string text) =>
        Assert.StartsWith("PDR00", Assert.Single(Loaded.From(text).Diagnostics).Code, StringComparison.Ordinal);

    [Theory]
    [InlineData("int speed = 1; int n = sped;", "speed")]
    [InlineData("type role Skipper { } inst role r = Skiper;", "Skipper")]
    [InlineData("inst deleg+ (rules) d { grantee /g; }", "rule")]
    [InlineData("inst meta m raises e { self.authorizations->isEmpty; }", "authorisations")]
    public void A_slip_gets_a_suggestion(string text, string suggestion) =>
        Assert.StartsWith($"Did you mean '{suggestion}'?", Assert.Single(Loaded.From(Rule + text).Diagnostics).Hint, StringComparison.Ordinal);

    [Fact]
    public void A_mistake_in_a_type_is_reported_once_with_the_way_to_it()
    {
        var error = Assert.Single(Loaded.From("""
            type role Watch(string from) { inst auth+ p { target /deck; action stand; when time.after(from); } }
            type role Night(string from) extends Watch(from) { }
            type mstruct Ship(string from) { inst role watch = Night(from); }
            inst mstruct first = Ship("late");
            inst mstruct second = Ship("late");
            """).Diagnostics);

        Assert.Equal(1, error.Location.Line);
        Assert.Equal(
            [(2, "'Watch' is extended here by 'Night'"), (3, "'Night' is instantiated here as 'watch'"), (4, "'Ship' is instantiated here as 'first'")],
            error.Notes.Select(note => (note.Location.Line, note.Message)));
    }

    [Theory]
    [InlineData("type group A { inst group b = B; } type group B { inst group c = C; } type group C { inst group a = A; } inst group g = A;")]
    [InlineData("type group A extends B { } type group B extends C { } type group C extends A { }")]
    public void A_recursive_type_shows_its_chain(string text) =>
        Assert.Contains("A -> B -> C -> A", Assert.Single(Loaded.From(text).Diagnostics).Message, StringComparison.Ordinal);

    [Fact]
    public void A_load_without_policies_warns()
    {
        Loaded.AssertMarked("PDR0110", "«»type auth+ T { } inst group g { }");
    }

    [Fact]
    public void An_import_that_cannot_be_known_in_time_is_an_error()
    {
        var loaded = Loaded.From("import /a/inner; inst group a = T(/x); inst group lib { type group T(Boat b) { inst group inner { } } } import /lib;");

        Assert.Equal("PDR0107", Assert.Single(loaded.Diagnostics).Code);
    }
}
