using System.Collections.Concurrent;
using System.Diagnostics.Metrics;
using System.Globalization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Diagnostics.Metrics.Testing;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Testing;
using Microsoft.Extensions.Time.Testing;

namespace Ponder.Tests.Obligations;

/// <summary>An engine in a real container, on a fake clock, whose logs and metrics can be read. Its agent can <c>note</c> things.</summary>
internal sealed class Rig : IAsyncDisposable
{
    public static readonly string Domains = TestEngine.Objects("Agent:sec /agents", "User:ann /users", "User:bob /users/new", "Doc:1 /docs");

    private readonly ServiceProvider _provider;
    private readonly MetricCollector<long> _drops;

    public Rig(string policies, Action<PonderBuilder> configure = null, Action<ObligationOptions> limits = null, string domains = null, DateTimeOffset? start = null)
    {
        Clock = new(start ?? TestEngine.Start);
        var services = new ServiceCollection().AddMetrics().AddSingleton<TimeProvider>(Clock).AddSingleton(Notes)
            .AddLogging(logging => logging.SetMinimumLevel(LogLevel.Trace).AddFilter("Ponder.Decisions", LogLevel.Information).AddFakeLogging());
        var builder = services.AddPonder().AddPolicyText(policies).AddDomainsText(domains ?? Domains).AddHandler("/agents", Notes);
        builder.Configure(options => limits?.Invoke(options.Obligations));
        configure?.Invoke(builder);
        _provider = services.BuildServiceProvider(validateScopes: true);
        _drops = new(_provider.GetRequiredService<IMeterFactory>(), "Ponder", "ponder.obligation.dropped");
        Engine = _provider.GetRequiredService<PonderEngine>();
        Events = _provider.GetRequiredService<IEvents>();
        Log = _provider.GetFakeLogCollector();
    }

    public FakeTimeProvider Clock { get; }

    public Notes Notes { get; } = new();

    public PonderEngine Engine { get; }

    public IEvents Events { get; }

    public FakeLogCollector Log { get; }

    public static string Obligation(string trigger, string body, string more = "", string name = "duty") =>
        $"inst oblig {name} {{ on {trigger}; subject s = /agents; do {body}; {more} }}\n";

    public long Drops(string reason) => _drops.GetMeasurementSnapshot().Where(drop => Equals(drop.Tags["ponder.reason"], reason)).Sum(drop => drop.Value);

    public MetricCollector<long> Measure(string instrument) => new(_provider.GetRequiredService<IMeterFactory>(), "Ponder", instrument);

    public List<FakeLogRecord> Logged(int id) => [.. Log.GetSnapshot().Where(record => record.Id.Id == id)];

    /// <summary>What has been noted since the last call, once all is quiet.</summary>
    public async Task<string> TakeAsync()
    {
        await Events.WhenIdleAsync();
        return Notes.Take();
    }

    /// <summary>Plays words such as <c>a(x,y)</c> and <c>+90</c> (minutes), and gives each word's notes; <c>-</c> stands for none.</summary>
    public async Task<string> PlayAsync(string script)
    {
        List<string> outcomes = [];
        foreach (var word in script.Split(' '))
        {
            if (word[0] == '+')
            {
                Clock.Advance(TimeSpan.FromMinutes(double.Parse(word, CultureInfo.InvariantCulture)));
            }
            else
            {
                var parts = word.Split(['(', ',', ')'], StringSplitOptions.RemoveEmptyEntries);
                Assert.True(Events.Raise(parts[0], [.. parts[1..]]));
            }

            outcomes.Add(await TakeAsync() is { Length: > 0 } notes ? notes : "-");
        }

        return string.Join(' ', outcomes);
    }

    public async ValueTask DisposeAsync()
    {
        await Engine.DisposeAsync();
        _drops.Dispose();
        await _provider.DisposeAsync();
    }
}

internal sealed class Notes
{
    private readonly ConcurrentQueue<string> _notes = [];

    public void Note(object what, object more = null) => _notes.Enqueue(more is null ? Show(what) : $"{Show(what)}/{Show(more)}");

    internal string Take()
    {
        var all = string.Join(',', _notes);
        _notes.Clear();
        return all;
    }

    private static string Show(object what) => what switch
    {
        null => "null",
        DateTimeOffset instant => instant.ToString("dd'T'HH:mm", CultureInfo.InvariantCulture),
        object[] items => $"[{string.Join(' ', items.Select(Show))}]",
        _ => Convert.ToString(what, CultureInfo.InvariantCulture),
    };
}

/// <summary>A handler that waits to be let through.</summary>
internal sealed class Gate
{
    private readonly TaskCompletionSource _open = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource _entered = new(TaskCreationOptions.RunContinuationsAsynchronously);

    internal Task Entered => _entered.Task;

    internal CancellationToken Token { get; private set; }

    public async Task WaitAsync(CancellationToken cancellationToken)
    {
        Token = cancellationToken;
        _entered.TrySetResult();
        await _open.Task.WaitAsync(cancellationToken);
    }

    /// <summary>Holds its thread, and pays no heed to cancellation.</summary>
    public void Block()
    {
        _entered.TrySetResult();
        _open.Task.Wait();
    }

    internal void Open() => _open.TrySetResult();
}
