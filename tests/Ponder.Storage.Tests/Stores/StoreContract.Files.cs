using Ponder.Tests;
using static Ponder.Storage.Tests.Office;

namespace Ponder.Storage.Tests.Stores;

// What was taken away stays away while the files change, and change back.
public abstract partial class StoreContract
{
    private const string NoAuditing = "inst auth+ reading { subject /staff; target /docs; action read, print; }";
    private const string Prohibition = "inst auth- auditing { subject /staff; target /docs; action print; }";

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public async Task A_removal_outlasts_changes_made_while_the_files_lacked_the_object(bool removesObjectFirst, bool removesObjectLater)
    {
        await Change((removesObjectFirst ? new ChangeSet().RemoveObject(Ann) : new ChangeSet().RemoveMember(Ann, "/staff")).AddMember(Ann, "/former"));
        using (var engine = Open(domains: TestEngine.Objects("Doc:1 /docs")))
        {
            await engine.Administrator.ApplyAsync(removesObjectLater ? new ChangeSet().RemoveObject(Ann) : new ChangeSet().PutObject(new PonderObject("User", "ann").In("/alumni")));
        }

        using var rolledBack = Open();
        Assert.False(rolledBack.Permits("User:ann read Doc:1"));
    }

    [Fact]
    public async Task Putting_an_object_back_into_a_domain_ends_its_removal()
    {
        await Change(new ChangeSet().RemoveMember(Ann, "/staff"));
        using (var engine = Open(domains: TestEngine.Objects("Doc:1 /docs")))
        {
            await engine.Administrator.ApplyAsync(new ChangeSet().PutObject(new PonderObject("User", "ann").In("/staff")));
            Assert.True(engine.Permits("User:ann read Doc:1"));
            await engine.Administrator.RemoveObjectAsync(Ann);
        }

        Assert.Equal(0, Count(EntriesTable));
    }

    [Fact]
    public async Task A_disabled_permission_of_the_files_does_not_come_back_with_them()
    {
        await Change(new ChangeSet().Disable("/auditing"));
        await Change(new ChangeSet().ReplacePolicies("all", NoAuditing));
        await Change(new ChangeSet().ResetPolicies());

        using var engine = Open();
        Assert.True(engine.Permits("User:ann read Doc:1"));
        Assert.False(engine.Permits("User:aud audit Doc:1"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Loaded_text_does_not_inherit_the_switch_of_a_policy_that_the_files_dropped(bool disablesIt)
    {
        await Change(new ChangeSet().Disable("/auditing"));
        using (var engine = Open(NoAuditing))
        {
            var changes = new ChangeSet().LoadPolicies("extra", Prohibition);
            await engine.Administrator.ApplyAsync(disablesIt ? changes.Disable("/auditing") : changes);
        }

        using var again = Open(NoAuditing);
        Assert.Equal(disablesIt, again.Permits("User:ann print Doc:1"));
    }

    [Fact]
    public async Task Unloaded_text_leaves_no_switch_behind_for_the_files()
    {
        using (var engine = Open(NoAuditing))
        {
            await engine.Administrator.ApplyAsync(new ChangeSet().LoadPolicies("extra", Prohibition).Disable("/auditing"));
            await engine.Administrator.UnloadPoliciesAsync("extra");
        }

        using var again = Open(NoAuditing + Prohibition);
        Assert.False(again.Permits("User:ann print Doc:1"));
    }

    [Fact]
    public async Task A_grant_that_is_revoked_while_the_files_lack_its_policy_does_not_come_back_with_it()
    {
        Grant grant;
        using (var engine = Open())
        {
            grant = await engine.Delegations.DelegateAsync("/lending", Ann, Gus);
            await engine.Delegations.DelegateAsync("/lending", Gus, Hal);
        }

        using (var engine = Open(NoAuditing))
        {
            Assert.False(engine.Permits("User:gus read Doc:1"));
            Assert.True(await engine.Delegations.RevokeAsync(grant.Id, Ann));
        }

        using var rolledBack = Open();
        Assert.False(rolledBack.Permits("User:gus read Doc:1"));
        Assert.Equal(0, Count(EntriesTable));
    }
}
