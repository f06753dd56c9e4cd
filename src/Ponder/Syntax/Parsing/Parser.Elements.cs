namespace Ponder.Syntax;

// The bodies of basic policies and of meta-policies.
internal sealed partial class Parser
{
    // A member among the statements means that a closing brace is missing.
    private bool AtEndOfBlock() => At(TokenKind.CloseBrace) || At(TokenKind.End) || (!Keywords.Elements.Has(_token.Word) && AtMember());

    private List<ElementSyntax> ParseElements()
    {
        List<ElementSyntax> elements = [];
        while (!AtEndOfBlock() || AtMisplacedDeclaration())
        {
            if (Accept(TokenKind.Semicolon))
            {
                continue;
            }

            MendCase(Keywords.Elements);
            Token keyword = _token;
            ElementSyntax? element = ParseElement();
            EndStatement(Keywords.Elements);
            if (_failed || element is null)
            {
                RecoverStatement(keyword.Start);
            }
            else if (Find(elements, element.Kind) is { } first)
            {
                _failures++;
                _diagnostics?.Add(Problems.RepeatedElement.At(SpanOf(keyword), keyword.Word).WithNote(first.Span, "the first one is here"));
            }
            else
            {
                elements.Add(element);
            }
        }

        return elements;
    }

    // Unless it is at the margin, a constant among the elements was more likely meant for the policy than to follow it.
    private bool AtMisplacedDeclaration() => Keywords.Declarations.Has(_token.Word) && !Lexer.IsLineEnd(_source.Text[_token.Start - 1]);

    private static ElementSyntax? Find(List<ElementSyntax> elements, ElementKind kind)
    {
        foreach (ElementSyntax element in elements)
        {
            if (element.Kind == kind)
            {
                return element;
            }
        }

        return null;
    }

    private ElementSyntax? ParseElement()
    {
        int start = _token.Start;
        ElementKind? found = _token.Word switch
        {
            "subject" => ElementKind.Subject,
            "target" => ElementKind.Target,
            "grantee" => ElementKind.Grantee,
            "action" => ElementKind.Action,
            "when" => ElementKind.When,
            "valid" => ElementKind.Valid,
            "hops" => ElementKind.Hops,
            "on" => ElementKind.On,
            "do" => ElementKind.Do,
            "catch" => ElementKind.Catch,
            _ => null,
        };
        if (found is not { } kind)
        {
            FailExpecting(Problems.ExpectedElement, keywords: Keywords.Elements);
            return null;
        }

        Advance();
        switch (kind)
        {
            case ElementKind.Action:
                List<ActionSyntax> actions = ParseCommaList(static parser => parser.ParseAction());
                return new ActionElementSyntax(SpanFrom(start), actions);
            case ElementKind.When or ElementKind.Valid or ElementKind.Hops:
                ExpressionSyntax expression = ParseExpression();
                return new ExpressionElementSyntax(SpanFrom(start), kind, expression);
            case ElementKind.On:
                EventSyntax trigger = ParseEvent();
                return new EventElementSyntax(SpanFrom(start), trigger);
            case ElementKind.Do or ElementKind.Catch:
                ActivitySyntax activity = ParseActivity();
                return new ActivityElementSyntax(SpanFrom(start), kind, activity);
            default:
                return ParseScopeElement(start, kind);
        }
    }

    private ScopeElementSyntax ParseScopeElement(int start, ElementKind kind)
    {
        int scopeStart = _token.Start;
        NameSyntax? mark = ParseTypeMark();
        NameSyntax? variable = null;
        if (At(TokenKind.Word) && After(_token).Kind == TokenKind.Equal)
        {
            variable = ParseName();
            Advance();
            scopeStart = _token.Start;
        }

        ScopeSyntax scope = ParseScope(scopeStart, mark);
        return new ScopeElementSyntax(SpanFrom(start), kind, variable, scope);
    }

    private List<ElementSyntax> ParseMetaBody(RaisesElementSyntax? raises)
    {
        (int bodyStart, int failures) = (_token.Start, _failures);
        List<MetaVariableSyntax> variables = [];
        ExpressionSyntax? condition = null;
        SourceSpan last = default;
        while (!AtEndOfBlock())
        {
            if (Accept(TokenKind.Semicolon))
            {
                continue;
            }

            int start = _token.Start;
            NameSyntax? name = ParseMetaVariableName();
            ExpressionSyntax value = ParseExpression();
            last = SpanFrom(start);
            if (condition is not null && _failures == failures)
            {
                Fail(Problems.MetaConditionNotLast, last);
            }

            if (!At(TokenKind.OpenBracket))
            {
                EndStatement([]);
            }

            if (_failed)
            {
                RecoverStatement(start);
            }
            else if (name is null)
            {
                condition = value;
            }
            else
            {
                variables.Add(new MetaVariableSyntax(last, name, value));
            }
        }

        List<ElementSyntax> elements = raises is null ? [] : [raises];
        if (condition is not null)
        {
            elements.Add(new MetaBodyElementSyntax(new SourceSpan(_source, bodyStart, last.End - bodyStart), variables, condition));
        }
        else if (variables.Count > 0 && _failures == failures)
        {
            _failures++;
            Report(Problems.MetaConditionNotLast, last);
        }

        return elements;
    }

    private NameSyntax? ParseMetaVariableName()
    {
        if (!Accept(TokenKind.OpenBracket))
        {
            return null;
        }

        NameSyntax name = ParseName();
        Expect(TokenKind.CloseBracket, "']'");
        Expect(TokenKind.Equal, "'='");
        return name;
    }
}
