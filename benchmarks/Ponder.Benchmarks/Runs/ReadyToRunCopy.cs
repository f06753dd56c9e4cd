using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace Ponder.Benchmarks.Runs;

/// <summary>This program, published with Ponder compiled ahead of time, as an application can choose to be.</summary>
internal static class ReadyToRunCopy
{
    private static readonly Lazy<string> Published = new(() => Publish());

    public static string Program => Published.Value;

    private static string Publish([CallerFilePath] string thisFile = "")
    {
        var project = Path.GetFullPath(Path.Combine(thisFile, "..", ".."));
        var artifacts = Path.GetFullPath(Path.Combine(project, "..", "..", "artifacts", "ready-to-run"));
        var output = Path.Combine(artifacts, "out");
        using var publish = Process.Start("dotnet", ["publish", project, "-c", "Release", "--use-current-runtime", "-p:PublishReadyToRun=true", $"-p:ArtifactsPath={artifacts}", "-o", output, "-v", "quiet", "--disable-build-servers"]);
        publish.WaitForExit();
        return publish.ExitCode == 0 ? Path.Combine(output, Path.GetFileName(ChildProcess.ThisProgram)) : throw new InvalidOperationException("Publishing failed; see above.");
    }
}
