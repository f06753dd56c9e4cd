using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Decisions;

public class ScopeTests
{
    private const string Domains = """
        {
          "domains": { "/night": { "in": ["/port/cranes"] } },
          "objects": {
            "Crane:1": { "in": ["/port/cranes"], "attributes": { "tons": 40 } },
            "Crane:2": { "in": ["/port/cranes/old", "/rented"], "attributes": { "tons": 10 } },
            "Crane:3": { "in": ["/night"] },
            "Truck:1": { "in": ["/port/trucks", "/rented"] },
            "Truck:cranes": { "in": ["/port"] },
            "Truck:loose": {}
          }
        }
        """;

    private static readonly string[] All = ["Crane:1", "Crane:2", "Crane:3", "Truck:1", "Truck:cranes", "Truck:loose"];

    [Theory]
    [InlineData("/", "Crane:1 Crane:2 Crane:3 Truck:1 Truck:cranes Truck:loose", "")]
    [InlineData("/port/cranes", "Crane:1 Crane:2 Crane:3", "")]
    [InlineData("rented", "Crane:2 Truck:1", "")]
    [InlineData("/night + /rented", "Crane:2 Crane:3 Truck:1", "")]
    [InlineData("/port - /port/cranes", "Truck:1 Truck:cranes", "")]
    [InlineData("/port/cranes ^ /rented", "Crane:2", "")]
    [InlineData("/night + /rented ^ /port/trucks", "Truck:1", "")]
    [InlineData("/night + (/rented ^ /port/trucks)", "Crane:3 Truck:1", "")]
    [InlineData("/ - /port", "Truck:loose", "")]
    [InlineData("<Truck> /rented + /port/cranes", "Truck:1", "")]
    [InlineData("<Truck> /rented + <Crane> /night", "Crane:3 Truck:1", "")]
    [InlineData("{\"1\", /night}", "Crane:1 Crane:3 Truck:1", "")]
    [InlineData("<Crane> {\"1\", \"3\"}", "Crane:1 Crane:3", "")]
    [InlineData("/rented ^ {\"1\"}", "Truck:1", "")]
    [InlineData("/rented ^ {context.pick}", "Crane:2", "")]
    [InlineData("/rented ^ {context.absent}", "", "Crane:2 Truck:1")]
    [InlineData("/port/cranes->select(c | c.tons > 20)", "Crane:1", "Crane:3")]
    [InlineData("/port/cranes - /port->select(c | c.tons > 20)", "Crane:2", "Crane:3")]
    [InlineData("/night + /port/cranes->select(c | c.tons > 20)", "Crane:1 Crane:3", "")]
    [InlineData("/nowhere", "", "")]
    [InlineData("(/port/cranes - /rented) ^ /port", "Crane:1 Crane:3", "")]
    [InlineData("/ ^ (/port/cranes - /rented)", "Crane:1 Crane:3", "")]
    [InlineData("/port/cranes - /rented - /night", "Crane:1", "")]
    [InlineData("(/port/cranes - /rented)->select(c | c.tons > 5)", "Crane:1", "Crane:3")]
    [InlineData("<Crane> /port - /rented", "Crane:1 Crane:3", "")]
    [InlineData("/rented ^ {context.picks}", "Crane:2", "")]
    [InlineData("/rented ^ {context.doubtful}", "", "Crane:2 Truck:1")]
    [InlineData("/rented ^ {context.number}", "Crane:2", "")]
    [InlineData("/port ^ {context.truck}", "Truck:1", "")]
    public void A_scope_holds_its_members_on_either_side(string scope, string members, string unknown)
    {
        using var engine = Of(
            $$"""
            inst auth+ asTarget { subject /; target {{scope}}; action on; }
            inst auth+ asSubject { subject {{scope}}; target /; action by; }
            inst auth+ all { subject /; target /; action unless; }
            inst auth- but { subject /; target {{scope}}; action unless; }
            """,
            Domains);
        var (authorizer, context, other) = (engine.Authorizer, new { pick = "2", picks = new List<string> { "2", "9" }, doubtful = new List<object> { true, "9" }, number = 2m, truck = Ref("Truck:1") }, Ref("X:x"));

        Assert.Equal(members, string.Join(' ', All.Where(item => engine.Permits($"X:x on {item}", context: context))));
        Assert.Equal(members, string.Join(' ', All.Where(item => engine.Permits($"{item} by X:x", context: context))));
        Assert.Equal(members, string.Join(' ', authorizer.ListTargets(other, "on", context: context)));
        Assert.Equal(members, string.Join(' ', authorizer.ListSubjects("by", other, context: context)));
        Assert.Equal(
            $"{members} {unknown}".Split(' ', StringSplitOptions.RemoveEmptyEntries).Order(),
            All.Where(item => !engine.Permits($"X:x unless {item}", context: context)));
    }

    [Fact]
    public void Wide_unions_on_both_sides_still_match_exactly()
    {
        static string Union(string root) => string.Join(" + ", Enumerable.Range(0, 50).Select(i => $"/{root}/d{i}"));
        using var engine = Of($"inst auth+ p {{ subject {Union("s")}; target {Union("t")}; action go; }}", Objects("U:in /s/d49", "U:out /s/d50", "D:in /t/d7", "D:out /t/d50"));

        Assert.True(engine.Permits("U:in go D:in"));
        Assert.False(engine.Permits("U:in go D:out") || engine.Permits("U:out go D:in"));
    }

    [Fact]
    public void Ids_on_both_sides_meet_and_a_guid_has_several_spellings()
    {
        var key = Guid.NewGuid();
        using var engine = Of(
            $"inst auth+ p {{ subject <User> {{\"ann\"}}; target <Ticket> {{\"{key.ToString("N").ToUpperInvariant()}\"}}; action *; }}",
            configure: builder => builder.Describe<Ticket>(ticket => ticket.Key, "/tickets"));

        Assert.True(engine.Authorizer.Check(Ref("User:ann"), "read", new Ticket(key)).IsPermitted);
        Assert.False(engine.Authorizer.Check(Ref("User:bob"), "read", new Ticket(key)).IsPermitted);
        Assert.False(engine.Authorizer.Check(Ref("User:ann"), "read", new Ticket(Guid.NewGuid())).IsPermitted);
    }

    [Theory]
    [InlineData("/", false)]
    [InlineData("/hr", false)]
    [InlineData("<Policy> /hr", true)]
    [InlineData("<Policy> /sales", false)]
    [InlineData("<Script> /hr", false)]
    [InlineData("/hr + (<Policy> /sales)", false)]
    [InlineData("(<Policy> /) ^ /hr", true)]
    [InlineData("(<Policy> /hr) ^ (/ - /hr)", false)]
    [InlineData("(<Policy> /)->select(p | p.id = \"/hr/pay\")", false)]
    [InlineData("(<Policy> /) - /hr", false)]
    [InlineData("/ - (<Policy> /sales)", false)]
    [InlineData("(<Policy> /)->select(p | p.id = \"/hr/leave\")", true)]
    public void Only_a_scope_that_names_their_type_holds_policies(string scope, bool permitted)
    {
        using var engine = Of($"inst auth+ p {{ subject /; target {scope}; action disable; }}");

        Assert.Equal(permitted, engine.Permits("User:a disable Policy:/hr/leave"));
    }

    [Fact]
    public void A_denial_holds_policies_without_naming_their_type()
    {
        using var engine = Of("inst auth+ p { subject /; target <Policy> /; action *; } inst auth- d { subject /; target /hr; action *; }");

        Assert.False(engine.Permits("User:a disable Policy:/hr/leave"));
        Assert.True(engine.Permits("User:a disable Policy:/sales/leads"));
    }

    [Fact]
    public void Domains_nest_without_limit()
    {
        const int Depth = 20_000;
        var links = string.Join(',', Enumerable.Range(1, Depth).Select(i => $"\"/d{i}\": {{\"in\": [\"/d{i - 1}\"]}}"));
        using var engine = Of("inst auth+ p { subject /d0; target /d0; action go; }", $"{{\"domains\": {{{links}}}, \"objects\": {{\"U:deep\": {{\"in\": [\"/d{Depth}\"]}}}}}}");

        Assert.True(engine.Permits("U:deep go U:deep"));
        Assert.Equal([Ref("U:deep")], engine.Authorizer.ListTargets(Ref("U:deep"), "go"));
        Assert.Equal("/p", Assert.Single(engine.Authorizer.Explain(Ref("U:deep"), "go", Ref("U:deep")).Deciding).Policy.Name);
    }

    public record Ticket(Guid Key);
}
