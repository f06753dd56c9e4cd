using System.Globalization;
using System.Text;

namespace Ponder;

/// <summary>Policies could not be loaded. Nothing of them is in force.</summary>
public sealed class PolicyException : Exception
{
    private const int MaxShown = 50;

    internal PolicyException(IReadOnlyList<Diagnostic> diagnostics, Exception? innerException = null)
        : base(Describe(diagnostics), innerException)
    {
        Diagnostics = diagnostics;
    }

    /// <summary>The errors, and any warnings that came with them.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics { get; }

    private static string Describe(IReadOnlyList<Diagnostic> diagnostics)
    {
        int errors = diagnostics.Count(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        var text = new StringBuilder().Append(CultureInfo.InvariantCulture, $"The policies have {errors} {(errors == 1 ? "error" : "errors")}.");
        foreach (Diagnostic diagnostic in diagnostics.OrderByDescending(diagnostic => diagnostic.Severity).Take(MaxShown))
        {
            text.AppendLine().Append(diagnostic.Render());
        }

        if (diagnostics.Count > MaxShown)
        {
            text.AppendLine().Append(CultureInfo.InvariantCulture, $"... and {diagnostics.Count - MaxShown} more, in {nameof(Diagnostics)}.");
        }

        return text.ToString();
    }
}
