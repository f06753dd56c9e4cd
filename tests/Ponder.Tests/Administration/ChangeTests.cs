using System.Text;
using Ponder.Domains;
using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Administration;

public sealed class ChangeTests : IDisposable
{
    private const string Policies = """
        inst auth+ enter { subject s = /members; target /; action enter; when s.banned = null; }
        inst role coach { inst auth+ train { target /; action train; } } @ /coaches
        inst group locks { inst auth- night { subject /members; target /; action swim; } }
        inst auth+ swim { subject /members; target /; action swim; }
        """;

    private static readonly string Filed = Objects("U:ann /members", "U:bob /guests", "U:cy /coaches");
    private static readonly ObjectRef Ann = Ref("U:ann");
    private static readonly ObjectRef Bob = Ref("U:bob");

    private readonly PonderEngine _engine = Of(Policies, Filed);

    private IAdministrator Admin => _engine.Administrator;

    public void Dispose() => _engine.Dispose();

    [Fact]
    public async Task A_change_holds_for_the_very_next_check_even_through_handles()
    {
        var (ann, enter) = (new PonderObject("U", "ann"), new PonderAction("enter"));
        bool Enters() => _engine.Authorizer.Check(ann, enter, ann).IsPermitted;
        Assert.True(Enters() && Enters());

        await Admin.RemoveMemberAsync(Ann, "/members");
        Assert.False(Enters() || _engine.Permits("U:ann enter D:1"));
        await Admin.AddMemberAsync(Ann, "/members/new");
        Assert.True(Enters());
        await Admin.SetAttributeAsync(Ann, "banned", true);
        Assert.False(Enters());
        await Admin.PutObjectAsync(ann.In("/members"));
        Assert.True(Enters());
        await Admin.LoadPoliciesAsync("ban", "inst auth- ban { subject /; target /; action *; }");
        Assert.False(Enters());
        await Admin.UnloadPoliciesAsync("ban");
        Assert.True(Enters());
        Assert.Equal(7, await Admin.RemoveObjectAsync(Ann));
        Assert.False(Enters());
        Assert.Null(Admin.FindObject(Ann));
    }

    [Fact]
    public async Task A_domain_moves_with_its_members()
    {
        await Admin.AddDomainAsync("/guests", "/members");
        Assert.True(_engine.Permits("U:bob enter D:1"));
        Assert.Equal([Ann, Bob], Admin.ListMembers("/members"));

        await Admin.DetachDomainAsync("/guests", "/members");
        Assert.False(_engine.Permits("U:bob enter D:1"));
        Assert.Equal([Ann], Admin.ListMembers("/members"));
    }

    [Fact]
    public async Task A_role_is_assigned_by_its_name()
    {
        await Admin.AssignRoleAsync(Bob, "/coach");
        Assert.True(_engine.Permits("U:bob train D:1"));
        Assert.Equal(["/coaches", "/guests"], Admin.FindObject(Bob).Domains);

        await Admin.UnassignRoleAsync(Bob, "coach");
        Assert.False(_engine.Permits("U:bob train D:1"));
    }

    [Fact]
    public async Task A_policy_is_in_force_when_nothing_around_it_is_disabled()
    {
        await Admin.ApplyAsync(new ChangeSet().Disable("/locks").Disable("/locks/night").Enable("/locks/night"));
        Assert.True(_engine.Permits("U:ann swim D:1"));
        Assert.False(Admin.IsInForce("/locks/night"));

        await Admin.EnableAsync("/locks");
        Assert.False(_engine.Permits("U:ann swim D:1"));
    }

    [Theory]
    [InlineData("cycle", "/guests is inside /members")]
    [InlineData("non-member", "not a direct member")]
    [InlineData("unstored", "not stored")]
    [InlineData("parent", "path's parent")]
    [InlineData("policy", "Did you mean '/enter'")]
    [InlineData("role", "not a role")]
    [InlineData("text", "under the name")]
    public async Task A_refused_batch_leaves_nothing_behind(string fault, string words)
    {
        var changes = new ChangeSet().AddMember(Bob, "/members").Disable("/locks");
        _ = fault switch
        {
            "cycle" => changes.AddDomain("/guests", "/members").AddDomain("/members", "/guests"),
            "non-member" => changes.RemoveMember(Ann, "/Members"),
            "unstored" => changes.RemoveObject(Ref("U:nobody")),
            "parent" => changes.DetachDomain("/guests", "/"),
            "policy" => changes.Disable("/entre"),
            "role" => changes.AssignRole(Bob, "/locks"),
            _ => changes.UnloadPolicies("policies.pdr"),
        };

        Assert.Contains(words, (await Assert.ThrowsAsync<ChangeRefusedException>(() => Admin.ApplyAsync(changes))).Message);

        Assert.Equal(1, await Admin.AddMemberAsync(Bob, "/other"));
        Assert.False(_engine.Permits("U:bob enter D:1") || _engine.Permits("U:ann swim D:1"));
    }

    [Fact]
    public async Task Text_with_an_error_changes_nothing()
    {
        var error = await Assert.ThrowsAsync<PolicyException>(() => Admin.ReplacePoliciesAsync("new", "inst auth+ enter { subject /; action enter; }"));

        Assert.Equal("new", error.Diagnostics[0].Location.File);
        Assert.True(_engine.Permits("U:ann enter D:1"));
    }

    [Fact]
    public async Task The_whole_set_is_replaced_and_reset()
    {
        await Admin.DisableAsync("/locks");
        await Admin.ReplacePoliciesAsync("new", "inst auth+ only { subject /guests; target /; action enter; }");
        Assert.Equal(["/only"], Admin.Policies.All.Select(policy => policy.Name));
        Assert.True(_engine.Permits("U:bob enter D:1"));

        await Admin.ResetPoliciesAsync();
        Assert.False(_engine.Permits("U:bob enter D:1"));
        Assert.NotNull(Admin.Policies.Find("/locks/night"));
        Assert.False(Admin.IsInForce("/locks/night"));
    }

    [Fact]
    public async Task Changes_outlast_a_new_domains_file()
    {
        await Admin.ApplyAsync(new ChangeSet().RemoveMember(Ann, "/members").AddMember(Bob, "/members").RemoveObject(Ref("U:cy")));

        var file = DomainsFile.Read("domains.json", Encoding.UTF8.GetBytes(Objects("U:ann /members /new", "U:cy /coaches", "U:dan /members")));
        await _engine.Keeper.RefoundAsync(foundation => foundation.WithLayer("domains.json", file), default);

        Assert.Equal([Bob, Ref("U:dan")], Admin.ListMembers("/members"));
        Assert.Equal(["/new"], Admin.FindObject(Ann).Domains);
        Assert.Empty(Admin.ListMembers("/coaches"));
    }

    [Fact]
    public async Task Every_answer_belongs_to_one_whole_version()
    {
        // In each whole version Ann is permitted, by one way or the other; half of one would deny her.
        static string Text(int side) => $"inst auth+ p {{ subject /side{side}; target /side{side}; action go; }}";
        await Admin.ApplyAsync(new ChangeSet().LoadPolicies("p", Text(0)).AddMember(Ann, "/side0"));
        var (handle, action) = (new PonderObject("U", "ann"), new PonderAction("go"));
        using var done = new CancellationTokenSource();
        var readers = Enumerable.Range(0, 2).Select(_ => Task.Factory.StartNew(
            () =>
            {
                var wrong = 0;
                while (!done.IsCancellationRequested)
                {
                    wrong += _engine.Authorizer.Check(Ann, "go", Ann).IsPermitted && _engine.Authorizer.Check(handle, action, handle).IsPermitted ? 0 : 1;
                }

                return wrong;
            },
            TaskCreationOptions.LongRunning)).ToList();

        for (var i = 1; i <= 300; i++)
        {
            await Admin.ApplyAsync(new ChangeSet().RemoveMember(Ann, $"/side{i - 1}").LoadPolicies("p", Text(i)).AddMember(Ann, $"/side{i}"));
        }

        await done.CancelAsync();
        Assert.Equal(0, (await Task.WhenAll(readers)).Sum());
    }
}
