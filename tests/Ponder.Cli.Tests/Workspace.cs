using System.Text.Json.Nodes;
using Microsoft.Extensions.Time.Testing;
using Ponder.Cli.Shell;

namespace Ponder.Cli.Tests;

/// <summary>A scratch folder, and the tool run in this process on its files.</summary>
internal sealed class Workspace : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("ponder-").FullName;

    /// <summary>The tool's clock: a Monday, at noon.</summary>
    public FakeTimeProvider Time { get; } = new(new(2026, 6, 1, 12, 0, 0, TimeSpan.Zero));

    public string PathOf(string name) => Path.GetFullPath(name, Folder);

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(name)));
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    /// <summary>Runs a command line that is split at spaces, in which <c>~/</c> is this folder.</summary>
    public Task<Printed> RunAsync(string commandLine) =>
        RunAsync([.. commandLine.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.StartsWith("~/", StringComparison.Ordinal) ? PathOf(word[2..]) : word)]);

    public async Task<Printed> RunAsync(string[] arguments)
    {
        using StringWriter output = new(), error = new();
        var code = await Tool.RunAsync(arguments, new(new(output), new(error)) { Time = Time }, TestContext.Current.CancellationToken);
        return new(code, Tidy(output), Tidy(error));
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private string Tidy(StringWriter writer) => writer.ToString().ReplaceLineEndings("\n").Replace(Folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);
}

/// <summary>What a run printed, with the workspace's folder left out of paths.</summary>
internal sealed record Printed(int Code, string Out, string Error)
{
    public string[] Lines => Out.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    public JsonNode Json => JsonNode.Parse(Out);
}
