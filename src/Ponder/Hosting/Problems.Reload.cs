namespace Ponder.Syntax;

// PDR0470 to PDR0479: reloading.
internal static partial class Problems
{
    public static DiagnosticDescriptor Emptied => Error(
        "PDR0470", "Emptied while running", "'{0}' has become empty, so it is taken to be half-written",
        "To withdraw all that it held, leave a file with a comment in it.");

    public static DiagnosticDescriptor FilesKeepChanging => Error(
        "PDR0471", "Files keep changing", "the files changed each time that they were read",
        "Reload once they have been written.");
}
