namespace Ponder.Syntax;

/// <summary>One entry of the catalogue. Both the message and the hint may use the arguments <c>{0}</c> to <c>{9}</c>.</summary>
internal sealed record DiagnosticDescriptor(string Code, DiagnosticSeverity Severity, string Title, string MessageFormat, string Hint)
{
    /// <summary>Makes a diagnostic. An argument that is a <see cref="SourceSpan"/> is quoted as its text, shortened.</summary>
    public Diagnostic At(SourceSpan span, params ReadOnlySpan<object?> arguments) =>
        new(Code, Severity, span, MessageText.Format(MessageFormat, arguments), MessageText.Format(Hint, arguments), []);
}
