namespace Ponder.Syntax;

/// <summary>Collects the diagnostics of one load. A repeat is dropped, so a mistake in a type is reported once for all its instances.</summary>
internal sealed class DiagnosticBag
{
    private readonly List<Diagnostic> _diagnostics = [];
    private int _warnings;
    private bool _droppedWarnings;

    public bool HasErrors => ErrorCount > 0;

    /// <summary>How many errors were reported, repeats included: compare it before and after a step to learn whether that failed.</summary>
    public int ErrorCount { get; private set; }

    /// <summary>Whether errors are being dropped, so that there is no point in looking for more.</summary>
    public bool IsFull { get; private set; }

    public void Report(DiagnosticDescriptor problem, SourceSpan span, params ReadOnlySpan<object?> arguments) => Add(problem.At(span, arguments));

    public void Add(Diagnostic diagnostic)
    {
        bool isError = diagnostic.Severity == DiagnosticSeverity.Error;
        ErrorCount += isError ? 1 : 0;
        if ((isError ? IsFull : _droppedWarnings) || Holds(diagnostic))
        {
            return;
        }

        // Counted apart, so that a flood of warnings cannot push out an error.
        if ((isError ? _diagnostics.Count - _warnings : _warnings) == Limits.MaxDiagnostics)
        {
            IsFull |= isError;
            _droppedWarnings |= !isError;
            return;
        }

        _warnings += isError ? 0 : 1;
        _diagnostics.Add(diagnostic);
    }

    public void AddRange(IEnumerable<Diagnostic> diagnostics)
    {
        foreach (Diagnostic diagnostic in diagnostics)
        {
            Add(diagnostic);
        }
    }

    /// <summary>The diagnostics by file and position, and last a word on any that were dropped.</summary>
    public IReadOnlyList<Diagnostic> ToList() => _diagnostics.Count == 0 ? [] : Sorted();

    private List<Diagnostic> Sorted()
    {
        List<Diagnostic> sorted = [.. _diagnostics.OrderBy(d => d.Location.File, StringComparer.Ordinal).ThenBy(d => d.Span.Start)];
        if (_droppedWarnings)
        {
            sorted.Add(Problems.TooManyWarnings.At(default, Limits.MaxDiagnostics));
        }

        if (IsFull)
        {
            sorted.Add(Problems.TooManyErrors.At(default, Limits.MaxDiagnostics));
        }

        return sorted;
    }

    private bool Holds(Diagnostic diagnostic) => _diagnostics.Exists(known =>
        known.Span == diagnostic.Span && known.Code == diagnostic.Code && known.Severity == diagnostic.Severity && known.Message == diagnostic.Message);
}
