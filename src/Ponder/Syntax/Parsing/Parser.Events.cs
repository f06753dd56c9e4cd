namespace Ponder.Syntax;

internal sealed partial class Parser
{
    private EventSyntax ParseEvent()
    {
        using Level level = Nest();
        int start = _token.Start;
        EventSyntax left = ParseEventChain(EventOperator.Either);
        while (true)
        {
            if (Accept("within"))
            {
                ExpressionSyntax duration = ParsePrimary();
                left = Bounded(new WithinEventSyntax(SpanFrom(start), left, duration));
            }
            else if (Accept("unless"))
            {
                EventSyntax right = ParseEventChain(EventOperator.Either);
                left = Bounded(new BinaryEventSyntax(SpanFrom(start), EventOperator.Unless, left, right));
            }
            else
            {
                return left;
            }
        }
    }

    private EventSyntax ParseEventChain(EventOperator op)
    {
        int start = _token.Start;
        EventSyntax left = ParseEventOperand(op);
        while (AcceptEventOperator(op))
        {
            EventSyntax right = ParseEventOperand(op);
            left = Bounded(new BinaryEventSyntax(SpanFrom(start), op, left, right));
        }

        return left;
    }

    private EventSyntax ParseEventOperand(EventOperator op) => op switch
    {
        EventOperator.Either => ParseEventChain(EventOperator.Both),
        EventOperator.Both => ParseEventChain(EventOperator.Sequence),
        _ => ParseDelayedEvent(),
    };

    private bool AcceptEventOperator(EventOperator op)
    {
        if (op == EventOperator.Either ? At(TokenKind.BarBar) || At("or") : op == EventOperator.Both && At("and"))
        {
            ReportForeignOperator(op == EventOperator.Either ? "|" : "&&");
            Advance();
            return true;
        }

        return Accept(op switch
        {
            EventOperator.Either => TokenKind.Bar,
            EventOperator.Both => TokenKind.AmpersandAmpersand,
            _ => TokenKind.Arrow,
        });
    }

    private EventSyntax ParseDelayedEvent()
    {
        int start = _token.Start;
        EventSyntax operand = Bounded(ParseCountedEvent());
        while (Accept(TokenKind.Plus))
        {
            ExpressionSyntax duration = ParsePrimary();
            operand = Bounded(new DelayEventSyntax(SpanFrom(start), operand, duration));
        }

        return operand;
    }

    private EventSyntax ParseCountedEvent()
    {
        if (!At(TokenKind.Number) && !(At(TokenKind.Word) && !At("action") && After(_token).Kind == TokenKind.Star))
        {
            return ParseEventPrimary();
        }

        using Level level = Nest();
        int start = _token.Start;
        ExpressionSyntax count = ParsePrimary();
        Expect(TokenKind.Star, "'*'");
        EventSyntax operand = ParseCountedEvent();
        return new CountEventSyntax(SpanFrom(start), count, operand);
    }

    private EventSyntax ParseEventPrimary()
    {
        int start = _token.Start;
        if (Accept(TokenKind.OpenParenthesis))
        {
            EventSyntax inner = ParseEvent();
            Expect(TokenKind.CloseParenthesis, "')'");
            return inner;
        }

        if (!AtCallName())
        {
            FailExpecting(Problems.ExpectedEvent);
        }

        bool isTimer = "timer".Equals(_token.Word, StringComparison.OrdinalIgnoreCase) && After(_token).Kind == TokenKind.Dot;
        if (isTimer)
        {
            MendCase(["timer"]);
            Advance();
            Advance();
        }

        NameSyntax name = ParseName();
        IReadOnlyList<ExpressionSyntax>? arguments = At(TokenKind.OpenParenthesis) ? ParseArguments() : null;
        return isTimer ? new TimerEventSyntax(SpanFrom(start), name, arguments ?? []) : new NamedEventSyntax(SpanFrom(start), name, arguments);
    }
}
