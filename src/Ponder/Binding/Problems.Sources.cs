namespace Ponder.Syntax;

// PDR0100 to PDR0119: files and imports.
internal static partial class Problems
{
    public static DiagnosticDescriptor InputMissing => Error(
        "PDR0100", "Missing policy file", "there is no policy file or folder at '{0}'",
        "Check the path. An application must copy its policy files to its output folder.");

    public static DiagnosticDescriptor InputUnreadable => Error(
        "PDR0101", "Unreadable policy file", "'{0}' cannot be read: {1}",
        "Check that it is a file or folder that this process may read.");

    public static DiagnosticDescriptor ImportUnreadable => Error(
        "PDR0102", "Unreadable import", "'{0}' cannot be imported: {1}",
        "The name is relative to the file that holds the import.");

    public static DiagnosticDescriptor ImportNotAllowed => Error(
        "PDR0103", "Import in loaded text", "'{0}' cannot be imported: text that is loaded at run time may not read files",
        "Load that file as well. All policies share one top level, so no import is needed then.");

    public static DiagnosticDescriptor ImportCycle => Error(
        "PDR0104", "Recursive import", "'{0}' imports itself: {1}",
        "Move what they share into a third one that imports neither.");

    public static DiagnosticDescriptor UnknownGroup => Error(
        "PDR0105", "Unknown group", "there is no group '{0}' to import",
        "Give the full name of a group, or a file's name in quotes.");

    public static DiagnosticDescriptor AmbiguousImport => Error(
        "PDR0106", "Ambiguous name", "'{0}' comes from more than one imported group",
        "Rename one of them, or import only one of the groups here.");

    public static DiagnosticDescriptor ImportTooLate => Error(
        "PDR0107", "Import that depends on itself", "'{0}' is made by a type that cannot be instantiated before this import is known",
        "Move the imported definitions to a group that is written out.");

    public static DiagnosticDescriptor NoPolicies => Warning(
        "PDR0110", "No policies", "there are no policies, so everything is denied",
        "Add one with 'inst auth+'. A type takes effect only through its instances.");

    public static DiagnosticDescriptor EmptyFolder => Warning(
        "PDR0111", "No policy files", "the folder '{0}' holds no .pdr files, so it permits nothing",
        "Check the path. Files and folders whose names start with '.' are skipped.");
}
