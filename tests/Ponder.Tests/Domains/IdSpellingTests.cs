using Microsoft.Extensions.Time.Testing;
using Ponder.Administration;
using Ponder.Values;
using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Domains;

public sealed class IdSpellingTests : IDisposable
{
    private const string Key = "0a1b2c3d-0000-4000-8000-00000000000f";

    private readonly string _file = Path.GetTempFileName();
    private readonly FakeTimeProvider _time = new(Start);

    public static TheoryData<string, string> Misspelt => new()
    {
        { "Case:0A1B2C3D-0000-4000-8000-00000000000F", $"Case:{Key}" },
        { $"Case:{{{Key}}}", $"Case:{Key}" },
        { "Case:0a1b2c3d00004000800000000000000f", $"Case:{Key}" },
        { "Bill:007", "Bill:7" },
        { "Bill:+7", "Bill:7" },
        { "Bill:-0", "Bill:0" },
        { "Stamp:018446744073709551615", "Stamp:18446744073709551615" },
    };

    public void Dispose() => File.Delete(_file);

    [Theory]
    [MemberData(nameof(Misspelt))]
    public void A_domains_file_with_another_spelling_does_not_load(string wrong, string right)
    {
        var fault = Assert.Single(Assert.Throws<PolicyException>(() => Load($"{wrong} /frozen")).Diagnostics);

        Assert.Equal(("PDR0410", _file, 2), (fault.Code, fault.Location.File, fault.Location.Line));
        Assert.Contains($"'{right}'", fault.Message);
    }

    [Theory]
    [MemberData(nameof(Misspelt))]
    public async Task A_change_that_stores_another_spelling_is_refused(string wrong, string right)
    {
        await using var engine = Load();
        var item = Ref(wrong);

        foreach (var change in new[] { new ChangeSet().AddMember(item, "/frozen"), new ChangeSet().PutObject(new(item.Type, item.Id)), new ChangeSet().SetAttribute(item, "a", 1) })
        {
            Assert.EndsWith($"write {right}.", (await Assert.ThrowsAsync<ChangeRefusedException>(() => engine.Administrator.ApplyAsync(change))).Message);
        }

        await engine.Administrator.ApplyAsync(new ChangeSet().AddMember(Ref(right), "/frozen"));
    }

    [Fact]
    public void A_reload_with_another_spelling_keeps_the_denial()
    {
        using var engine = Load("Bill:7 /frozen", "Bill:draft /frozen", "Tag:007 /frozen", "User:007 /frozen");

        Write("Bill:07 /frozen");
        Poll();
        Assert.False(engine.Authorizer.Check(Ref("User:ann"), "pay", new Bill(7)).IsPermitted);

        Write("Bill:8 /frozen");
        Poll();
        Assert.True(engine.Authorizer.Check(Ref("User:ann"), "pay", new Bill(7)).IsPermitted);
    }

    [Fact]
    public async Task What_was_stored_earlier_is_laid_out_and_can_be_removed()
    {
        await using var engine = Load();
        var item = Ref("Bill:007");
        var entry = ObjectState.Blank(item) with { Added = [DomainPath.Parse("/frozen")], IsStored = true };
        await engine.Keeper.ChangeAsync(transaction => transaction.Set(entry), TestContext.Current.CancellationToken);
        await engine.Keeper.ChangeAsync(transaction => transaction.Restore(), TestContext.Current.CancellationToken);
        Assert.True(engine.Keeper.Snapshot.Directory.Find(item).Exists);

        await engine.Administrator.ApplyAsync(new ChangeSet().RemoveMember(item, "/frozen").RemoveObject(item));

        Assert.False(engine.Keeper.Snapshot.Directory.Find(item).Exists);
    }

    private void Write(params string[] entries) => File.WriteAllText(_file, "\n" + Objects(entries));

    private void Poll()
    {
        _time.Advance(TimeSpan.FromSeconds(1));
        _time.Advance(TimeSpan.FromSeconds(1));
    }

    private PonderEngine Load(params string[] entries)
    {
        Write(entries);
        return Of("inst auth+ p { subject /; target /; action pay; } inst auth- no { subject /; target /frozen; action pay; }", time: _time, configure: builder => builder
            .AddDomains(_file)
            .Configure(options => options.ReloadOnChange = true)
            .Describe<Case>(item => item.Key, "/cases")
            .Describe<Bill>(bill => bill.Number, "/bills")
            .Describe<Stamp>(stamp => stamp.Serial, "/stamps")
            .Describe<Tag>(tag => tag.Name, "/tags"));
    }

    private sealed record Case(Guid? Key);

    private sealed record Bill(int Number);

    private sealed record Stamp(ulong Serial);

    private sealed record Tag(string Name);
}
