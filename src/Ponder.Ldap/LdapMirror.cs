using System.DirectoryServices.Protocols;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;
using Ponder.Domains;
using Ponder.Hosting;
using Ponder.Values;

namespace Ponder.Ldap;

/// <summary>Keeps one layer of an engine's directory equal to the last complete read of a server.</summary>
internal sealed class LdapMirror(LdapSource source, string layer, EngineSurroundings surroundings) : IAsyncDisposable
{
    private const int MostHangingReads = 8;
    private const int ServerDown = 81;

    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(30);

    private readonly ILogger _logger = surroundings.Loggers.CreateLogger("Ponder.Ldap");
    private readonly CancellationTokenSource _stop = new();
    private LdapCopy _copy = new(ObjectDirectory.Empty, [], []);
    private long _firstRead;
    private int _reads;
    private Task _following = Task.CompletedTask;

    private string? Warning => _copy.Cycles.Count == 0 ? null : ValueText.OneLine($"Groups form a cycle: {string.Join("; ", _copy.Cycles)}.");

    /// <exception cref="StoreException">The server cannot be read.</exception>
    public ObjectDirectory ReadFirst()
    {
        _firstRead = surroundings.Time.GetTimestamp();
        Adopt(ReadAsync().GetAwaiter().GetResult(), isNew: true);
        return _copy.Directory;
    }

    public LdapMirror Follow(PonderEngine engine)
    {
        var watch = new StalenessWatch(engine.Keeper, engine.Health, layer, "the LDAP directory", source.Options.MaxStaleness, OnStaleness);
        watch.Confirm(_firstRead, Warning);
        var first = Task.Delay(source.Options.RefreshInterval, surroundings.Time, _stop.Token);

        // The loop must not keep the request that happened to start the engine, nor act as its subject.
        using var unflowed = ExecutionContext.IsFlowSuppressed() ? null : (IDisposable)ExecutionContext.SuppressFlow();
        _following = Task.Run(() => FollowAsync(engine, watch, first));
        return this;
    }

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync().ConfigureAwait(false);
        await _following.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private async Task FollowAsync(PonderEngine engine, StalenessWatch watch, Task wait)
    {
        var interval = source.Options.RefreshInterval;
        while (true)
        {
            await wait.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
            try
            {
                var asked = surroundings.Time.GetTimestamp();
                await RefreshAsync(engine).ConfigureAwait(false);
                wait = Task.Delay(interval, surroundings.Time, _stop.Token);
                watch.Confirm(asked, Warning);
            }
            catch (Exception error) when (!_stop.IsCancellationRequested)
            {
                wait = Task.Delay(interval < RetryAfter ? interval : RetryAfter, surroundings.Time, _stop.Token);
                LdapLog.RefreshFailed(_logger, layer, error);
                watch.Fail(HealthStatus.Degraded, error.Message);
            }
        }
    }

    private async Task RefreshAsync(PonderEngine engine)
    {
        var copy = await ReadAsync().ConfigureAwait(false);
        if (copy.Directory.Objects.Count == 0 && _copy.Directory.Objects.Count > 0)
        {
            throw new StoreException($"{source.Name} now shows no objects at all, as when the account has lost its right to read them.");
        }

        var isNew = !DirectoryComparison.AreSame(copy.Directory, _copy.Directory);
        if (isNew)
        {
            await engine.Keeper.RefoundAsync(foundation => foundation.WithLayer(layer, copy.Directory), _stop.Token).ConfigureAwait(false);
        }

        Adopt(isNew ? copy : copy with { Directory = _copy.Directory }, isNew);
    }

    private void Adopt(LdapCopy copy, bool isNew)
    {
        foreach (var cycle in copy.Cycles.Except(_copy.Cycles))
        {
            LdapLog.Cycle(_logger, layer, ValueText.OneLine(cycle));
        }

        if (copy.WithoutId.Count > _copy.WithoutId.Count)
        {
            LdapLog.WithoutId(_logger, copy.WithoutId.Count, layer, copy.WithoutId[^1].ToString());
        }

        if (isNew)
        {
            LdapLog.Mirrored(_logger, copy.Directory.Objects.Count, layer);
        }

        _copy = copy;
    }

    // The client library blocks, and has no time limit for connecting or binding. So a read has a thread that can be left behind.
    private async Task<LdapCopy> ReadAsync()
    {
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(_stop.Token);
        var token = abandon.Token;
        try
        {
            if (Volatile.Read(ref _reads) >= MostHangingReads)
            {
                throw new IOException("earlier reads are still waiting for it");
            }

            Interlocked.Increment(ref _reads);
            var read = Task.Factory.StartNew(() => Read(token), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            return await read.WaitAsync(source.Options.ReadTimeout, _stop.Token).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            await abandon.CancelAsync().ConfigureAwait(false);
            throw new StoreException($"The LDAP directory {source.Name} could not be read: {Explain(error)}.", error);
        }
    }

    private LdapCopy Read(CancellationToken cancellationToken)
    {
        try
        {
            return new DirectoryMapper(source).Map(LdapReader.Read(source, surroundings.ContentRoot, cancellationToken));
        }
        finally
        {
            Interlocked.Decrement(ref _reads);
        }
    }

    private string Explain(Exception error) => error switch
    {
        TimeoutException => $"it took longer than {source.Options.ReadTimeout:c}",
        LdapException { ErrorCode: ServerDown or 91 or -11 } when source.IsLdaps || !source.Options.AllowPlainText =>
            "the server is unreachable, or its certificate is not trusted or not for that host name",
        TlsOperationException => "the server refused StartTLS; use ldaps://, or set up TLS on it",
        DirectoryOperationException { Response.ResultCode: ResultCode.SizeLimitExceeded or ResultCode.AdminLimitExceeded } =>
            "a size limit of the server cut the search short; lower PageSize, or raise the account's limit for paged searches",
        DirectoryOperationException { Response.ResultCode: ResultCode.NoSuchObject } => "the base entry does not exist, or the account may not see it",
        TypeInitializationException or DllNotFoundException => $"the system's LDAP library is needed ({error.GetBaseException().Message})",
        _ => error.Message.TrimEnd('.', ' '),
    };

    private void OnStaleness(bool isStale)
    {
        if (isStale)
        {
            LdapLog.Stale(_logger, layer, source.Options.MaxStaleness);
        }
        else
        {
            LdapLog.Recovered(_logger, layer);
        }
    }
}
