namespace Ponder.Syntax;

// The actions that a policy lists, and their filters.
internal sealed partial class Parser
{
    // The nesting at which a filter's value is being parsed. There "in p =" starts the next assignment, and is no operator.
    private int _filterValueNesting = -1;

    private List<ActionSyntax> ParseActionArgument()
    {
        if (!At(TokenKind.OpenBrace))
        {
            return [ParseAction()];
        }

        List<ActionSyntax> actions = ParseBracedList(static parser => parser.ParseAction());
        if (actions.Count == 0)
        {
            Fail(Problems.ExpectedAction, SpanFrom(_previousEnd - 1), "'}'");
        }

        return actions;
    }

    private ActionSyntax ParseAction()
    {
        int start = _token.Start;
        NameSyntax? name = null;
        IReadOnlyList<ReferenceSyntax> parameters = [];
        if (AtCallName())
        {
            name = ParseName();
            parameters = ParseParenthesisedList(static parser => parser.ParseReference("a parameter's name"));
        }
        else if (!Accept(TokenKind.Star))
        {
            FailExpecting(Problems.ExpectedAction);
        }

        List<FilterSyntax>? filters = null;
        while (At(TokenKind.OpenBrace) || At("if"))
        {
            (filters ??= []).Add(ParseFilter());
        }

        return new ActionSyntax(SpanFrom(start), name, parameters, (IReadOnlyList<FilterSyntax>?)filters ?? []);
    }

    /// <summary>
    /// Whether this word names an action or an event. One may be called <c>on</c> or <c>valid</c>, but a stray comma or arrow
    /// before <c>when (x)</c> must not turn the condition into one more action.
    /// </summary>
    private bool AtCallName()
    {
        if (Keywords.Elements.IgnoringCase(_token.Word) is not { } keyword)
        {
            return At(TokenKind.Word);
        }

        Token next = After(_token);
        return next.Kind switch
        {
            TokenKind.OpenParenthesis when After(next).Kind == TokenKind.CloseParenthesis => true,
            TokenKind.OpenParenthesis => keyword != "when" && (keyword != _token.Word || next.Start == _token.End),
            TokenKind.Word when Keywords.Elements.Has(next.Word) => After(next).Kind != TokenKind.Dot,
            _ => !AtElement(),
        };
    }

    private FilterSyntax ParseFilter()
    {
        int start = _token.Start;
        ExpressionSyntax? condition = Accept("if") ? ParseExpression() : null;
        (Token open, int failures) = (_token, _failures);
        Expect(TokenKind.OpenBrace, "'{'");
        List<AssignmentSyntax> assignments = [];
        while (!AtEndOfBlock() && !AtElement())
        {
            if (Accept(TokenKind.Semicolon))
            {
                continue;
            }

            int statement = _token.Start;
            AssignmentSyntax assignment = ParseAssignment();
            if (!AtElement())
            {
                EndStatement(Keywords.Filters);
            }

            if (_failed)
            {
                RecoverStatement(statement);
            }
            else
            {
                assignments.Add(assignment);
            }
        }

        CloseBlock(open, failures);
        return new FilterSyntax(SpanFrom(start), condition, assignments);
    }

    private AssignmentSyntax ParseAssignment()
    {
        int start = _token.Start;
        MendCase(Keywords.Filters);
        AssignmentKind kind = At("in") ? AssignmentKind.In : At("out") ? AssignmentKind.Out : AssignmentKind.Result;
        NameSyntax? name = null;
        NameSyntax? variable = null;
        List<NameSyntax> fromResult = [], fromElement = [];
        if (Accept("in") || Accept("out"))
        {
            name = ParseName("a parameter's name");
        }
        else if (!Accept("result"))
        {
            FailExpecting(Problems.ExpectedAssignment, "'in', 'out' or 'result'", Keywords.Filters);
        }
        else if (Accept(TokenKind.Dot))
        {
            (kind, name) = (AssignmentKind.ResultField, ParseFields(fromResult));
        }

        if (kind is AssignmentKind.Result or AssignmentKind.ResultField && Accept(TokenKind.Arrow))
        {
            kind = AssignmentKind.EachField;
            fromResult.AddRange(name is null ? [] : [name]);
            RequireInFilter(Accept("each"), "'each'");
            RequireInFilter(Accept(TokenKind.OpenParenthesis), "'('");
            variable = ParseName("a variable");
            RequireInFilter(Accept(TokenKind.Bar), "'|'");
            RequireInFilter(Accept(variable.Text), $"'{variable.Text}'");
            RequireInFilter(Accept(TokenKind.Dot), "'.'");
            name = ParseFields(fromElement);
        }

        RequireInFilter(Accept(TokenKind.Equal), "'='");
        _filterValueNesting = variable is null ? _nesting + 1 : -1;
        ExpressionSyntax value = ParseExpression();
        _filterValueNesting = -1;
        if (variable is not null)
        {
            RequireInFilter(Accept(TokenKind.CloseParenthesis), "')'");
        }

        return new AssignmentSyntax(SpanFrom(start), kind, name, variable, value) { FromResult = fromResult, FromElement = fromElement };
    }

    /// <summary>Reads <c>a.b.c</c>, and returns the last name.</summary>
    private NameSyntax ParseFields(List<NameSyntax> leading)
    {
        NameSyntax name = ParseName("a field's name");
        while (leading.Count < Limits.MaxNesting && Accept(TokenKind.Dot))
        {
            leading.Add(name);
            name = ParseName("a field's name");
        }

        return name;
    }

    private void RequireInFilter(bool found, string expected)
    {
        if (!found)
        {
            FailExpecting(Problems.ExpectedAssignment, expected);
        }
    }

    private bool AtNextAssignment() =>
        _nesting == _filterValueNesting && After(_token) is { Kind: TokenKind.Word } name && After(name).Kind == TokenKind.Equal;
}
