namespace Ponder.Syntax;

// The operators of expressions.
internal sealed partial class Parser
{
    private enum Precedence
    {
        None,
        Implication,
        Disjunction,
        Conjunction,
        Equality,
        Comparison,
        Sum,
        Product,
    }

    private ExpressionSyntax ParseExpression()
    {
        using Level level = Nest();
        return ParseBinary(Precedence.None);
    }

    private ExpressionSyntax ParseBinary(Precedence tighterThan)
    {
        int start = _token.Start;
        ExpressionSyntax left = Bounded(ParseUnary());
        while (InfixHere() is var infix && infix.Precedence > tighterThan)
        {
            if (infix.Spelling is not null)
            {
                ReportForeignOperator(infix.Spelling);
            }

            Token op = _token;
            Advance();

            // Only a leading <T> reaches beyond its own operand.
            ExpressionSyntax right = infix.Precedence == Precedence.Sum && At(TokenKind.Less) ? Wrap(ParseScopeOperand()) : ParseBinary(infix.Precedence);
            left = Bounded(infix.Precedence == Precedence.Sum && (op.Kind == TokenKind.Caret || left is ScopeExpressionSyntax || right is ScopeExpressionSyntax)
                ? JoinScopes(SpanFrom(start), op, left, right)
                : new BinaryExpressionSyntax(SpanFrom(start), infix.Operator, SpanOf(op), left, right));
        }

        return left;
    }

    private Infix InfixHere() => _token.Kind switch
    {
        TokenKind.Star => new(Precedence.Product, BinaryOperator.Multiply),
        TokenKind.Slash => new(Precedence.Product, BinaryOperator.Divide),
        TokenKind.Percent => new(Precedence.Product, BinaryOperator.Modulo, "mod"),
        TokenKind.Plus or TokenKind.Caret => new(Precedence.Sum, BinaryOperator.Add),
        TokenKind.Minus => new(Precedence.Sum, BinaryOperator.Subtract),
        TokenKind.Less => new(Precedence.Comparison, BinaryOperator.Less),
        TokenKind.LessOrEqual => new(Precedence.Comparison, BinaryOperator.LessOrEqual),
        TokenKind.Greater => new(Precedence.Comparison, BinaryOperator.Greater),
        TokenKind.GreaterOrEqual => new(Precedence.Comparison, BinaryOperator.GreaterOrEqual),
        TokenKind.Equal => new(Precedence.Equality, BinaryOperator.Equal),
        TokenKind.EqualEqual => new(Precedence.Equality, BinaryOperator.Equal, "="),
        TokenKind.NotEqual => new(Precedence.Equality, BinaryOperator.NotEqual),
        TokenKind.BangEqual => new(Precedence.Equality, BinaryOperator.NotEqual, "<>"),
        TokenKind.AmpersandAmpersand => new(Precedence.Conjunction, BinaryOperator.And, "and"),
        TokenKind.BarBar => new(Precedence.Disjunction, BinaryOperator.Or, "or"),
        _ => _token.Word switch
        {
            "mod" => new(Precedence.Product, BinaryOperator.Modulo),
            "in" when !AtNextAssignment() => new(Precedence.Comparison, BinaryOperator.In),
            "and" => new(Precedence.Conjunction, BinaryOperator.And),
            "or" => new(Precedence.Disjunction, BinaryOperator.Or),
            "xor" => new(Precedence.Disjunction, BinaryOperator.Xor),
            "implies" => new(Precedence.Implication, BinaryOperator.Implies),
            _ => default,
        },
    };

    private static ScopeExpressionSyntax Wrap(ScopeSyntax scope) => new(scope.Span, scope);

    private ExpressionSyntax JoinScopes(SourceSpan span, Token op, ExpressionSyntax left, ExpressionSyntax right)
    {
        (ScopeSyntax? first, ScopeSyntax? second) = (left.AsScope(), right.AsScope());
        if (first is null || second is null)
        {
            SourceSpan other = first is null ? left.Span : right.Span;
            Fail(Problems.ExpectedScope, other, Quote(other));
            return left;
        }

        return Wrap(new BinaryScopeSyntax(span, ScopeOperatorOf(op.Kind)!.Value, first, second));
    }

    private ExpressionSyntax ParseUnary()
    {
        int start = _token.Start;
        if (At(TokenKind.Bang))
        {
            ReportForeignOperator("not");
        }

        if (!At(TokenKind.Minus) && !At(TokenKind.Bang) && !At("not"))
        {
            return ParsePostfix();
        }

        UnaryOperator op = At(TokenKind.Minus) ? UnaryOperator.Negate : UnaryOperator.Not;
        Advance();
        using Level level = Nest();
        ExpressionSyntax operand = ParseUnary();
        return new UnaryExpressionSyntax(SpanFrom(start), op, operand);
    }

    private ExpressionSyntax ParsePostfix()
    {
        int start = _token.Start;
        ExpressionSyntax value = ParsePrimary();
        while (At(TokenKind.Dot) || At(TokenKind.Arrow))
        {
            value = Bounded(At(TokenKind.Dot) ? ParseMemberAccess(start, value) : ParseArrow(start, value));
        }

        return value;
    }

    private ExpressionSyntax ParseMemberAccess(int start, ExpressionSyntax receiver)
    {
        Advance();
        NameSyntax name = ParseName("the name of an attribute");
        if (!At(TokenKind.OpenParenthesis))
        {
            return new MemberExpressionSyntax(SpanFrom(start), receiver, name);
        }

        IReadOnlyList<ExpressionSyntax> arguments = ParseArguments();
        return new CallExpressionSyntax(SpanFrom(start), receiver, name, arguments);
    }

    private ExpressionSyntax ParseArrow(int start, ExpressionSyntax receiver)
    {
        Advance();
        NameSyntax name = ParseName("a collection operation");
        if (!AtIterator())
        {
            IReadOnlyList<ExpressionSyntax> arguments = ParseArguments();
            return new ArrowExpressionSyntax(SpanFrom(start), receiver, name, [], arguments);
        }

        Advance();
        List<NameSyntax> variables = ParseCommaList(static parser => parser.ParseName());
        Advance();
        ExpressionSyntax body = ParseExpression();
        Expect(TokenKind.CloseParenthesis, "')'");
        var arrow = new ArrowExpressionSyntax(SpanFrom(start), receiver, name, variables, [body]);
        return receiver is ScopeExpressionSyntax && arrow.AsScope() is { } selection ? Wrap(selection) : arrow;
    }

    /// <summary>Whether <c>(a, b |</c> follows.</summary>
    private bool AtIterator()
    {
        if (!At(TokenKind.OpenParenthesis))
        {
            return false;
        }

        for (Token token = After(_token); token.Kind == TokenKind.Word; token = After(token))
        {
            token = After(token);
            if (token.Kind != TokenKind.Comma)
            {
                return token.Kind == TokenKind.Bar;
            }
        }

        return false;
    }

    private IReadOnlyList<ExpressionSyntax> ParseArguments() => ParseParenthesisedList(static parser => parser.ParseExpression());

    /// <summary><c>Spelling</c> is how Ponder writes the operator, if it was written as in C.</summary>
    private readonly record struct Infix(Precedence Precedence, BinaryOperator Operator, string? Spelling = null);
}
