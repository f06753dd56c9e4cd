using System.Diagnostics;

namespace Ponder.LoadRun;

/// <summary>A file of twenty policies. Each version gives the load the same answers, and the <see cref="Probe"/> the opposite one.</summary>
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
    public async Task<int> KeepReplacingAsync(Probe probe, TimeSpan duration)
    {
        Timers.Release();
        var reloads = await KeepReplacingAsync(Path, duration, probe);
        Timers.Hold();
        return reloads;
    }

    /// <summary>Does as much with a file that nobody reads, since writing and probing are the work of neither server.</summary>
    public Task KeepReplacingUnreadAsync(Probe probe, TimeSpan duration) => KeepReplacingAsync(Path + ".unread", duration, probe);

    public void Dispose() => _folder.Delete(recursive: true);

    private Task<int> KeepReplacingAsync(string path, TimeSpan duration, Probe probe) => Task.Factory.StartNew(
        () =>
        {
            var clock = Stopwatch.StartNew();
            var reloads = 0;
            for (var beat = 1; beat <= duration.TotalSeconds * ReloadsPerSecond; beat++)
            {
                Replace(path);
                Thread.Sleep(Math.Max(0, (beat * 1000 / ReloadsPerSecond) - (int)clock.ElapsedMilliseconds));
                reloads += probe.IsPermitted() == (_version % 2 == 0) ? 1 : 0;
            }

            return reloads;
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    private void Replace(string path)
    {
        _version += path == Path ? 1 : 0;
        File.WriteAllText(path + ".new", $"inst auth+ nurses{_version} {{ subject /roles/nurse + /roles/shift{_version % 2}; target /records; action read; }}\n{Others}");
        File.Move(path + ".new", path, overwrite: true);
    }
}
