using System.Diagnostics;

namespace Ponder.StoreRuns;

/// <summary>This program again, in a process of its own, spoken to a line at a time.</summary>
internal sealed class Child : IDisposable
{
    public const string Flag = "--child";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(15);

    private readonly Process _process;

    public Child(Store store, params string[] role)
    {
        string[] assembly = Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet" ? [typeof(Child).Assembly.Location] : [];
        _process = Process.Start(new ProcessStartInfo(Environment.ProcessPath, [.. assembly, Flag, .. role])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { [Store.KindVariable] = store.Kind, [Store.AddressVariable] = store.Address },
        });
    }

    public void Send(string line) => _process.StandardInput.WriteLine(line);

    public string Receive() => _process.StandardOutput.ReadLineAsync().WaitAsync(Patience).Result ?? throw new InvalidOperationException("A child process ended early.");

    public string Ask(string line)
    {
        Send(line);
        return Receive();
    }

    /// <summary>Sends SIGKILL, and returns the lines that had been written and not yet received.</summary>
    public string[] Kill()
    {
        _process.Kill();
        _process.WaitForExit();
        return _process.StandardOutput.ReadToEnd().Split('\n')[..^1];
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
