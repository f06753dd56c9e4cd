namespace Ponder;

/// <summary>Another place that helps to explain a <see cref="Diagnostic"/>, such as the instantiation that led to it.</summary>
/// <param name="Location">The place.</param>
/// <param name="Message">What it has to do with the problem.</param>
public readonly record struct DiagnosticNote(SourceLocation Location, string Message)
{
    /// <summary>Returns <c>file(line,col): note: message</c>.</summary>
    public override string ToString() => Location.File.Length == 0 ? $"note: {Message}" : $"{Location}: note: {Message}";
}
