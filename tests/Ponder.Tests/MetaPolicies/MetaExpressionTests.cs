namespace Ponder.Tests.MetaPolicies;

public sealed class MetaExpressionTests
{
    private const string Policies = """
        set seniors = /crew->select(x | x.rank > 2);
        inst auth+ load { subject /crew/deck; target <Crate> /hold; action LoadAsync(weight), stow; }
        inst auth+ steer { subject /crew/bridge + /pilots; target /helm; action *; }
        inst auth- noSleep { subject /crew - /crew/bridge; target /bunks; action sleep; }
        inst auth+ veto { subject /crew/deck; target /rules; action drop(/load); }
        inst auth+ order { subject seniors; target /crew->select(x | x.rank < subject.rank); action order; }
        inst auth+ pay { subject <User> {"ann"}; target /hold; action pay; }
        inst refrain quiet { subject /pilots; target /helm; action shout; }
        inst deleg+ (load) lend { grantee /pilots; subject /crew; }
        inst oblig ring { on fog(); subject /crew/bridge; do bell(); }
        inst group galley { inst auth+ cook { subject /cooks; target /stove; action cook; } }
        inst role mate { inst auth+ log { target /book; action write; } } @ /crew/bridge
        inst role idler { } @ /idlers
        """;

    private const string Domains = """
        { "domains": { "/cadets": { "in": ["/pilots", "/cooks"] } },
          "objects": {
            "User:ann": { "in": ["/crew/deck", "/idlers"], "attributes": { "rank": 1 } },
            "User:bob": { "in": ["/crew/bridge", "/pilots"], "attributes": { "rank": 3, "nick": "b" } },
            "Bot:ann": { "in": ["/pilots"] },
            "Barrel:1": { "in": ["/hold"] } } }
        """;

    [Theory]
    [InlineData("self.policies->size = 11 and this.authorisations->size = 8", true)]
    [InlineData("self.refrains->size + self.obligations->size + self.delegations->size = 3 and self.roles->size = 2", true)]
    [InlineData("self.policies->exists(p | p.name = \"/galley/cook\" and p.kind = \"auth+\")", true)]
    [InlineData("self.policies->select(p | p.kind = \"auth-\")->collect(p | p.name) = Set{\"/noSleep\"}", true)]
    [InlineData("self.roles->exists(r | r.name = \"/mate\" and r.policies->size = 1 and r.subject = /crew/bridge)", true)]
    [InlineData("self.roles->exists(r | r.name = \"/idler\" and r.subject->size = 1)", true)]
    [InlineData("self.policies->select(a, b | true)->size = 121", true)]
    [InlineData("self.policies->select(a, b | a = b)->size = 11", true)]
    [InlineData("self.policies->intersection(self.authorisations)->union(self.refrains)->size = 9", true)]
    [InlineData("self.policies->forAll(p | p.subject->notEmpty)", true)]
    [InlineData("self.policies->select(p | p.action->exists(a | a.name = \"lo_ad\"))->collect(p | p.name) = Set{\"/load\", \"/steer\", \"/lend\"}", true)]
    [InlineData("self.policies->select(p | p.action->exists(a | a.name = \"*\"))->size = 1", true)]
    [InlineData("self.authorisations->select(p | p.action->exists(a | a.name.startsWith(\"ST\")))->size = 2", true)]
    [InlineData("self.authorisations->select(p | p.action->exists(a | a.name in Set{\"Cook\", \"PAY\"}))->size = 3", true)]
    [InlineData("self.authorisations->select(a, b | a.name = \"/pay\" and a.action->intersection(b.action)->notEmpty)->size = 2", true)]
    [InlineData("self.policies->exists(p | p.action->exists(a | a.parameter->exists(x | x.name = \"Weight\" and x.oclType.name <> \"policy\")))", true)]
    [InlineData("self.policies->exists(p | p.action->exists(a | a.parameter->exists(x | x.oclType.name = \"policy\" and x.name = \"/load\" and x.subject = p.subject)))", true)]
    [InlineData("self.obligations->forAll(p | p.target->isEmpty)", true)]
    [InlineData("self.delegations->forAll(p | p.subject = /crew/deck)", true)]
    [InlineData("/crew->size = 2 and /cooks->size = 0 and /cooks->notEmpty", true)]
    [InlineData("/crew->intersection(/crew/never)->notEmpty", true)]
    [InlineData("/pilots->intersection(/cooks)->notEmpty", true)]
    [InlineData("/pilots->intersection(/crew)->notEmpty", true)]
    [InlineData("/pilots->intersection(/crew/deck)->notEmpty", false)]
    [InlineData("/crew->includesAll(/crew/deck) and not /crew/deck->includesAll(/idlers)", true)]
    [InlineData("/idlers = /crew/deck", false)]
    [InlineData("/crew->union(/crew/deck) = /crew", true)]
    [InlineData("(/idlers - /crew)->size = 0", true)]
    [InlineData("self.policies->exists(p | p.name = \"/noSleep\" and p.subject->intersection(/crew/bridge)->notEmpty)", false)]
    [InlineData("self.policies->exists(p | p.name = \"/order\" and p.subject->size = 1 and p.subject = seniors)", true)]
    [InlineData("self.policies->exists(p | p.name = \"/order\" and p.target->size = 2)", true)]
    [InlineData("self.policies->exists(p | p.name = \"/pay\" and p.subject->size = 1 and p.subject->excludesAll(/pilots))", true)]
    [InlineData("self.authorisations->select(p | p.target->oclIsKindOf(Crate))->collect(p | p.name) = Set{\"/load\"}", true)]
    [InlineData("self.authorisations->select(p | p.target->oclIsKindOf(Barrel))->collect(p | p.name) = Set{\"/pay\"}", true)]
    [InlineData("self.authorisations->exists(p | p.target->intersection(/hold/aft)->oclIsKindOf(Crate))", true)]
    [InlineData("/crew->select(u | u.rank > 5)->notEmpty", false)]
    [InlineData("/crew->reject(u | u.rank > 2)->size = 1", true)]
    [InlineData("/crew->collect(u | u.rank)->sum = 4", true)]
    [InlineData("/idlers->forAll(u | u in /crew)", true)]
    [InlineData("/crew->exists(u | self.roles->select(r | r.subject->includes(u))->size > 1)", false)]
    [InlineData("/crew->exists(u, v | u.rank < v.rank)", true)]
    [InlineData("/crew->exists(u | u.nick = \"b\")", true)]
    [InlineData("/crew->exists(u | u.nick = \"z\")", null)]
    [InlineData("/crew->exists(u | u.nick <> null and u.nick = \"z\")", false)]
    [InlineData("/crew->select(u | u.nick = \"b\")->isEmpty", null)]
    [InlineData("self.policies->select(a, b | 1 / (a.action->size - 1) > 9 and b.name = \"none\")->notEmpty", false)]
    [InlineData("self.policies->select(a, b | 1 / (a.action->size - 1) > 9 and b.name = \"/pay\")->notEmpty", null)]
    [InlineData("self.policies->select(a, b | 1 / (a.action->size - 1) > 9 and a.subject->intersection(b.target)->notEmpty and b.name = \"/pay\")->notEmpty", false)]
    public void TheLastExpressionDecides(string expression, bool? expected)
    {
        var error = Record.Exception(() => TestEngine.Of($"{Policies}\ninst meta m raises e() {{ {expression}; }}", Domains, builder => builder.Recipe.IgnoresMissingHandlers = true).Dispose());

        var codes = error is null ? "" : string.Join(' ', Assert.IsType<PolicyException>(error).Diagnostics.Where(d => d.Severity == DiagnosticSeverity.Error).Select(d => d.Code));
        Assert.True(codes == expected switch { true => "PDR0450", false => "", null => "PDR0451" }, error?.Message ?? "It loaded.");
    }
}
