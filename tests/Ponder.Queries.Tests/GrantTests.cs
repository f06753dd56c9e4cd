using Microsoft.Extensions.Time.Testing;

namespace Ponder.Queries.Tests;

public sealed class GrantTests(Databases databases)
{
    private const string Policies = """
        inst auth+ own { subject s = /staff; target t = /docs; action read, write; when t.owner = s.id; }
        inst deleg+ (own) share { grantee /staff + /guests; hops 2; valid time.duration(24); }
        inst deleg- (own) noContracts { grantee /guests; target /contracts; }
        inst auth- notSouth { subject <User> {"bob"}; target /docs/south; action read; }
        """;

    private static readonly ObjectRef Ann = new("User", "ann");
    private static readonly ObjectRef Bob = new("User", "bob");
    private static readonly ObjectRef Guest = new("User", "guest");

    private readonly FakeTimeProvider _time = new(Rows.Now);

    [Theory]
    [MemberData(nameof(Databases.All), MemberType = typeof(Databases))]
    public async Task A_grant_gives_the_grantors_rows_until_it_ends(Backend backend)
    {
        using var engine = await Start();
        var anns = databases.Agree(backend, engine, Ann);
        Assert.Empty(databases.Agree(backend, engine, Guest));

        await engine.Delegations.DelegateAsync("share", Ann, Guest);
        Assert.Equal(anns.Where(id => Doc(id) is not Contract), databases.Agree(backend, engine, Guest));

        _time.Advance(TimeSpan.FromHours(24));
        Assert.Empty(databases.Agree(backend, engine, Guest));
    }

    [Theory]
    [MemberData(nameof(Databases.All), MemberType = typeof(Databases))]
    public async Task A_grant_gives_only_the_actions_and_targets_that_it_is_narrowed_to(Backend backend)
    {
        using var engine = await Start();
        var chosen = databases.Agree(backend, engine, Ann).First(id => Doc(id) is not Contract);

        await engine.Delegations.DelegateAsync("share", Ann, Guest, actions: ["write"]);
        Assert.Empty(databases.Agree(backend, engine, Guest));

        await engine.Delegations.DelegateAsync("share", Ann, Guest, targets: [new("Doc", $"{chosen}")]);
        Assert.Equal([chosen], databases.Agree(backend, engine, Guest));
    }

    [Theory]
    [MemberData(nameof(Databases.All), MemberType = typeof(Databases))]
    public async Task A_prohibition_on_the_middle_of_a_chain_holds_for_its_end(Backend backend)
    {
        using var engine = await Start();
        await engine.Administrator.ApplyAsync(new ChangeSet().RemoveMember(Bob, "/staff").AddMember(Bob, "/guests"));
        var first = await engine.Delegations.DelegateAsync("share", Ann, Bob);
        await engine.Delegations.DelegateAsync("share", Bob, Guest);
        var expected = databases.Agree(backend, engine, Ann).Where(id => Doc(id) is not (Contract or { Branch: "south" })).ToList();

        Assert.NotEmpty(expected);
        Assert.Equal(expected, databases.Agree(backend, engine, Guest));

        await engine.Delegations.RevokeAsync(first.Id, Ann);
        Assert.Empty(databases.Agree(backend, engine, Guest));
    }

    private Doc Doc(int id) => databases.Docs[id - 1];

    private async Task<PonderEngine> Start()
    {
        var engine = Rows.Engine(Policies, time: _time);
        await engine.Administrator.ApplyAsync(new ChangeSet().AddMember(Ann, "/staff").AddMember(Bob, "/staff").AddMember(Guest, "/guests"));
        return engine;
    }
}
