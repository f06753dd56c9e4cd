using Ponder.Model;
using Ponder.Values;

namespace Ponder.Tests.Binding;

public sealed class ExpressionBindingTests
{
    private const string Declarations = """
        int most = twice / 2; int twice = 10; string port = "Ry" + "de"; set deck = /crew - /cooks;
        set flags = Set{"red", "blue"}; set more = flags + Set{"white"}; set fewer = more - flags;
        set mine = /boats->select(b | b.owner = subject);
        constraint rigged(boat, mast) = boat.masts->exists(m | m = mast);
        constraint senior = subject.rank > most;
        """;

    private static readonly HostSchema Host = new()
    {
        Functions = new Dictionary<string, HostFunction> { ["depth"] = new("depth", (string harbour, int berth) => harbour.Length + berth) },
        Scripts = [DomainPath.Parse("/scripts/bail")],
    };

    [Theory]
    [InlineData("Top_Knots < most", "Less(arg:topknots, 5)")]
    [InlineData("t.Home_Port = port", """Equal(Target.homeport, "Ryde")""")]
    [InlineData("context.Tide_Ok and senior", "And(context:tideok, Greater(Subject.rank, 5))")]
    [InlineData("t.owner <> null", "Not(IsNull(Target.owner))")]
    [InlineData("null = t.owner", "IsNull(Target.owner)")]
    [InlineData("topKnots = 1 / 0", "Equal(arg:topknots, Divide(1, 0))")]
    [InlineData("t.cargo.id = 7", "Equal(Target.cargo.id, 7)")]
    [InlineData("""t.flag in Set{"red", port}""", """Includes(Set{"red", "Ryde"}, Target.flag)""")]
    [InlineData("t.flag in Set{s.flag}", "Includes(Set(Subject.flag), Target.flag)")]
    [InlineData("t.flag in more", """Includes(Set{"red", "blue", "white"}, Target.flag)""")]
    [InlineData("t.flag in fewer", """Includes(Set{"white"}, Target.flag)""")]
    [InlineData("s in deck + /pilots", "InScope(Subject, Union(Difference(/crew, /cooks), /pilots))")]
    [InlineData("deck->excludes(s)", "Not(InScope(Subject, Difference(/crew, /cooks)))")]
    [InlineData("/barred->excludesAll(t.hands)", "ForAll#0(Target.hands, Not(InScope(#0, /barred)))")]
    [InlineData("s in deck->reject(x | x.ill)", "InScope(Subject, Where#0(Difference(/crew, /cooks), Not(#0.ill)))")]
    [InlineData("/crew->size > 2", "Greater(Size(Scope(/crew)), 2)")]
    [InlineData("t.tows->exists(x | x in mine)", "Exists#0(Target.tows, InScope(#0, Where#1(/boats, Equal(#1.owner, Subject))))")]
    [InlineData("t.spares->forAll(m | rigged(t, m))", "ForAll#0(Target.spares, Exists#1(Target.masts, Equal(#1, #0)))")]
    [InlineData("rigged(t, t.spares->collect(m | m.kind))", "Exists#0(Target.masts, Equal(#0, Collect#1(Target.spares, #1.kind)))")]
    [InlineData("t.oclIsKindOf(Yacht)", "IsYacht(Target)")]
    [InlineData("""time.between("0630", t.curfew)""", "TimeBetween(06:30:00, Target.curfew)")]
    [InlineData("""time.now() - "2h" < instant("2031-05-06T07:08:09+01:00")""", """Less(Subtract(Now(), 02:00:00), instant("2031-05-06T06:08:09Z"))""")]
    [InlineData("time.date() < date(t.due) + \"7d\"", "Less(Today(), Add(ToDate(Target.due), 7.00:00:00))")]
    [InlineData("depth(port, t.id) > 2", """Greater(depth("Ryde", Target.id), 2)""")]
    public void A_condition_binds_to(string condition, string expected) =>
        Assert.Equal(expected, BoundText.Of(Bind($"subject s = /crew; target t = /boats; action sail(topKnots); when {condition};").Condition));

    [Theory]
    [InlineData("""/a + /b + {/c, "x"} + (/d + /e)""", """Union(/a, /b, /c, {"x"}, /d, /e)""")]
    [InlineData("boats", "/boats")]
    [InlineData("""/"a/b"/c""", """/"a/b"/c""")]
    [InlineData("<Boat> /a - /b", "<Boat>Difference(/a, /b)")]
    [InlineData("/boats ^ port", """Intersection(/boats, {"Ryde"})""")]
    [InlineData("/boats ^ flags", """Intersection(/boats, {Set{"red", "blue"}})""")]
    [InlineData("/boats ^ boatId", "Intersection(/boats, {arg:boatid})")]
    [InlineData("s", "{Subject}")]
    [InlineData("deck = deck", "Difference(/crew, /cooks)")]
    [InlineData("{}", "Union()")]
    public void A_scope_binds_to(string scope, string expected) =>
        Assert.Equal(expected, BoundText.Of(Bind($"subject s = /crew; target {scope}; action sail(boatId);").TargetScope));

    [Theory]
    [InlineData("*", "*()")]
    [InlineData("Cast_Off_Async(Line_No, /p)", "castoff(lineno, /p)")]
    [InlineData("sail(knots) if (knots > most) { in knots = most; out Knots = result; }", "sail(knots) before(Greater(arg:knots, 5)){In:knots = 5; Out:knots = Result}")]
    [InlineData("log if (result.secret) { result.Home_Port = null; }", "log() after(Result.secret){Result.homeport = null}")]
    [InlineData("log { result->each(r | r.pay = r.pay / 2); }", "log() {Result[$0].pay = Divide($0.pay, 2)}")]
    [InlineData("log { result = result->select(r | r.legs->reject(l | l.open)->isEmpty); }", "log() {Result = Select#0!(Result, IsEmpty(Reject#1(#0.legs, #1.open)))}")]
    [InlineData("log if (result->select(r | r.open)->isEmpty) { }", "log() after(IsEmpty(Select#0(Result, #0.open))){}")]
    [InlineData("log { result = if result->select(r | r.a)->isEmpty then result->reject(r | r.b) else null endif; }", "log() {Result = Conditional(IsEmpty(Select#0(Result, #0.a)), Reject#0!(Result, #0.b), null)}")]
    public void An_action_binds_to(string action, string expected) =>
        Assert.Equal(expected, BoundText.Of(Assert.Single(Bind($"subject /crew; target /boats; action {action};").ActionPatterns)));

    [Theory]
    [InlineData("PDR0125", """constraint c = «depth»("a") > 1;""")]
    [InlineData("PDR0201", "constraint c = depth(«1», «null») > 1;")]
    [InlineData("PDR0202", """constraint c = depth("a", 1) «=» "deep";""")]
    [InlineData("PDR0272", "script «/scripts/bail» { } script /other { /scripts/bail(); }")]
    public void The_hosts_functions_and_scripts_are_checked(string code, string text) =>
        Loaded.AssertMarked(code, text, Host);

    [Fact]
    public void An_inlined_constraint_has_the_span_of_its_call_and_its_parts_their_own()
    {
        var policy = Bind("subject /crew; target /boats; action sail; when senior;");

        Assert.Equal("senior", policy.When);
        Assert.Equal(["subject.rank", "most"], Trees.Children(policy.Condition!).Select(part => ((Expr)part).Span.Text));
    }

    [Fact]
    public void A_domain_remembers_how_it_was_named()
    {
        var policy = Loaded.Policy<BasicPolicy>("inst role mate { } inst auth+ p { subject /crew + cooks + mate + /mate; target /; action eat; }");

        Assert.Equal(
            [DomainOrigin.Path, DomainOrigin.BareName, DomainOrigin.Role, DomainOrigin.Role],
            Trees.Children(policy.SubjectScope).Select(part => ((DomainScope)part).Origin));
    }

    [Fact]
    public void A_meta_policy_binds_its_variables_to_slots()
    {
        var meta = Loaded.Policy<MetaPolicy>("""
            inst meta p raises Crowded(full) {
                [all] = this.roles;
                [full] = all->select(a, b | a.subject->intersection(b.subject)->oclIsKindOf(User));
                full->notEmpty and /crew->size > 1;
            }
            """);

        Assert.Equal(["Self.roles", "Select#0x2($0, IsUser(Intersection(#0.subject, #1.subject)))"], meta.Definitions.Select(BoundText.Of));
        Assert.Equal("And(NotEmpty($1), Greater(Size(Scope(/crew)), 1))", BoundText.Of(meta.Violation));
        Assert.Equal(("Crowded", "$1"), (meta.Raises, BoundText.Of(Assert.Single(meta.RaisedArguments))));
    }

    private static BasicPolicy Bind(string elements) => Loaded.Policy<BasicPolicy>($"{Declarations} inst auth+ p {{ {elements} }}", host: Host);
}
