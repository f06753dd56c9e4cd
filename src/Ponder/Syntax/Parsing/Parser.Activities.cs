namespace Ponder.Syntax;

// What obligations and scripts do.
internal sealed partial class Parser
{
    private ActivitySyntax ParseActivity()
    {
        using Level level = Nest();
        int start = _token.Start;
        List<ActivitySyntax> steps = [ParseParallel()];
        while (Accept(TokenKind.Arrow))
        {
            steps.Add(ParseParallel());
        }

        return Bounded(steps.Count == 1 ? steps[0] : new SequenceActivitySyntax(SpanFrom(start), steps));
    }

    private ActivitySyntax ParseParallel()
    {
        int start = _token.Start;
        List<ActivitySyntax> branches = [ParseCall()];
        while (Accept(TokenKind.BarBar))
        {
            branches.Add(ParseCall());
        }

        return branches.Count == 1 ? branches[0] : new ParallelActivitySyntax(SpanFrom(start), branches);
    }

    private ActivitySyntax ParseCall()
    {
        int start = _token.Start;
        if (Accept(TokenKind.OpenParenthesis))
        {
            ActivitySyntax inner = ParseActivity();
            Expect(TokenKind.CloseParenthesis, "')'");
            return inner;
        }

        if (At(TokenKind.Slash))
        {
            ReferenceSyntax script = ParseReference("a script");
            IReadOnlyList<ExpressionSyntax> scriptArguments = ParseArguments();
            return new ScriptActivitySyntax(SpanFrom(start), script, scriptArguments);
        }

        if (!AtCallName() || At("if") || At("else"))
        {
            FailExpecting(Problems.ExpectedActivity);
        }

        NameSyntax first = ParseName();
        NameSyntax? second = Accept(TokenKind.Dot) ? ParseName("the name of an action") : null;
        IReadOnlyList<ExpressionSyntax> arguments = ParseArguments();
        return new CallActivitySyntax(SpanFrom(start), second is null ? null : first, second ?? first, arguments);
    }

    private MemberSyntax ParseScript(int start)
    {
        int failures = _failures;
        ReferenceSyntax name = ParseMemberName();
        IReadOnlyList<ParameterSyntax> parameters = ParseParameters();
        ActivitySyntax body = ParseBlock();

        // With a statement left out, what remains could draw errors that are not the author's.
        return _failures > failures ? new ErrorMemberSyntax(SpanFrom(start), _memberName) : new ScriptSyntax(SpanFrom(start), name, parameters, body);
    }

    private SequenceActivitySyntax ParseBlock()
    {
        using Level level = Nest();
        (Token open, int failures) = (_token, _failures);
        Expect(TokenKind.OpenBrace, "'{'");
        List<ActivitySyntax> statements = [];
        while (!AtEndOfBlock())
        {
            if (Accept(TokenKind.Semicolon))
            {
                continue;
            }

            int start = _token.Start;
            MendCase(["if"]);
            bool isIf = At("if");
            ActivitySyntax statement = isIf ? ParseIfStatement() : ParseActivity();
            if (!isIf)
            {
                EndStatement(["if"]);
            }

            if (_failed)
            {
                RecoverStatement(start);
            }
            else
            {
                statements.Add(statement);
            }
        }

        CloseBlock(open, failures);
        return Bounded(new SequenceActivitySyntax(SpanFrom(open.Start), statements));
    }

    private IfActivitySyntax ParseIfStatement()
    {
        using Level level = Nest();
        int start = _token.Start;
        Advance();
        ExpressionSyntax condition = ParseExpression();
        ActivitySyntax then = ParseBlock();
        MendCase(["else"]);
        ActivitySyntax? otherwise = !Accept("else") ? null : At("if") ? ParseIfStatement() : ParseBlock();
        return new IfActivitySyntax(SpanFrom(start), condition, then, otherwise);
    }
}
