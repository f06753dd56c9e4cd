namespace Ponder.Syntax;

internal sealed partial class Parser
{
    private ScopeSyntax ParseScope() => ParseScope(_token.Start, null);

    /// <param name="start">Where the scope's span starts.</param>
    /// <param name="mark">A leading <c>&lt;T&gt;</c> that has been read already.</param>
    private ScopeSyntax ParseScope(int start, NameSyntax? mark)
    {
        using Level level = Nest();
        mark ??= ParseTypeMark();
        int firstStart = _token.Start;
        ScopeSyntax scope = ParseScopeOperand();
        int firstEnd = _previousEnd;

        // How far the leading mark reaches is known only after the last operand, so the tree is built afterwards.
        List<ScopeStep>? steps = null;
        bool othersAreMarked = false;
        while (ScopeOperatorOf(_token.Kind) is { } op && !(steps?.Count > Limits.MaxDepth))
        {
            Advance();
            ScopeSyntax operand = ParseScopeOperand();
            othersAreMarked |= operand is TypedScopeSyntax;
            (steps ??= []).Add(new ScopeStep(op, operand, _previousEnd));
        }

        if (mark is not null && othersAreMarked)
        {
            scope = new TypedScopeSyntax(new SourceSpan(_source, start, firstEnd - start), mark, scope);
            (mark, firstStart) = (null, start);
        }

        for (int i = 0; i < steps?.Count; i++)
        {
            scope = new BinaryScopeSyntax(new SourceSpan(_source, firstStart, steps[i].End - firstStart), steps[i].Operator, scope, steps[i].Operand);
        }

        return Bounded(mark is null ? scope : new TypedScopeSyntax(SpanFrom(start), mark, scope));
    }

    private static ScopeOperator? ScopeOperatorOf(TokenKind kind) => kind switch
    {
        TokenKind.Plus => ScopeOperator.Union,
        TokenKind.Minus => ScopeOperator.Difference,
        TokenKind.Caret => ScopeOperator.Intersection,
        _ => null,
    };

    private NameSyntax? ParseTypeMark()
    {
        if (!Accept(TokenKind.Less))
        {
            return null;
        }

        NameSyntax type = ParseName("the name of a type");
        Expect(TokenKind.Greater, "'>'");
        return type;
    }

    private ScopeSyntax ParseScopeOperand()
    {
        int markStart = _token.Start;
        NameSyntax? mark = ParseTypeMark();
        int start = _token.Start;
        ScopeSyntax scope = ParseScopePrimary();
        while (Accept(TokenKind.Arrow))
        {
            Expect("select");
            Expect(TokenKind.OpenParenthesis, "'('");
            NameSyntax variable = ParseName("a variable");
            Expect(TokenKind.Bar, "'|'");
            ExpressionSyntax condition = ParseExpression();
            Expect(TokenKind.CloseParenthesis, "')'");
            scope = Bounded(new SelectScopeSyntax(SpanFrom(start), scope, variable, condition));
        }

        return mark is null ? scope : new TypedScopeSyntax(SpanFrom(markStart), mark, scope);
    }

    private ScopeSyntax ParseScopePrimary()
    {
        int start = _token.Start;
        switch (_token.Kind)
        {
            case TokenKind.Slash:
                return ParsePath();
            case TokenKind.Word when At("Set") && After(_token).Kind == TokenKind.OpenBrace:
                Advance();
                List<ExpressionSyntax> values = ParseBracedList(static parser => parser.ParseExpression());
                return new ListScopeSyntax(SpanFrom(start), values) { IsSetOfValues = true };
            case TokenKind.OpenBrace:
                List<ExpressionSyntax> items = ParseBracedList(static parser => parser.ParseExpression());
                return new ListScopeSyntax(SpanFrom(start), items);
            case TokenKind.OpenParenthesis:
                Advance();
                ScopeSyntax inner = ParseScope();
                Expect(TokenKind.CloseParenthesis, "')'");
                return inner;
            case TokenKind.Word when !AtKeywordAfterMissingOperand() && !(AtElement() && After(_token).Kind != TokenKind.Word):
                NameSyntax name = ParseName();
                return new NameScopeSyntax(name.Span, name.Text);
            default:
                FailExpecting(Problems.ExpectedScope);
                return new NameScopeSyntax(TokenSpan, "");
        }
    }

    private PathScopeSyntax ParsePath()
    {
        _token = _lexer.ScanPath(_token, out string[] segments);
        var path = new PathScopeSyntax(TokenSpan, segments);
        Expect(TokenKind.Path, "a path");
        return path;
    }

    private sealed record ScopeStep(ScopeOperator Operator, ScopeSyntax Operand, int End);
}
