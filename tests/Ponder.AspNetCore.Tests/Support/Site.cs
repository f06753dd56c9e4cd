using System.Collections.Concurrent;
using System.Net;
using System.Reflection;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Mvc.ApplicationParts;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Ponder.Decisions;

namespace Ponder.AspNetCore.Tests.Support;

/// <summary>An application on Kestrel, on a loopback port of its own.</summary>
internal sealed class Site : IAsyncDisposable, IDecisionObserver
{
    private readonly WebApplication _app;
    private readonly HttpClient _client;
    private readonly ConcurrentQueue<string> _reports = [];

    private Site(WebApplication app)
    {
        _app = app;
        _client = Reply.ClientFor(Address);
        app.Services.GetService<PonderEngine>()?.Keeper.Authorizer.Observers.Set(this, listens: true);
    }

    public string Address => _app.Urls.Single();

    public IAdministrator Administrator => _app.Services.GetRequiredService<IAdministrator>();

    public IReadOnlyList<FakeLogRecord> Log => _app.Services.GetFakeLogCollector().GetSnapshot();

    /// <summary>A builder with two authentication schemes, and nothing of Ponder.</summary>
    public static WebApplicationBuilder Builder()
    {
        var builder = WebApplication.CreateEmptyBuilder(new() { ApplicationName = typeof(Site).Assembly.GetName().Name });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        builder.Logging.AddFakeLogging();
        builder.Services.AddRouting().AddAuthorization().AddAuthentication(HeaderAuthentication.Staff)
            .AddScheme<AuthenticationSchemeOptions, HeaderAuthentication>(HeaderAuthentication.Staff, null)
            .AddScheme<AuthenticationSchemeOptions, HeaderAuthentication>(HeaderAuthentication.Partner, null);
        return builder;
    }

    /// <summary>An application that is put together rightly, in which <see cref="Chart"/>s are described and can be loaded.</summary>
    public static Task<Site> StartAsync(string policies, Action<WebApplication> map, Action<PonderAspNetCoreOptions>? options = null, Action<PonderBuilder>? more = null)
    {
        var builder = Builder();
        builder.Services.AddSingleton<Charts>();
        var ponder = builder.Services.AddPonder().AddPolicyText(policies).Describe<Chart>(chart => chart.Id, "/charts", chart => chart.Ward)
            .AddTargetResolver<Chart, int>((id, services, _) => services.GetRequiredService<Charts>().FindAsync(id))
            .AddAspNetCore(options);
        more?.Invoke(ponder);
        return StartAsync(builder, app =>
        {
            app.UsePonder();
            map(app);
        });
    }

    public static async Task<Site> StartAsync(WebApplicationBuilder builder, Action<WebApplication> configure)
    {
        var app = builder.Build();
        try
        {
            configure(app);
            await app.StartAsync();
            return new(app);
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    public static Action<PonderBuilder> Controllers(params Type[] controllers) => ponder => AddControllers(ponder.Services, controllers);

    public static void AddControllers(IServiceCollection services, params Type[] controllers) => services.AddControllers().ConfigureApplicationPartManager(parts =>
    {
        parts.ApplicationParts.Clear();
        parts.ApplicationParts.Add(new TypesPart(controllers));
    });

    public T Get<T>() => _app.Services.GetRequiredService<T>();

    public Task<Reply> SendAsync(string line, string? user, string? body = null, params (string, string?)[] headers) =>
        Reply.ToAsync(_client, line, body, [(HeaderAuthentication.Staff, user), .. headers]);

    /// <summary>The answer in short, as <see cref="Reply.ToString"/> gives it.</summary>
    public async Task<string> AskAsync(string line, string? user, string? body = null, params (string, string?)[] headers) => $"{await SendAsync(line, user, body, headers)}";

    public void Listen() => Get<PonderEngine>().Keeper.Authorizer.Observers.Set(this, listens: true);

    public void StopListening() => Get<PonderEngine>().Keeper.Authorizer.Observers.Set(this, listens: false);

    /// <summary>All that was reported, once every request has ended.</summary>
    public async Task<string> StopAndListReportsAsync()
    {
        await _app.StopAsync();
        return string.Join("; ", _reports);
    }

    public void Observe(in DecisionRecord record) => _reports.Enqueue($"{record.Decision.Outcome} {record.Subject.Id} {record.Action} {record.Target}");

    public async ValueTask DisposeAsync()
    {
        _client.Dispose();
        await _app.StopAsync();
        await _app.DisposeAsync();
    }

    private sealed class TypesPart(Type[] types) : ApplicationPart, IApplicationPartTypeProvider
    {
        public override string Name => nameof(TypesPart);

        public IEnumerable<TypeInfo> Types => types.Select(type => type.GetTypeInfo());
    }
}
