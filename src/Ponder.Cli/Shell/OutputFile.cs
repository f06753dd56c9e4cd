using Ponder.Binding;

namespace Ponder.Cli.Shell;

internal static class OutputFile
{
    /// <summary>The full path for <c>--output</c>, if a file can go there without overwriting an input.</summary>
    /// <param name="path">As it was given.</param>
    /// <param name="inputs">The full paths of what the command reads.</param>
    /// <param name="isPolicies">What is written is Ponder text, so it may replace a <c>.pdr</c> file that is not an input.</param>
    public static string Locate(string path, IEnumerable<string> inputs, bool isPolicies = false)
    {
        var full = path.Length == 0 || path.Contains('\0') ? throw new InputException("--output: the path is empty or not valid") : Path.GetFullPath(path);
        return Directory.Exists(full) ? throw new InputException($"--output: '{path}' is a folder, where a file is needed")
            : !Directory.Exists(Path.GetDirectoryName(full)) ? throw new InputException($"--output: the folder {Path.GetDirectoryName(full)} does not exist")
            : File.Exists(full) && PolicyFiles.RealPath(full) is var real
                && ((!isPolicies && real.EndsWith(".pdr", StringComparison.OrdinalIgnoreCase)) || inputs.Select(PolicyFiles.RealPath).Contains(real, PolicyFiles.PathComparer))
                ? throw new InputException($"--output: '{path}' holds policies or domains, which the output would overwrite")
            : full;
    }
}
