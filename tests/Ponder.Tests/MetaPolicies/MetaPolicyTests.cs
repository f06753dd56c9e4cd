using Ponder.Domains;
using Ponder.MetaPolicies;
using Ponder.Values;
using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.MetaPolicies;

public sealed class MetaPolicyTests
{
    private const string Duties = """
        inst auth+ ordering { subject /buyers; target /orders; action place; }
        inst auth+ paying { subject /payers; target /orders; action pay; }
        inst meta apart raises clash(found) {
            [found] = self.authorisations->select(a, b |
                a.subject->intersection(b.subject)->notEmpty and a.action->exists(x | x.name = "place") and b.action->exists(x | x.name = "pay"));
            found->notEmpty;
        }
        """;

    private static readonly string People = Objects("User:ann /buyers", "User:bob /payers", "User:cy /guests", "Order:1 /orders");

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void AViolationRefusesTheLoadAndNamesTheOffenders()
    {
        var error = Assert.Throws<PolicyException>(() => Of(Duties, Objects("User:ann /buyers /payers", "Order:1 /orders")));

        var diagnostic = Assert.Single(error.Diagnostics);
        Assert.Equal(("PDR0450", 3), (diagnostic.Code, diagnostic.Location.Line));
        Assert.Equal("meta-policy '/apart' is violated, and raises 'clash': /ordering with /paying", diagnostic.Message);
        Assert.Equal([1, 2], diagnostic.Notes.Select(note => note.Location.Line));
    }

    [Theory]
    [InlineData("self.policies->exists(p | p.subject = /payers)", "/paying")]
    [InlineData("not self.policies->forAll(p | p.subject = /payers)", "/ordering")]
    [InlineData("[n] = self.policies->select(p | p.subject = /payers)->size; n > 0", "/paying")]
    [InlineData("self.policies->exists(p | p.subject = /payers and 1 / (p.subject->size - 1) > 0)", "/paying")]
    [InlineData("/buyers->exists(u | not (u in /payers))", "User:ann")]
    [InlineData("(/guests - /payers)->size > 0", "User:cy")]
    public void OffendersAreFoundWithoutEventArguments(string body, string offender)
    {
        var error = Assert.Throws<PolicyException>(() => Of($"{Duties} inst meta other raises e() {{ {body}; }}", People));

        Assert.EndsWith($"raises 'e': {offender}", Assert.Single(error.Diagnostics).Message);
    }

    [Fact]
    public async Task ARefusedChangeRaisesTheEventAndLeavesNothingBehind()
    {
        using var engine = Of(Duties, People);
        var before = engine.Keeper.Snapshot;
        List<string> raised = [];
        engine.Keeper.EventRaised += (name, arguments) => raised.Add($"{name}({string.Join(", ", arguments)})");

        var error = await Assert.ThrowsAsync<ChangeRefusedException>(() =>
            engine.Administrator.ApplyAsync(new ChangeSet().AddMember(Ref("User:cy"), "/buyers").AddMember(Ref("User:ann"), "/payers"), Token));

        Assert.Contains("'/apart' is violated, and raises 'clash': /ordering with /paying", error.Message);
        Assert.Equal(["clash(Set{Set{Policy:/ordering, Policy:/paying}})"], raised);
        Assert.Same(before, engine.Keeper.Snapshot);
        await engine.Administrator.AddMemberAsync(Ref("User:cy"), "/payers", Token);
        Assert.False(engine.Permits("User:cy place Order:1"));
        Assert.False(engine.Permits("User:ann pay Order:1"));
    }

    [Fact]
    public async Task OnlyTheEndOfABatchIsJudged()
    {
        using var engine = Of(Duties, People);

        await engine.Administrator.ApplyAsync(new ChangeSet().AddMember(Ref("User:ann"), "/payers").RemoveMember(Ref("User:ann"), "/buyers"), Token);

        Assert.True(engine.Permits("User:ann pay Order:1"));
    }

    [Fact]
    public async Task EveryKindOfChangeIsJudged()
    {
        using var engine = Of(Duties, People);
        var both = DomainsFile.Read("more.json", """{ "objects": { "User:bob": { "in": ["/buyers"] } } }"""u8);

        await Refused(new ChangeSet().AddDomain("/buyers", "/payers"));
        await Refused(new ChangeSet().PutObject(new PonderObject("User", "di").In("/buyers/new").In("/payers")));
        await Refused(new ChangeSet().LoadPolicies("more", "inst auth+ all { subject /guests; target /orders; action *; }"));
        await Refused(new ChangeSet().LoadPolicies("more", "inst meta none raises e() { self.policies->notEmpty; }"));
        await Assert.ThrowsAsync<ChangeRefusedException>(() => engine.Keeper.RefoundAsync(foundation => foundation.WithLayer("more", both), Token));
        await engine.Administrator.ApplyAsync(new ChangeSet().Disable("/paying").AddMember(Ref("User:ann"), "/payers"), Token);
        await Refused(new ChangeSet().Enable("/paying"));
        await engine.Administrator.ApplyAsync(new ChangeSet().Disable("/apart").Enable("/paying"), Token);
        await Refused(new ChangeSet().Enable("/apart"));

        Task Refused(ChangeSet changes) => Assert.ThrowsAsync<ChangeRefusedException>(() => engine.Administrator.ApplyAsync(changes, Token));
    }

    [Theory]
    [InlineData("/buyers->intersection(/payers)->notEmpty", "User:ann", "/payers", "User:cy")]
    [InlineData("/payers->size > 1", "User:cy", "/payers", "User:bob")]
    [InlineData("/leads->exists(u | not (u in /buyers))", "User:bob", "/leads", "User:ann")]
    public async Task TheUsualRoleConstraintsHold(string violation, string refused, string domain, string accepted)
    {
        using var engine = Of($"inst meta m raises e() {{ {violation}; }}", People);

        await Assert.ThrowsAsync<ChangeRefusedException>(() => engine.Administrator.AddMemberAsync(Ref(refused), domain, Token));
        await engine.Administrator.AddMemberAsync(Ref(accepted), domain, Token);

        Assert.Contains(Ref(accepted), engine.Administrator.ListMembers(domain));
        Assert.DoesNotContain(Ref(refused), engine.Administrator.ListMembers(domain));
    }

    [Fact]
    public async Task EachInstanceOfATypeSeesItsOwnComposite()
    {
        using var engine = Of("""
            type mstruct Shop(int most) {
                inst role clerk { inst auth+ sell { target /goods; action sell; } }
                inst meta few raises crowded(z) { [z] = self.roles->select(r | r.subject->size > most); z->notEmpty; }
            }
            inst mstruct small = Shop(0);
            inst mstruct large = Shop(1);
            """);

        await engine.Administrator.AssignRoleAsync(Ref("User:ann"), "/large/clerk", Token);
        var error = await Assert.ThrowsAsync<ChangeRefusedException>(() => engine.Administrator.AssignRoleAsync(Ref("User:ann"), "/small/clerk", Token));

        Assert.EndsWith("'/small/few' is violated, and raises 'crowded': /small/clerk.", error.Message);
    }

    [Fact]
    public async Task AHostFunctionIsAskedAgainAtEachChange()
    {
        HashSet<string> banned = [];
        using var engine = Of("inst meta m raises e() { /payers->exists(u | isBanned(u.id)); }", People, b => b.AddFunction("isBanned", (string id) => banned.Contains(id)));
        await engine.Administrator.AddMemberAsync(Ref("User:cy"), "/a", Token);

        banned.Add("bob");

        await Assert.ThrowsAsync<ChangeRefusedException>(() => engine.Administrator.AddMemberAsync(Ref("User:cy"), "/b", Token));
        await engine.Administrator.RemoveMemberAsync(Ref("User:bob"), "/payers", Token);
    }

    [Fact]
    public async Task OfTwoConcurrentChangesThatTogetherViolateExactlyOneIsRefused()
    {
        using var engine = Of(Duties, People);
        for (var i = 0; i < 100; i++)
        {
            var user = Ref($"User:u{i}");

            var errors = await Task.WhenAll(Join("/buyers"), Join("/payers"));

            Assert.IsType<ChangeRefusedException>(Assert.Single(errors, error => error is not null));
            Assert.Single(engine.Administrator.FindObject(user).Domains);

            Task<Exception> Join(string domain) => Task.Run(async () => await Record.ExceptionAsync(() => engine.Administrator.AddMemberAsync(user, domain, Token)));
        }
    }

    [Fact]
    public void PairsOfManyPoliciesAreNotAllTried()
    {
        // All pairs would be 36 million, and those that pass each side's own test 9 million: both are past the limit.
        var desks = Enumerable.Range(0, 3000).Select(i => $"inst group d{i} = Desk(/b{i}, /p{i});");
        const string Desk = """
            type group Desk(set b, set p) {
                inst auth+ one { subject b; target /orders; action place; }
                inst auth+ two { subject p; target /orders; action pay; }
            }
            """;

        var error = Assert.Throws<PolicyException>(() => Of(Duties + Desk + string.Concat(desks), Objects("User:ann /b7 /p2999")));

        Assert.EndsWith(": /d7/one with /d2999/two", Assert.Single(error.Diagnostics).Message);
    }

    [Theory]
    [InlineData("self.policies->exists(a, b | self.policies->exists(c, d | a.name + b.name + c.name + d.name = \"\"))")]
    [InlineData("[a] = self.policies->collect(p, q | self.policies); a->collect(p | a)->isEmpty")]
    public void ARunawayMetaPolicyIsRefused(string body)
    {
        var policies = string.Concat(Enumerable.Range(0, 100).Select(i => $"inst auth+ p{i} {{ subject /a; target /b; action c; }}"));

        var error = Assert.Throws<PolicyException>(() => Of($"{policies} inst meta m raises e() {{ {body}; }}"));

        Assert.Equal("PDR0452", Assert.Single(error.Diagnostics).Code);
        Assert.Contains("20000000 steps", error.Message);
    }

    [Fact]
    public async Task AChangeLooksOnlyAtTheObjectsThatChanged()
    {
        var crowd = Objects([.. Enumerable.Range(0, 2000).Select(i => $"User:u{i} {(i % 2 == 0 ? "/buyers" : "/payers")}")]);
        using var engine = Of(Duties, crowd);
        var census = new Census(engine.Keeper.Snapshot);
        census.Tracker.Allow(long.MaxValue);
        var buyers = census.Regions.Of(new Model.DomainScope(DomainPath.Parse("/buyers")), Bindings.None);
        Assert.Equal(1000, census.Count(buyers).ListObjects().Length);

        await engine.Administrator.AddMemberAsync(Ref("User:new"), "/buyers", Token);
        census.Tracker.Allow(5);
        census.MoveTo(engine.Keeper.Snapshot.World);

        Assert.Equal(1001, census.Count(buyers).CountObjects());
    }
}
