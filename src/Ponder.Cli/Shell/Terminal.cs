using System.Text;

namespace Ponder.Cli.Shell;

/// <summary>Where a command writes. Results go to <see cref="Out"/>, and whatever is said about them to <see cref="Error"/>.</summary>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
internal sealed record Terminal(Channel Out, Channel Error)
{
    public TimeProvider Time { get; init; } = TimeProvider.System;

    public static Terminal OfConsole()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = utf8;
        }

        return new(
            Open(new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = !Console.IsOutputRedirected }, Console.IsOutputRedirected, Environment.GetEnvironmentVariable),
            Open(new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true }, Console.IsErrorRedirected, Environment.GetEnvironmentVariable));
    }

    public static Channel Open(TextWriter writer, bool isRedirected, Func<string, string?> environment)
    {
        var isTerminal = !isRedirected && environment("TERM") != "dumb";
        return new(writer) { IsTerminal = isTerminal, HasColour = isTerminal && string.IsNullOrEmpty(environment("NO_COLOR")) };
    }

    /// <summary>Starts a count of the work done, which shows only on a terminal and only if the run turns out long. Dispose of it before writing results.</summary>
    public Progress StartProgress(string label, long total) => new(Error, Time, label, total);
}
