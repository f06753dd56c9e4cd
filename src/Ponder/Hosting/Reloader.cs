using System.Diagnostics;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using Microsoft.Extensions.Logging;
using Ponder.Administration;
using Ponder.Decisions;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Hosting;

/// <summary>
/// Puts changed files in force. It polls their contents rather than listening for events, which renames, link swaps and
/// network volumes all lose. A version is loaded once two polls in a row have seen it, from the very bytes that they saw.
/// </summary>
internal sealed class Reloader(StateKeeper keeper, FileVersion first, EngineHealth health, EngineMetrics metrics, ILogger logger) : IAsyncDisposable
{
    private const string HealthName = "reload";
    private const int PollsPerFullRead = 30;
    private const int PollsPerRetry = 10;
    private const int MostReads = 5;

    private readonly SemaphoreSlim _turn = new(1, 1);
    private FileVersion _good = first;
    private FileVersion? _unsettled;
    private Failure? _failure;
    private Ticker? _ticker;
    private long _polls;
    private bool _isStopped;

    public void StartPolling(TimeProvider time, TimeSpan interval) => _ticker = new(time, interval, PollAsync);

    /// <returns>Whether the files differed from those in force.</returns>
    public async Task<bool> ReloadAsync(CancellationToken cancellationToken)
    {
        await _turn.WaitAsync(cancellationToken).ConfigureAwait(false);
        try
        {
            ObjectDisposedException.ThrowIf(_isStopped, typeof(PonderEngine));
            _unsettled = null;
            if (IsGoodCurrent(readsLargeFiles: true))
            {
                return false;
            }

            // Read twice, so that files which are swapped together are not taken half from each version.
            var version = Enumerable.Range(0, MostReads).Select(_ => _good.ReadAgain()).FirstOrDefault(read => read.Image.IsCurrent());
            await LoadAsync(version ?? throw new PolicyException([Problems.FilesKeepChanging.At(default)]), cancellationToken).ConfigureAwait(false);
            return true;
        }
        finally
        {
            _turn.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        _ticker?.Dispose();
        await _turn.WaitAsync().ConfigureAwait(false);
        _isStopped = true;
        _turn.Release();
    }

    private static string Describe(Exception error) => ValueText.OneLine(
        (error as PolicyException ?? error.InnerException as PolicyException)?.Diagnostics.Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error).ToList() is [var shown, .. var rest]
            ? shown + (rest.Count == 0 ? "" : $" (and {rest.Count} more)")
            : error.Message);

    private async Task PollAsync()
    {
        await _turn.WaitAsync().ConfigureAwait(false);
        try
        {
            if (!_isStopped && NextVersion() is { } version)
            {
                // It has reported its own failure.
                await LoadAsync(version, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
        catch (Exception error)
        {
            Fail(null, error);
        }
        finally
        {
            _turn.Release();
        }
    }

    /// <summary>The version that is due to be loaded, if any.</summary>
    private FileVersion? NextVersion()
    {
        var readsLargeFiles = ++_polls % PollsPerFullRead == 0;
        var unsettled = _unsettled;
        _unsettled = null;
        if (unsettled?.Image.IsCurrent() == true)
        {
            return unsettled;
        }

        if (IsGoodCurrent(readsLargeFiles))
        {
            return null;
        }

        if (_failure is { Version: { } refused } failure && refused.Image.IsCurrent(readsLargeFiles))
        {
            // The files may have been refused for the sake of a membership or a policy that has changed since.
            var now = keeper.Snapshot;
            return _polls - failure.Poll >= PollsPerRetry && (now.Index != failure.State.Index || now.Directory != failure.State.Directory) ? refused : null;
        }

        _unsettled = _good.ReadAgain();
        return null;
    }

    private bool IsGoodCurrent(bool readsLargeFiles)
    {
        var isCurrent = _good.Image.IsCurrent(readsLargeFiles);
        if (isCurrent)
        {
            Recover();
        }

        return isCurrent;
    }

    private async Task LoadAsync(FileVersion version, CancellationToken cancellationToken)
    {
        using var activity = DecisionObservers.Tracing.StartActivity("ponder.reload");
        try
        {
            version.RequireWhole(_good);
            var layers = version.ParseDomains(_good, keeper.Settings.Host.Shapes.Spellings);

            // The policies load again even if only the domains differ, since their paths are checked against those.
            await keeper.RefoundAsync(foundation => version.LayOn(foundation, layers), cancellationToken).ConfigureAwait(false);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            activity?.SetStatus(ActivityStatusCode.Error, Describe(error));
            Fail(version, error);
            throw;
        }

        version.ReleaseDomains();
        _good = version;
        metrics.CountReload(succeeded: true);
        activity?.SetTag(DecisionTelemetry.VersionTag, keeper.Snapshot.Index.Policies.Version);
        EngineLog.Reloaded(logger);
        Recover();
    }

    private void Fail(FileVersion? version, Exception error)
    {
        var (cause, earlier) = (Describe(error), _failure);
        _failure = new(version, cause, keeper.Snapshot, _polls);
        health.Set(HealthName, HealthStatus.Unhealthy, $"The files could not be reloaded, so the last good ones stay in force: {cause}");
        if (earlier?.Version != version || earlier?.Cause != cause)
        {
            metrics.CountReload(succeeded: false);
            EngineLog.ReloadFailed(logger, cause, error is PolicyException or ChangeRefusedException ? null : error);
        }
    }

    private void Recover()
    {
        if (_failure is not null)
        {
            _failure = null;
            health.Set(HealthName, HealthStatus.Healthy);
            EngineLog.ReloadRecovered(logger);
        }
    }

    /// <summary>The version that was last refused, with the state that it was tried on.</summary>
    private sealed record Failure(FileVersion? Version, string Cause, Snapshot State, long Poll);
}
