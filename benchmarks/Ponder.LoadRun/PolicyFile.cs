using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;

namespace Ponder.LoadRun;

/// <summary>A file of twenty policies. Each version gives the one that permits the requests a new name, and so the same answers.</summary>
internal sealed class PolicyFile : IDisposable
{
    public const int ReloadsPerSecond = 10;

    private static readonly string Others = string.Concat(Enumerable.Range(1, 19).Select(n =>
        $"inst auth+ team{n} {{ subject s = /roles/team{n}; target t = /files/team{n}; action read, write; when t.level <= s.level; }}\n"));

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("ponder-load-");
    private int _version;

    public PolicyFile() => Replace(Path);

    /// <summary>The engine loads a version once two polls have seen it, which must fit between two writes.</summary>
    public static TimeSpan PollInterval => TimeSpan.FromMilliseconds(25);

    public string Path => System.IO.Path.Combine(_folder.FullName, "policies.pdr");

    /// <summary>The engine's timers, which run only while its file is being replaced.</summary>
    public HeldTimers Timers { get; } = new();

    /// <summary>Replaces the file on the beat, and returns how many versions were in force when the next was due.</summary>
    public async Task<int> KeepReplacingAsync(IServiceProvider server, TimeSpan duration)
    {
        var administrator = server.GetRequiredService<IAdministrator>();
        Timers.Release();
        var reloads = await KeepReplacingAsync(Path, duration, () => administrator.Policies.Find($"/nurses{_version}") is not null);
        Timers.Hold();
        return reloads;
    }

    /// <summary>Writes as much to a file that nobody reads, since the writing is neither server's work.</summary>
    public Task KeepReplacingUnreadAsync(TimeSpan duration) => KeepReplacingAsync(Path + ".unread", duration, () => false);

    public void Dispose() => _folder.Delete(recursive: true);

    private Task<int> KeepReplacingAsync(string path, TimeSpan duration, Func<bool> isInForce) => Task.Factory.StartNew(
        () =>
        {
            var clock = Stopwatch.StartNew();
            var reloads = 0;
            for (var beat = 1; beat <= duration.TotalSeconds * ReloadsPerSecond; beat++)
            {
                Replace(path);
                Thread.Sleep(Math.Max(0, (beat * 1000 / ReloadsPerSecond) - (int)clock.ElapsedMilliseconds));
                reloads += isInForce() ? 1 : 0;
            }

            return reloads;
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private void Replace(string path)
    {
        File.WriteAllText(path + ".new", $"inst auth+ nurses{++_version} {{ subject /roles/nurse; target /records; action read; }}\n{Others}");
        File.Move(path + ".new", path, overwrite: true);
    }
}
