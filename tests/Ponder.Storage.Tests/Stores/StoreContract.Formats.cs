using Ponder.Tests;
using static Ponder.Storage.Tests.Office;

namespace Ponder.Storage.Tests.Stores;

public abstract partial class StoreContract
{
    // A fixture is what a released version wrote. It is never regenerated: a new format gets a new one.
    [Fact]
    public async Task A_store_of_format_1_opens_and_takes_changes()
    {
        Execute(await File.ReadAllTextAsync(Path.Combine(AppContext.BaseDirectory, "Fixtures", FixtureName)));

        using (var engine = Open())
        {
            Assert.Equal(4, engine.Administrator.Version);
            Assert.Equal(["/temps"], engine.Administrator.FindObject(Bob).Domains);
            Assert.Equal(Samples.Described(Samples.Attributes), Samples.Described(engine.Administrator.FindObject(Bob).Bag));
            Assert.True(engine.Permits("User:bob read Doc:1"));
            Assert.False(engine.Permits("User:ann read Doc:1"));
            Assert.Null(engine.Administrator.FindObject(new("Doc", "2")));
            Assert.False(engine.Administrator.IsInForce("/auditing"));
            Assert.False(engine.Permits("User:bob print Doc:1"));
            Assert.True(engine.Permits("User:hal read Doc:1"));
            Assert.Equal(TestEngine.Start.AddHours(24), Assert.Single(engine.Delegations.ListHeld(Hal)).ExpiresAt);

            // Each kind of key must still be the one that the fixture has, or the old row would come back.
            await engine.Administrator.ApplyAsync(new ChangeSet()
                .RemoveObject(Bob).RemoveObject(new("User", new string('x', 300))).DetachDomain("/temps", "/staff").Enable("/auditing").ResetPolicies()
                .RevokeGrant(Assert.Single(engine.Delegations.ListHeld(Gus)).Id));
        }

        Assert.Equal(3, Count(EntriesTable));
    }

    [Fact]
    public async Task A_newer_format_is_refused_untouched()
    {
        await Change(new ChangeSet().AddMember(Bob, "/staff"));
        SetFormat(2);
        var before = Fingerprint();

        var error = Assert.Throws<StoreException>(() => Open());
        Assert.Contains("format version 2", error.Message, StringComparison.Ordinal);
        Assert.Equal(before, Fingerprint());
    }

    [Fact]
    public async Task A_damaged_entry_stops_the_start()
    {
        await Change(new ChangeSet().RemoveMember(Ann, "/staff"));
        Execute($"UPDATE {EntriesTable} SET data = substr(data, 1, 12)");

        Assert.Contains("damaged", Assert.Throws<StoreException>(() => Open()).Message, StringComparison.Ordinal);
    }

    protected abstract void SetFormat(int format);

    /// <summary>Changes whenever anything in the store is written.</summary>
    protected abstract string Fingerprint();
}
