using System.Text;
using Ponder.Domains;

namespace Ponder.Testing;

/// <summary>A list of requests, events and changes, with what each should lead to. It runs on a real engine and a fake clock.</summary>
public sealed class Scenario
{
    private Scenario(ScenarioFile file) => File = file;

    internal ScenarioFile File { get; }

    /// <summary>Reads a scenario file. The paths in it are relative to that file.</summary>
    /// <exception cref="ScenarioException">It or its domains file is missing or malformed.</exception>
    public static Scenario Load(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var full = Path.GetFullPath(path);
        return Read(() => ScenarioReader.Read(full, JsonInput.ReadFile(full), Path.GetDirectoryName(full)!));
    }

    /// <summary>Reads a scenario that is given as text.</summary>
    /// <param name="json">The scenario.</param>
    /// <param name="folder">What the paths in it are relative to. The default is the current folder.</param>
    /// <exception cref="ScenarioException">It is malformed, or a file that it names is missing or malformed.</exception>
    public static Scenario Parse(string json, string? folder = null)
    {
        ArgumentNullException.ThrowIfNull(json);
        return Read(() => ScenarioReader.Read("scenario", Encoding.UTF8.GetBytes(json), Path.GetFullPath(folder ?? ".")));
    }

    /// <summary>Runs every step on a new engine, and compares each output with the step's <c>expect</c>.</summary>
    /// <param name="configure">Adds the application's own set-up, such as functions or more policies. The clock is always the scenario's.</param>
    /// <param name="cancellationToken">Stops the run between steps.</param>
    /// <exception cref="ScenarioException">The scenario expects nothing, or a field that no output has.</exception>
    /// <exception cref="PolicyException">The policies do not load.</exception>
    public Task<ScenarioResult> RunAsync(Action<PonderBuilder>? configure = null, CancellationToken cancellationToken = default) =>
        ScenarioTest.RunAsync(File, configure, cancellationToken);

    /// <summary>Runs the scenario, and throws unless it passes. That fails a test in any framework.</summary>
    /// <inheritdoc cref="RunAsync" path="/param"/>
    /// <exception cref="ScenarioException">A step failed, or the scenario expects nothing, or a field that no output has.</exception>
    /// <exception cref="PolicyException">The policies do not load.</exception>
    public async Task VerifyAsync(Action<PonderBuilder>? configure = null, CancellationToken cancellationToken = default)
    {
        var result = await RunAsync(configure, cancellationToken).ConfigureAwait(false);
        if (!result.Passed)
        {
            throw new ScenarioException(result.ToString());
        }
    }

    private static Scenario Read(Func<ScenarioFile> read)
    {
        try
        {
            return new(read());
        }
        catch (PolicyException fault)
        {
            throw new ScenarioException(fault);
        }
    }
}
