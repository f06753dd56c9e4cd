namespace Ponder.Cli.Shell;

internal enum ExitCode
{
    /// <summary>All is well, or the request is permitted.</summary>
    Fine = 0,

    /// <summary>Errors in a policy, a denial, a failed test, or whatever else the command looks for.</summary>
    Finding = 1,

    /// <summary>Wrong usage, or an input that is unreadable or malformed: the command could not give an answer.</summary>
    BadInput = 2,
}
