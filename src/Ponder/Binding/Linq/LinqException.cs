using Ponder.Syntax;

namespace Ponder.Binding;

/// <summary>Why a <c>linq</c> text is refused; the message completes the problem's.</summary>
internal sealed class LinqException(DiagnosticDescriptor problem, string detail) : Exception(detail)
{
    public DiagnosticDescriptor Problem => problem;

    public static LinqException NotAllowed(string what) => new(Problems.LinqNotAllowed, what);

    public static LinqException TooLarge(int limit, string what) => new(Problems.LinqTooLarge, Wording.Count(limit, what));
}
