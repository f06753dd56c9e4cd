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
