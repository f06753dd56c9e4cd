using Ponder.Compilation;
using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;
using BinaryOperator = Ponder.Model.BinaryOperator;

namespace Ponder.Decisions;

/// <summary>Finds the part of a condition that made it false or unknown, by running the same compiled form on its parts.</summary>
internal sealed class Blame(Compiler compiler, Request request)
{
    private const int LongestQuote = 120;

    private Request _request = request;

    public static string Quote(SourceSpan span)
    {
        var text = string.Join(' ', span.Text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        return $"'{ValueText.OneLine(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text)}'";
    }

    public Truth Test(Expr condition) => compiler.CompileTest(condition).Evaluate(ref _request);

    /// <summary>The part to blame for a condition that is not true, and a clause that says what is the matter with it.</summary>
    public (SourceSpan Span, string Clause) Find(Expr condition)
    {
        var truth = Test(condition);
        while (condition is BinaryExpr { Operator: BinaryOperator.And } both)
        {
            condition = Test(both.Left) == truth ? both.Left : both.Right;
        }

        return truth == Truth.False ? (condition.Span, $"{Quote(condition.Span)} is false{Operands(condition)}") : FindUnknown(condition);
    }

    // An iterator's body cannot run alone, since its variable has no value then.
    private static IEnumerable<Expr> Parts(Expr expr) => expr is IterateExpr iterate ? [iterate.Source] : Trees.Children(expr).OfType<Expr>();

    private (SourceSpan Span, string Clause) FindUnknown(Expr condition)
    {
        var cause = condition;
        while (UnknownPart(cause) is { } part)
        {
            cause = part;
        }

        var clause = ValueOf(cause).IsNullOrMissing ? "is missing or null"
            : cause is MemberExpr ? "could not be read"
            : cause is IterateExpr && ValueOf(((IterateExpr)cause).Source).Kind == ValueKind.List ? "is unknown for an element"
            : "is unknown" + Operands(cause);
        return (cause.Span, ReferenceEquals(cause, condition) ? $"{Quote(cause.Span)} {clause}" : $"{Quote(condition.Span)} is unknown, since {Quote(cause.Span)} {clause}");
    }

    private Expr? UnknownPart(Expr expr) => expr is ConditionalExpr choice && Test(choice.Condition) is not Truth.Unknown and var taken
        ? taken == Truth.True ? choice.Then : choice.Else
        : Parts(expr).FirstOrDefault(part => !ValueOf(part).IsKnown);

    private Value ValueOf(Expr expr) => compiler.CompileValue(expr).Evaluate(ref _request);

    private string Operands(Expr expr)
    {
        var shown = Parts(expr is UnaryExpr { Operand: UnaryExpr inner } ? inner : expr)
            .Where(part => part is not ConstantExpr && part.Span.Length > 0)
            .Select(part => $"{Quote(part.Span)} is {ValueOf(part)}")
            .ToList();
        return shown.Count == 0 ? "" : $" ({string.Join(", ", shown)}{(LookAlike(expr) ? "; the texts look alike, but their accents are encoded differently" : "")})";
    }

    private bool LookAlike(Expr expr) => expr is BinaryExpr { Operator: BinaryOperator.Equal } equal
        && ValueOf(equal.Left) is { Kind: ValueKind.Text } left && ValueOf(equal.Right) is { Kind: ValueKind.Text } right
        && left.Text != right.Text && Names.Normalize(left.Text) == Names.Normalize(right.Text);
}
