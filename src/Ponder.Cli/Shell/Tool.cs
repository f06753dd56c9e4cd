using System.CommandLine;
using System.CommandLine.Help;
using Ponder.Testing;

namespace Ponder.Cli.Shell;

/// <summary>Runs one command line, and turns what goes wrong into a message and an exit code.</summary>
internal static class Tool
{
    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        try
        {
            var code = await DispatchAsync(arguments, terminal, cancellationToken);
            terminal.Out.Flush();
            return (int)code;
        }
        catch (PolicyException error)
        {
            return Fail(terminal, ExitCode.Finding, error, error.Diagnostics);
        }
        catch (Exception error) when (error is InputException or ScenarioException or IOException or UnauthorizedAccessException)
        {
            return Fail(terminal, ExitCode.BadInput, error, (error as InputException)?.Diagnostics ?? (error as ScenarioException)?.Diagnostics ?? []);
        }
    }

    public static IEnumerable<ToolCommand> Commands() => typeof(Tool).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(ToolCommand)) && !type.IsAbstract)
        .Select(type => (ToolCommand)Activator.CreateInstance(type)!)
        .OrderBy(command => command.Name, StringComparer.Ordinal);

    private static async Task<ExitCode> DispatchAsync(string[] arguments, Terminal terminal, CancellationToken cancellationToken)
    {
        var root = new Command("ponder", "Checks, tests, analyses and formats Ponder policies.") { new HelpOption(), new VersionOption() };
        foreach (var each in Commands())
        {
            root.Add(each);
        }

        // Without response files, an id or a path may start with '@'.
        var given = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new() { ResponseFileTokenReplacer = null });
        var command = given.CommandResult.Command as ToolCommand;
        if (given.Errors.Count > 0)
        {
            foreach (var error in given.Errors)
            {
                terminal.Error.Line($"error: {error.Message}", Style.Bad);
            }

            terminal.Error.Line(command is null ? $"The commands are {string.Join(", ", root.Subcommands.Select(each => each.Name))}." : $"Example: {command.Example}");
            if (arguments is ["explain" or "why", ..])
            {
                terminal.Error.Line("To explain a decision, run ponder decide.");
            }

            return ExitCode.BadInput;
        }

        if (given.Action is null && command is not null)
        {
            return await command.RunAsync(given, terminal, cancellationToken);
        }

        using var text = new StringWriter();
        await given.InvokeAsync(new() { Output = text, Error = text, ProcessTerminationTimeout = null }, cancellationToken);
        terminal.Out.Lines(text.ToString().TrimEnd());
        if (given.Action is HelpAction)
        {
            terminal.Out.Lines($"\nExample:\n  {command?.Example ?? "ponder check --help"}");
        }

        return arguments.Length == 0 ? ExitCode.BadInput : ExitCode.Fine;
    }

    private static int Fail(Terminal terminal, ExitCode code, Exception error, IReadOnlyList<Diagnostic> diagnostics)
    {
        try
        {
            terminal.Out.Flush();
        }
        catch (IOException)
        {
            // The output itself may be what failed, and the message below says so.
        }

        terminal.Error.Diagnostics(diagnostics);
        if (diagnostics.Count == 0)
        {
            terminal.Error.Line($"error: {error.Message}", Style.Bad);
        }

        return (int)code;
    }
}
