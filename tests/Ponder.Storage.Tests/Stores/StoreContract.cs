using System.Globalization;
using System.Transactions;
using Microsoft.Extensions.Time.Testing;
using Ponder.Tests;
using static Ponder.Storage.Tests.Office;

namespace Ponder.Storage.Tests.Stores;

/// <summary>What every store owes. Each test has an empty store of its own, and <see cref="Open"/> is a restart.</summary>
public abstract partial class StoreContract
{
    protected FakeTimeProvider Time { get; } = new(TestEngine.Start);

    protected abstract string FixtureName { get; }

    protected abstract string EntriesTable { get; }

    [Fact]
    public async Task Changes_to_the_directory_survive_a_restart()
    {
        await Change(new ChangeSet().AddMember(Bob, "/temps").AddDomain("/temps", "/staff").AddDomain("/empty").RemoveMember(Ann, "/staff").RemoveObject(new("Doc", "2")));

        using var engine = Open();
        Assert.Equal(1, engine.Administrator.Version);
        Assert.True(engine.Permits("User:bob read Doc:1"));
        Assert.False(engine.Permits("User:ann read Doc:1"));
        Assert.Null(engine.Administrator.FindObject(new("Doc", "2")));
        Assert.NotNull(engine.Keeper.Snapshot.Directory.FindDomain("/empty"));
    }

    [Fact]
    public async Task Switches_and_policy_text_survive_a_restart_and_so_does_undoing_them()
    {
        await Change(new ChangeSet().Disable("/auditing").LoadPolicies("extra", "inst auth- noPrinting { subject /staff; target /docs; action print; }"));
        using (var engine = Open())
        {
            Assert.False(engine.Permits("User:aud audit Doc:1"));
            Assert.False(engine.Permits("User:ann print Doc:1"));
            await engine.Administrator.ApplyAsync(new ChangeSet().Enable("/auditing").UnloadPolicies("extra"));
        }

        using var again = Open();
        Assert.True(again.Permits("User:aud audit Doc:1"));
        Assert.True(again.Permits("User:ann print Doc:1"));
    }

    [Fact]
    public async Task Replaced_policies_stay_replaced()
    {
        await Change(new ChangeSet().ReplacePolicies("all", "inst auth+ visiting { subject /guests; target /docs; action read; }"));

        using var engine = Open();
        Assert.False(engine.Permits("User:ann read Doc:1"));
        Assert.True(engine.Permits("User:gus read Doc:1"));
    }

    [Fact]
    public async Task A_grant_survives_a_restart_and_a_revoked_one_never_comes_back()
    {
        Grant first, second;
        using (var engine = Open())
        {
            first = await engine.Delegations.DelegateAsync("/lending", new PonderObject("User", "tom").In("/staff"), Gus, ["read"], [new("Doc", "1")]);
            second = await engine.Delegations.DelegateAsync("/lending", Gus, Hal);
        }

        using (var engine = Open())
        {
            Assert.Equivalent(second, Assert.Single(engine.Delegations.ListHeld(Hal)), strict: true);
            Assert.True(engine.Permits("User:hal read Doc:1"));
            Assert.False(engine.Permits("User:hal read Doc:2"));
            Assert.False(engine.Permits("User:hal print Doc:1"));
            await engine.Administrator.RevokeGrantAsync(first.Id);
        }

        using var last = Open();
        Assert.False(last.Permits("User:gus read Doc:1"));
        Assert.Empty(last.Delegations.ListHeld(Hal));
    }

    [Fact]
    public async Task Awkward_text_stays_exactly_what_it_was()
    {
        var huge = string.Concat(Enumerable.Range(0, 20_000).Select(i => (i * 7919 % 10007).ToString(CultureInfo.InvariantCulture)));
        string[] texts = ["a", "a\0", "a\0b", "A", "\uD800", "\uD801", "\uFFFD", "😀", "'; DROP TABLE entries; --", "a/b", huge + "x", huge + "y"];
        await Change(texts.Aggregate(new ChangeSet(), (changes, text) => changes.PutObject(new PonderObject("User", text).In("/teams", text).With(text, text))));
        await Change(new ChangeSet().RemoveObject(new("User", texts[^1])));

        using var engine = Open();
        Assert.Null(engine.Administrator.FindObject(new("User", texts[^1])));
        Assert.All(texts[..^1], text =>
        {
            var found = engine.Administrator.FindObject(new("User", text));
            Assert.Equal(new PonderObject("User", text).In("/teams", text).Domains, found.Domains);
            Assert.Equal(text, found.Attributes[text]);
        });
    }

    [Fact]
    public async Task A_refused_batch_stores_nothing()
    {
        await Assert.ThrowsAsync<ChangeRefusedException>(() => Change(new ChangeSet().AddMember(Bob, "/staff").RemoveMember(Gus, "/staff")));

        using var engine = Open();
        Assert.Equal(0, engine.Administrator.Version);
        Assert.Null(engine.Administrator.FindObject(Bob));
    }

    [Fact]
    public async Task A_write_that_fails_half_way_leaves_nothing_in_the_store_or_in_force()
    {
        using (var engine = Open())
        {
            RefuseVersion(1);
            var error = await Assert.ThrowsAsync<StoreException>(() => engine.Administrator.AddMemberAsync(Bob, "/staff"));
            Assert.StartsWith("The change was not made", error.Message, StringComparison.Ordinal);
            Assert.False(error.IsOutcomeUnknown);
            Assert.False(engine.Permits("User:bob read Doc:1"));
        }

        Assert.Equal(0, Count(EntriesTable));
    }

    [Fact]
    public async Task Concurrent_changes_each_get_a_version()
    {
        using (var engine = Open())
        {
            var versions = await Task.WhenAll(Enumerable.Range(0, 30).Select(i => Task.Run(() => engine.Administrator.AddMemberAsync(Bob, $"/teams/t{i}"))));
            Assert.Equal(Enumerable.Range(1, 30).Select(i => (long)i), versions.Order());
        }

        using var again = Open();
        Assert.Equal(30, again.Administrator.FindObject(Bob).Domains.Count);
    }

    [Fact]
    public async Task The_store_holds_the_state_and_not_its_history()
    {
        using var engine = Open();
        for (var i = 0; i < 20; i++)
        {
            await engine.Administrator.ApplyAsync(new ChangeSet().SetAttribute(Ann, "visits", i).AddMember(new("User", $"temp{i}"), "/staff"));
            await engine.Administrator.RemoveObjectAsync(new("User", $"temp{i}"));
        }

        Assert.Equal(1, Count(EntriesTable));
    }

    [Fact]
    public async Task Stored_changes_are_laid_over_changed_files()
    {
        await Change(new ChangeSet().RemoveMember(Ann, "/staff").AddMember(Bob, "/staff").PutObject(new PonderObject("User", "gus").In("/former")));

        using var engine = Open(domains: TestEngine.Objects("User:ann /staff /auditors", "User:bob /auditors", "User:gus /staff", "User:new /staff", "Doc:1 /docs"));
        Assert.Equal(["/auditors"], engine.Administrator.FindObject(Ann).Domains);
        Assert.Equal(["/auditors", "/staff"], engine.Administrator.FindObject(Bob).Domains);
        Assert.Equal(["/former"], engine.Administrator.FindObject(Gus).Domains);
        Assert.True(engine.Permits("User:new read Doc:1"));
    }

    [Fact]
    public async Task Files_that_do_not_fit_the_stored_changes_stop_the_start_and_lose_nothing()
    {
        await Change(new ChangeSet().AddDomain("/guests", "/staff"));

        var error = Assert.Throws<PolicyException>(() => Open(domains: """{"domains": {"/staff": {"in": ["/guests"]}}}"""));
        Assert.Contains("with the changes in the store, the domains would form a cycle", error.Message, StringComparison.Ordinal);
        using var engine = Open();
        Assert.True(engine.Permits("User:gus read Doc:1"));
    }

    [Fact]
    public async Task An_accepted_change_does_not_stop_the_next_strict_start()
    {
        PonderEngine Strict() => TestEngine.Of(Policies, configure: builder => Use(builder.Configure(options => options.TreatWarningsAsErrors = true)));
        using (var engine = Strict())
        {
            await engine.Administrator.AddMemberAsync(Bob, "/staff");
        }

        using var again = Strict();
        Assert.Equal([Bob], again.Administrator.ListMembers("/staff"));
    }

    [Fact]
    public async Task A_callers_ambient_transaction_cannot_undo_an_acknowledged_change()
    {
        using (var engine = Open())
        {
            using var abandoned = new TransactionScope(TransactionScopeAsyncFlowOption.Enabled);
            await engine.Administrator.RemoveMemberAsync(Ann, "/staff");
        }

        using var again = Open();
        Assert.False(again.Permits("User:ann read Doc:1"));
    }

    [Fact]
    public async Task After_disposal_a_change_or_a_wait_fails()
    {
        var engine = Open();
        var waiting = engine.Reaches(1);
        await engine.DisposeAsync();

        await Assert.ThrowsAsync<ObjectDisposedException>(() => waiting);
        await Assert.ThrowsAsync<ObjectDisposedException>(() => engine.Administrator.AddMemberAsync(Bob, "/staff"));
    }

    [Fact]
    public void A_second_store_is_refused()
    {
        var builder = new PonderBuilder();
        Use(builder);

        Assert.Throws<InvalidOperationException>(() => Use(builder));
    }

    protected abstract void Use(PonderBuilder builder);

    protected abstract void Execute(string sql);

    protected abstract long Count(string rows);

    /// <summary>Makes the last statement of the change with that version fail.</summary>
    protected abstract void RefuseVersion(int version);

    protected PonderEngine Open(string policies = Policies, string domains = null) => TestEngine.Of(policies, domains ?? People, Use, Time);

    private async Task Change(ChangeSet changes)
    {
        using var engine = Open();
        await engine.Administrator.ApplyAsync(changes);
    }
}
