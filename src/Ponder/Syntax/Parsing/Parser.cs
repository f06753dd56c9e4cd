namespace Ponder.Syntax;

internal static class Parser
{
    public static FileSyntax Parse(SourceText source, DiagnosticBag diagnostics) => throw new NotImplementedException();

    public static ExpressionSyntax? TryParseExpression(SourceSpan span) => throw new NotImplementedException();

    public static ScopeSyntax? TryParseScope(SourceSpan span) => throw new NotImplementedException();

    public static EventSyntax? TryParseEvent(SourceSpan span) => throw new NotImplementedException();

    public static IReadOnlyList<ActionSyntax>? TryParseActions(SourceSpan span) => throw new NotImplementedException();
}
