namespace Ponder.Cli.Shell;

/// <summary>Ends a command with <see cref="ExitCode.BadInput"/>.</summary>
internal sealed class InputException : Exception
{
    /// <param name="message">A clause that names the cause, to follow <c>error:</c>.</param>
    public InputException(string message)
        : base(message)
    {
    }

    public InputException(PolicyException fault)
        : base(fault.Message, fault)
    {
        Diagnostics = fault.Diagnostics;
    }

    public IReadOnlyList<Diagnostic> Diagnostics { get; } = [];
}
