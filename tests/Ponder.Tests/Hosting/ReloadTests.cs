using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;
using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Hosting;

public sealed class ReloadTests : IDisposable
{
    private const string Read = "User:ann read Doc:1";
    private const string Write = "User:ann write Doc:1";

    private readonly string _root = Directory.CreateTempSubdirectory("ponder-").FullName;
    private readonly FakeTimeProvider _time = new(Start);
    private ServiceProvider _provider;
    private PonderEngine _engine;

    public ReloadTests()
    {
        Put("rules/main.pdr", Permit("read"));
        Put("domains.json", Objects("User:ann /staff", "User:bob /temps", "Doc:1 /docs"));
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public void Dispose()
    {
        _provider?.Dispose();
        Directory.Delete(_root, recursive: true);
    }

    [Theory]
    [InlineData("rules", false)]
    [InlineData("rules/main.pdr", false)]
    [InlineData("rules/main.pdr", true)]
    public void AChangeIsLoadedOnceItStandsStill(string input, bool byRename)
    {
        Run(input);
        var written = File.GetLastWriteTimeUtc(At("rules/main.pdr"));

        // The same length and time as before: only the contents tell.
        File.SetLastWriteTimeUtc(Put(byRename ? "next" : "rules/main.pdr", Permit("edit")), written);
        if (byRename)
        {
            File.Move(At("next"), At("rules/main.pdr"), overwrite: true);
        }

        Poll();
        Assert.True(_engine.Permits(Read));
        Poll();
        Assert.False(_engine.Permits(Read));
        Assert.True(_engine.Permits("User:ann edit Doc:1"));
    }

    [Fact]
    public void AValidHalfOfAFileIsNotLoadedWhileItGrows()
    {
        Run();
        foreach (var part in new[] { Permit("*"), Permit("*") + "\n", Permit("*") + "\n" + Deny("write") })
        {
            Put("rules/main.pdr", part);
            Poll();
            Assert.False(_engine.Permits(Write));
        }

        Poll();
        Assert.True(_engine.Permits("User:ann print Doc:1"));
        Assert.False(_engine.Permits(Write));
    }

    [Fact]
    public void FilesThatComeAndGoAndImportsAreFollowed()
    {
        Run();
        Put("common.pdr", Permit("write", "shared"));
        Put("rules/more/extra.pdr", "import \"../../common.pdr\";");
        Poll(2);
        Assert.True(_engine.Permits(Write));

        Put("common.pdr", Permit("print", "shared"));
        Poll(2);
        Assert.False(_engine.Permits(Write));

        File.Delete(At("rules/main.pdr"));
        Poll(2);
        Assert.Equal("/shared", Assert.Single(_engine.Administrator.Policies.All).Name);
    }

    [Fact]
    public void AFileThatIsNewlyImportedMustStandStillToo()
    {
        Run();
        Put("common.pdr", Permit("write", "shared"));
        Put("rules/extra.pdr", "import \"../common.pdr\";");
        Poll(1);
        Put("common.pdr", Permit("write", "finished"));
        Poll(1);
        Assert.False(_engine.Permits(Write));

        Poll(1);
        Assert.True(_engine.Permits(Write));
    }

    [Theory]
    [InlineData("volume")]
    [InlineData("volume/main.pdr")]
    public void AKubernetesVolumeIsFollowedThroughItsLinks(string input)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Making a symbolic link needs a privilege on Windows.");
        Put("volume/..1/main.pdr", Permit("read"));
        Directory.CreateSymbolicLink(At("volume/..data"), "..1");
        File.CreateSymbolicLink(At("volume/main.pdr"), "..data/main.pdr");
        Run(input);

        Put("volume/..2/main.pdr", Permit("write"));
        Directory.Delete(At("volume/..data"));
        Directory.CreateSymbolicLink(At("volume/..data"), "..2");
        Directory.Delete(At("volume/..1"), recursive: true);
        Poll(2);

        Assert.Equal((false, true), (_engine.Permits(Read), _engine.Permits(Write)));
    }

    [Theory]
    [InlineData("rules/deny.pdr", "inst auth- no { subject /staff; tar", "deny.pdr(1,")]
    [InlineData("rules/deny.pdr", "", "PDR0470")]
    [InlineData("rules/deny.pdr", "\uFEFF \n\0\0", "deny.pdr")]
    [InlineData("rules/deny.pdr", "import \"gone.pdr\";", "gone.pdr")]
    [InlineData("rules/deny.pdr", "inst auth- no { subject /staff; target /docs; action write; when nobody; }", "nobody")]
    [InlineData("rules/deny.pdr", "inst meta m raises e() { self.policies->notEmpty; }", "PDR0450")]
    [InlineData("domains.json", "{ \"objects\": { \"User:ann\": ", "PDR0401")]
    [InlineData("domains.json", "", "empty")]
    [InlineData("domains.json", null, "PDR0400")]
    [InlineData("domains.json", "{ \"domains\": { \"/Staff\": {}, \"/docs\": {} } }", "PDR0403")]
    public async Task ABadFileLeavesTheLastGoodOneUntilItIsMended(string file, string? text, string cause)
    {
        Put("rules/main.pdr", Permit("*"));
        Put("rules/deny.pdr", Deny("write"));
        Run();
        var (good, before) = (File.ReadAllText(At(file)), _engine.Keeper.Snapshot);

        File.Delete(Put(file, text ?? "") is var path && text is null ? path : At("nothing"));
        Poll(25);

        Assert.Same(before, _engine.Keeper.Snapshot);
        var health = await Health();
        Assert.Equal(HealthStatus.Unhealthy, health.Status);
        Assert.Contains(cause, health.Description);
        Assert.Contains(cause, Assert.Single(Logs(111)).Message);

        Put(file, good + (text == "" ? "" : "\n"));
        Poll(2);
        Assert.Equal(HealthStatus.Healthy, (await Health()).Status);
        Assert.Single(Logs(112));
    }

    [Fact]
    public async Task AFolderThatLosesAllItsFilesIsRefusedButACommentWithdrawsAFile()
    {
        Run();
        File.Delete(At("rules/main.pdr"));
        Assert.Equal("PDR0470", Assert.Single((await Assert.ThrowsAsync<PolicyException>(() => _engine.ReloadAsync(Token))).Diagnostics).Code);
        Assert.True(_engine.Permits(Read));

        Put("rules/main.pdr", "// Nothing is permitted.");

        Assert.True(await _engine.ReloadAsync(Token));
        Assert.False(_engine.Permits(Read));
        Assert.False(await _engine.ReloadAsync(Token));
    }

    [Fact]
    public void PoliciesAndDomainsChangeAsOne()
    {
        Run();
        var published = 0;
        _engine.Keeper.Published += (_, _) => published++;

        Put("rules/main.pdr", Permit("read").Replace("/staff", "/crew"));
        Poll();
        Put("domains.json", Objects("User:ann /crew", "Doc:1 /docs"));
        Poll(5);

        Assert.Equal(1, published);
        Assert.True(_engine.Permits(Read));
    }

    [Fact]
    public async Task WhatWasDoneAtRunTimeSurvives()
    {
        const string Lending = "inst deleg+ (p) lend { grantee /temps; }";
        Put("rules/main.pdr", Permit("read") + Lending + Permit("write", "off"));
        Run();
        await _engine.Administrator.ApplyAsync(new ChangeSet().AddMember(Ref("User:cy"), "/staff").Disable("/off").LoadPolicies("extra", Permit("print", "extra")), Token);
        await _engine.Delegations.DelegateAsync("/lend", Ref("User:ann"), Ref("User:bob"), cancellationToken: Token);

        Put("rules/main.pdr", Permit("read, edit") + Lending + Permit("write", "off"));
        Put("domains.json", Objects("User:ann /staff", "User:bob /temps", "Doc:1 /docs", "Doc:2 /docs"));
        Poll(2);

        Assert.All(["User:cy edit Doc:2", "User:bob read Doc:2", "User:ann print Doc:1"], request => Assert.True(_engine.Permits(request), request));
        Assert.False(_engine.Permits(Write));
    }

    [Fact]
    public async Task FilesRefusedForTheSakeOfAMembershipLoadOnceItIsGone()
    {
        Run();
        await _engine.Administrator.AddMemberAsync(Ref("User:ann"), "/temps", Token);
        Put("rules/main.pdr", Permit("write") + "inst meta m raises e() { /staff->intersection(/temps)->notEmpty; }");
        Poll(2);
        Assert.False(_engine.Permits(Write));

        await _engine.Administrator.RemoveMemberAsync(Ref("User:ann"), "/temps", Token);
        Poll(10);

        Assert.True(_engine.Permits(Write));
        Assert.Equal(HealthStatus.Healthy, (await Health()).Status);
    }

    [Theory]
    [InlineData("inst auth+ half { subj")]
    [InlineData("inst auth+ all { subject /staff; target /docs; action *; }")]
    public async Task LoadingTextAtRunTimeDoesNotReadTheDisk(string onDisk)
    {
        Put("rules/main.pdr", "import \"../common.pdr\";");
        Put("common.pdr", Permit("read"));
        Run();
        Put("common.pdr", onDisk);
        Put("rules/new.pdr", onDisk);

        await _engine.Administrator.ApplyAsync(new ChangeSet().LoadPolicies("extra", Permit("print", "extra")), Token);

        Assert.Equal(["/extra", "/p"], _engine.Administrator.Policies.All.Select(policy => policy.Name));
    }

    [Fact]
    public void ALargeFileIsFollowedEvenIfItsSizeAndTimeStay()
    {
        var padding = new string(' ', 2 << 20);
        Put("domains.json", Objects("User:ann /staff", "Doc:1 /docs") + padding);
        Run();
        Put("domains.json", Objects("User:bob /staff", "Doc:1 /docs") + padding + " ");
        Poll(2);
        Assert.False(_engine.Permits(Read));

        var written = File.GetLastWriteTimeUtc(At("domains.json"));
        File.SetLastWriteTimeUtc(Put("domains.json", Objects("User:ann /staff", "Doc:1 /docs") + padding + " "), written);
        Poll(31);

        Assert.True(_engine.Permits(Read));
    }

    [Theory]
    [InlineData(true, null, true)]
    [InlineData(true, false, false)]
    [InlineData(false, null, false)]
    public void ItIsOnByDefaultUnderAHostAlone(bool hasHost, bool? option, bool reloads)
    {
        var services = hasHost ? Host.CreateEmptyApplicationBuilder(new()).Services : new ServiceCollection();
        services.AddPonder(At("rules")).AddDomains(At("domains.json")).Configure(options => (options.TimeProvider, options.ReloadOnChange) = (_time, option));
        _engine = (_provider = services.BuildServiceProvider()).GetRequiredService<PonderEngine>();

        Put("rules/main.pdr", Permit("write"));
        Poll(3);

        Assert.Equal(reloads, _engine.Permits(Write));
    }

    [Fact]
    public async Task ADisposedEngineStopsReloading()
    {
        Run();
        await _engine.DisposeAsync();

        Put("rules/main.pdr", Permit("write"));
        Poll(3);

        Assert.True(_engine.Permits(Read));
        await Assert.ThrowsAsync<ObjectDisposedException>(() => _engine.ReloadAsync(Token));
    }

    [Fact]
    public async Task EveryAnswerComesFromOneWholeVersion()
    {
        Run();
        using var done = new CancellationTokenSource();
        var checking = Task.Run(
            () =>
            {
                while (!done.IsCancellationRequested)
                {
                    Assert.True(_engine.Permits(Read));
                }
            },
            Token);

        for (var i = 0; i < 20; i++)
        {
            Put("rules/main.pdr", Permit("read").Replace("/staff", $"/team{i}"));
            Put("domains.json", Objects($"User:ann /team{i}", "Doc:1 /docs"));
            Poll(2);
        }

        await done.CancelAsync();
        await checking;
        Assert.Equal(20, Logs(110).Count);
    }

    private static string Permit(string actions, string name = "p") => $"inst auth+ {name} {{ subject /staff; target /docs; action {actions}; }}";

    private static string Deny(string action) => $"inst auth- no {{ subject /staff; target /docs; action {action}; }}";

    private string At(string file) => Path.Combine(_root, file);

    private string Put(string file, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(file)));
        File.WriteAllText(At(file), text);
        return At(file);
    }

    private void Run(string policies = "rules")
    {
        var services = new ServiceCollection().AddLogging(logging => logging.AddFakeLogging());
        services.AddHealthChecks().AddPonder();
        services.AddPonder(At(policies)).AddDomains(At("domains.json")).Configure(options => (options.TimeProvider, options.ReloadOnChange) = (_time, true));
        _engine = (_provider = services.BuildServiceProvider()).GetRequiredService<PonderEngine>();
    }

    // With no other writer, a poll runs to its end inside Advance.
    private void Poll(int times = 1)
    {
        for (var i = 0; i < times; i++)
        {
            _time.Advance(TimeSpan.FromSeconds(1));
        }
    }

    private async Task<HealthReportEntry> Health() => (await _provider.GetRequiredService<HealthCheckService>().CheckHealthAsync(Token)).Entries["ponder"];

    private List<FakeLogRecord> Logs(int id) => [.. _provider.GetFakeLogCollector().GetSnapshot().Where(record => record.Category == "Ponder" && record.Id.Id == id)];
}
