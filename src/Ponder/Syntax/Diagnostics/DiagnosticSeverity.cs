namespace Ponder;

/// <summary>How serious a <see cref="Diagnostic"/> is.</summary>
public enum DiagnosticSeverity
{
    /// <summary>Probably a mistake, but the policies load.</summary>
    Warning,

    /// <summary>Nothing loads.</summary>
    Error,
}
