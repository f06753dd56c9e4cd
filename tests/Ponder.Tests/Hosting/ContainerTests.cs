using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Time.Testing;
using static Ponder.Tests.TestEngine;

namespace Ponder.Tests.Hosting;

public sealed class ContainerTests : IDisposable
{
    private const string AtNoon = "inst auth+ p { subject /staff; target /; action eat; when time.between(\"1200\", \"1201\") and time.date() = date(\"2026-06-01\"); }";

    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("ponder");

    public void Dispose() => _root.Delete(recursive: true);

    [Fact]
    public void It_works_on_a_bare_collection_and_takes_its_clock()
    {
        var services = new ServiceCollection().AddSingleton<TimeProvider>(new FakeTimeProvider(Start));
        services.AddPonder(Write("p.pdr", AtNoon));
        services.AddPonder().AddDomains(Write("a.json", Objects("U:a /other"))).AddDomains(Write("b.json", Objects("U:a /staff")));
        using var provider = services.BuildServiceProvider(new ServiceProviderOptions { ValidateOnBuild = true, ValidateScopes = true });

        Assert.True(provider.GetRequiredService<IAuthorizer>().Check(Ref("U:a"), "eat", Ref("D:1")).IsPermitted);
        Assert.Equal(["/other", "/staff"], provider.GetRequiredService<IAdministrator>().FindObject(Ref("U:a")).Domains);
    }

    [Fact]
    public async Task Mistakes_stop_a_host_from_starting_and_are_all_reported()
    {
        Write("p.pdr", "inst auth+ a { subject /; action x; }\ninst auth+ b { subject /; target /; action x; when limt > 1; }");
        using var host = Host(services => services.AddPonder("p.pdr"));

        var error = await Assert.ThrowsAsync<PolicyException>(() => host.StartAsync());

        Assert.Equal([1, 2], error.Diagnostics.Select(diagnostic => diagnostic.Location.Line));
        Assert.All(error.Diagnostics, diagnostic => Assert.NotEmpty(diagnostic.Hint));
    }

    [Fact]
    public async Task A_missing_file_says_where_it_was_looked_for()
    {
        using var host = Host(services => services.AddPonder("absent.pdr"));

        var error = await Assert.ThrowsAsync<PolicyException>(() => host.StartAsync());

        Assert.Contains(Path.Combine(_root.FullName, "absent.pdr"), error.Message);
        Assert.Contains(Path.Combine(AppContext.BaseDirectory, "absent.pdr"), error.Message);
    }

    [Fact]
    public async Task Warnings_refuse_a_load_if_the_options_say_so()
    {
        using var host = Host(services => services.Configure<PonderOptions>(options => options.TreatWarningsAsErrors = true).AddPonder().AddPolicyText("// nothing yet"));

        Assert.Equal(DiagnosticSeverity.Error, (await Assert.ThrowsAsync<PolicyException>(() => host.StartAsync())).Diagnostics[0].Severity);
    }

    [Fact]
    public void A_registration_that_cannot_work_is_refused_at_once()
    {
        var builder = new PonderBuilder().Describe<Timer>(timer => 1, "/timers").AddFunction("f", () => 1);

        Assert.Throws<ArgumentException>(() => builder.Describe<System.Timers.Timer>(timer => 1, "/timers"));
        Assert.Throws<ArgumentException>(() => builder.Describe<string>(text => text, "/texts"));
        Assert.Throws<ArgumentException>(() => builder.Describe<Uri>(uri => uri.Host, "sites"));
        Assert.Throws<ArgumentException>(() => builder.AddFunction("f", () => 2));
        Assert.Throws<ArgumentException>(() => builder.AddFunction("g", () => Task.FromResult(true)));
        Assert.Throws<InvalidOperationException>(() => builder.Services);
        Assert.Throws<InvalidOperationException>(() => new ServiceCollection().AddPonder().Build());
    }

    [Fact]
    public async Task The_current_subject_nests_and_flows()
    {
        using (CurrentSubject.Use("outer"))
        {
            using (CurrentSubject.Use("inner"))
            {
                Assert.Equal("inner", await Task.Run(() => CurrentSubject.Value));
            }

            Assert.Equal("outer", CurrentSubject.Value);
        }

        Assert.Null(CurrentSubject.Value);
    }

    private string Write(string name, string text)
    {
        var path = Path.Combine(_root.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }

    private IHost Host(Action<IServiceCollection> configure)
    {
        var builder = Microsoft.Extensions.Hosting.Host.CreateEmptyApplicationBuilder(new() { ContentRootPath = _root.FullName });
        configure(builder.Services);
        return builder.Build();
    }
}
