using Ponder.Syntax;

namespace Ponder.Binding;

/// <summary>Reports each problem once for its place in the text, with the uses and instantiations that led there.</summary>
internal sealed class Reporter(DiagnosticBag diagnostics)
{
    private const int MaxNotes = 20;

    private HashSet<(SourceSpan Span, string Code)>? _reported;

    public bool HasErrors => diagnostics.HasErrors;

    public void Report(Place place, DiagnosticDescriptor problem, SourceSpan span, params ReadOnlySpan<object?> arguments)
    {
        if (IsNew(problem, span))
        {
            Add(problem.At(span, arguments), place.Uses, place.Table);
        }
    }

    public void Report(NameTable table, DiagnosticDescriptor problem, SourceSpan span, params ReadOnlySpan<object?> arguments) =>
        Report(Place.Of(table), problem, span, arguments);

    /// <summary>Reports a name that is not among the candidates, which are read only if the problem is new.</summary>
    public void ReportUnknown(Place place, DiagnosticDescriptor problem, SourceSpan span, string name, IEnumerable<string> candidates, object? detail = null)
    {
        if (IsNew(problem, span))
        {
            Add(problem.At(span, name, detail).WithSuggestion(Suggestions.Nearest(name, candidates)), place.Uses, place.Table);
        }
    }

    /// <summary>Reports a clash with the definition at <paramref name="other"/>.</summary>
    public void ReportClash(NameTable table, DiagnosticDescriptor problem, SourceSpan span, string name, SourceSpan other)
    {
        if (IsNew(problem, span))
        {
            Add(problem.At(span, name).WithNote(other, "the other one is here"), null, table);
        }
    }

    /// <summary>Reports a limit; the caller throws the result.</summary>
    public BindingStoppedException Stop(Place place, Diagnostic diagnostic)
    {
        Add(diagnostic, place.Uses, place.Table);
        return new BindingStoppedException();
    }

    public BindingStoppedException Stop(NameTable table, Diagnostic diagnostic) => Stop(Place.Of(table), diagnostic);

    /// <summary>Names joined by arrows, with the middle of a long chain left out.</summary>
    public static string Chain(IReadOnlyList<string> names) =>
        string.Join(" -> ", names.Count <= 12 ? names : [.. names.Take(6), "...", .. names.TakeLast(5)]);

    private bool IsNew(DiagnosticDescriptor problem, SourceSpan span) => (_reported ??= []).Add((span, problem.Code));

    private void Add(Diagnostic diagnostic, Use? uses, NameTable table)
    {
        List<(SourceSpan Span, string Message)> notes = [];
        for (; uses is not null; uses = uses.Outer)
        {
            if (uses.Span != uses.Symbol.Span)
            {
                notes.Add((uses.Span, $"'{uses.Symbol.Name}' is used here"));
            }
        }

        for (var step = table.Instantiation; step is not null; step = step.Outer)
        {
            notes.Add((step.Syntax.Span, step.ToString()));
        }

        if (notes.Count > MaxNotes)
        {
            notes.RemoveRange(MaxNotes / 2, notes.Count - MaxNotes);
        }

        foreach (var (span, message) in notes)
        {
            diagnostic = diagnostic.WithNote(span, message);
        }

        diagnostics.Add(diagnostic);
        if (diagnostics.IsFull)
        {
            throw new BindingStoppedException();
        }
    }
}
