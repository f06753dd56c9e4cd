namespace Ponder.Syntax;

// PDR0001 to PDR0099: encodings, tokens and grammar.
internal static partial class Problems
{
    public static DiagnosticDescriptor InvalidEncoding => Error(
        "PDR0001", "Unreadable encoding", "{0}",
        "Policy files are UTF-8 or UTF-16. Most editors offer the encoding under 'Save as'.");

    public static DiagnosticDescriptor FileTooLarge => Error(
        "PDR0002", "File too large", "the file is larger than the limit of {0} MiB",
        "Split it into several files, and load their folder.");

    public static DiagnosticDescriptor TooManyErrors => Error(
        "PDR0003", "Too many errors", "too many errors: only the first {0} are shown",
        "Correct these, and check again.");

    public static DiagnosticDescriptor TooManyWarnings => Warning(
        "PDR0004", "Too many warnings", "too many warnings: only the first {0} are shown",
        "Correct these, and check again.");
}
