using System.CommandLine;

namespace Ponder.Cli.Shell;

/// <summary>
/// One command of the tool. A class that derives from this and has a public constructor without parameters needs no registration.
/// It may let a <see cref="PolicyException"/> (exit 1), or an <see cref="InputException"/> or I/O error (exit 2), escape: <see cref="Tool"/> prints them.
/// </summary>
/// <param name="name">Its name on the command line.</param>
/// <param name="description">One sentence, for <c>--help</c>.</param>
/// <param name="example">A whole command line, for <c>--help</c>.</param>
internal abstract class ToolCommand(string name, string description, string example) : Command(name, description)
{
    public string Example => example;

    public abstract Task<ExitCode> RunAsync(ParseResult given, Terminal terminal, CancellationToken cancellationToken);

    /// <summary>Adds an option, and returns it for reading its value.</summary>
    protected Option<T> Declare<T>(Option<T> option)
    {
        Options.Add(option);
        return option;
    }

    /// <summary>Adds an argument, and returns it for reading its value.</summary>
    protected Argument<T> Declare<T>(Argument<T> argument)
    {
        Arguments.Add(argument);
        return argument;
    }
}
