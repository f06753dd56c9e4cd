using System.Globalization;

namespace Ponder.Syntax;

// The operands of expressions.
internal sealed partial class Parser
{
    private ExpressionSyntax ParsePrimary()
    {
        switch (_token.Kind)
        {
            case TokenKind.Number:
                return ParseNumber();
            case TokenKind.Text:
                return ParseLiteral(_token.Value);
            case TokenKind.Slash or TokenKind.OpenBrace:
                return Wrap(ParseScopePrimary());
            case TokenKind.Less:
                return Wrap(ParseScope());
            case TokenKind.OpenParenthesis:
                Advance();
                ExpressionSyntax inner = ParseExpression();
                Expect(TokenKind.CloseParenthesis, "')'");
                return inner;
            case TokenKind.Word when !AtKeywordAfterMissingOperand():
                return ParseWord();
            default:
                FailExpecting(Problems.ExpectedExpression);
                return new LiteralExpressionSyntax(TokenSpan, null);
        }
    }

    /// <summary>A keyword can be a name, but not with an operand after it: in <c>a and or b</c> something is missing.</summary>
    private bool AtKeywordAfterMissingOperand() => (Keywords.Infixes.Has(_token.Word) || Keywords.Elements.Has(_token.Word)) && IsOperandNext();

    private bool IsOperandNext() =>
        After(_token) is var next && (next.Kind is TokenKind.Number or TokenKind.Text || (next.Kind == TokenKind.Word && Keywords.All.IgnoringCase(next.Word) is null));

    private ExpressionSyntax ParseWord()
    {
        int start = _token.Start;
        switch (_token.Word)
        {
            case "true" or "false":
                return ParseLiteral(At("true"));
            case "null":
                return ParseLiteral(null);
            case "if":
                return ParseIf();
            case "Set" or "set" or "SET" when After(_token).Kind == TokenKind.OpenBrace:
                MendCase(["Set"]);
                Advance();
                List<ExpressionSyntax> items = ParseBracedList(static parser => parser.ParseExpression());
                return new SetExpressionSyntax(SpanFrom(start), items);
            case "Not" or "NOT" or "If" or "IF" when IsOperandNext():
                MendCase(["not", "if"]);
                return ParseUnary();
        }

        NameSyntax name = ParseName();
        if (!At(TokenKind.OpenParenthesis))
        {
            return new NameExpressionSyntax(name.Span, name.Text);
        }

        IReadOnlyList<ExpressionSyntax> arguments = ParseArguments();
        return new CallExpressionSyntax(SpanFrom(start), null, name, arguments);
    }

    private IfExpressionSyntax ParseIf()
    {
        int start = _token.Start;
        Advance();
        ExpressionSyntax condition = ParseExpression();
        Expect("then");
        ExpressionSyntax then = ParseExpression();
        Expect("else");
        ExpressionSyntax otherwise = ParseExpression();
        Expect("endif");
        return new IfExpressionSyntax(SpanFrom(start), condition, then, otherwise);
    }

    private LiteralExpressionSyntax ParseLiteral(object? value)
    {
        var literal = new LiteralExpressionSyntax(TokenSpan, value);
        Advance();
        return literal;
    }

    private LiteralExpressionSyntax ParseNumber()
    {
        ReadOnlySpan<char> digits = _source.Text.AsSpan(_token.Start.._token.End);

        // Decimal rounds away the digits that it cannot hold, which would move a limit without a word.
        if (!decimal.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal value)
            || (digits.Length > 28 && !Significant(digits).SequenceEqual(Significant(value.ToString(CultureInfo.InvariantCulture)))))
        {
            Fail(Problems.InexactNumber, TokenSpan, TokenSpan);
        }

        return ParseLiteral(value);
    }

    private static ReadOnlySpan<char> Significant(ReadOnlySpan<char> number) =>
        (number.Contains('.') ? number.TrimEnd('0').TrimEnd('.') : number).TrimStart('0');
}
