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

    public PolicyFile() => Replace();

    /// <summary>The engine loads a version once two polls have seen it, which must fit between two writes.</summary>
    public static TimeSpan PollInterval => TimeSpan.FromMilliseconds(25);

    public string Path => System.IO.Path.Combine(_folder.FullName, "policies.pdr");

    /// <summary>Replaces the file on the beat, and returns how many versions were in force when the next was due.</summary>
    public Task<int> KeepReplacingAsync(IServiceProvider server, TimeSpan duration) => Task.Factory.StartNew(
        () =>
        {
            var administrator = server.GetRequiredService<IAdministrator>();
            var clock = Stopwatch.StartNew();
            var reloads = 0;
            for (var beat = 1; beat <= duration.TotalSeconds * ReloadsPerSecond; beat++)
            {
                Replace();
                Thread.Sleep(Math.Max(0, (beat * 1000 / ReloadsPerSecond) - (int)clock.ElapsedMilliseconds));
                reloads += administrator.Policies.All.Any(policy => policy.Name == $"/nurses{_version}") ? 1 : 0;
            }

            return reloads;
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);

    public void Dispose() => _folder.Delete(recursive: true);

    private void Replace()
    {
        File.WriteAllText(Path + ".new", $"inst auth+ nurses{++_version} {{ subject /roles/nurse; target /records; action read; }}\n{Others}");
        File.Move(Path + ".new", Path, overwrite: true);
    }
}
