namespace Ponder.Syntax;

// Instances and types, up to and around their bodies.
internal sealed partial class Parser
{
    private MemberSyntax? ParseDefinition(int start, bool isType)
    {
        using Level level = Nest();
        int kindStart = _token.Start;
        DefinitionKind kind = ParseKind();
        if (_failed)
        {
            return null;
        }

        SourceSpan kindSpan = SpanFrom(kindStart);
        ReferenceSyntax? authorisation = null;
        if (kind is DefinitionKind.PositiveDelegation or DefinitionKind.NegativeDelegation && Accept(TokenKind.OpenParenthesis))
        {
            authorisation = ParseReference("the name of an authorisation");
            Expect(TokenKind.CloseParenthesis, "')'");
        }

        ReferenceSyntax name = ParseMemberName();
        if (!isType && At(TokenKind.OpenParenthesis) && After(_token).Kind != TokenKind.CloseParenthesis)
        {
            Fail(Problems.OnlyOnType, TokenSpan, "parameters");
        }

        IReadOnlyList<ParameterSyntax> parameters = ParseParameters();
        RaisesElementSyntax? raises = ParseRaises(kind);
        InstantiationSyntax? parent = ParseExtends(isType);
        raises ??= ParseRaises(kind);
        if (isType && At(TokenKind.Equal))
        {
            Fail(Problems.TypeWrittenAsInstance, TokenSpan, name.Span);
        }

        InstantiationSyntax? instanceOf = raises is null && Accept(TokenKind.Equal) ? ParseInstantiation() : null;
        Body body = instanceOf is null ? ParseBody(kind, raises) : default;
        ReferenceSyntax? subjectDomain = ParseSubjectDomain(kind);
        SourceSpan span = SpanFrom(start);
        if (instanceOf is not null)
        {
            EndStatement(MemberKeywords);
        }

        // The members of a composite have replaced the name that was kept.
        _memberName = name.Segments is [] or [""] ? null : name;
        return body.HasBrokenHeading ? new ErrorMemberSyntax(span, _memberName) : new DefinitionSyntax(span, isType, kind, kindSpan, name)
        {
            Authorisation = authorisation,
            Parameters = parameters,
            Extends = parent,
            InstanceOf = instanceOf,
            Elements = body.Elements ?? [],
            Members = body.Members ?? [],
            SubjectDomain = subjectDomain,
            HasErrors = body.HasErrors,
        };
    }

    private DefinitionKind ParseKind()
    {
        MendCase(Keywords.Kinds);
        string? word = _token.Word;
        if (!Keywords.Kinds.Has(word))
        {
            FailExpecting(Problems.ExpectedKind, keywords: Keywords.Kinds);
            return default;
        }

        SourceSpan span = TokenSpan;
        Advance();
        bool negative = At(TokenKind.Minus);
        if (word is "auth" or "deleg" && !Accept(TokenKind.Plus) && !Accept(TokenKind.Minus))
        {
            Fail(Problems.ExpectedToken, span, $"'{word}'", $"'{word}+' or '{word}-'");
        }

        return word switch
        {
            "auth" => negative ? DefinitionKind.NegativeAuthorisation : DefinitionKind.PositiveAuthorisation,
            "deleg" => negative ? DefinitionKind.NegativeDelegation : DefinitionKind.PositiveDelegation,
            "refrain" => DefinitionKind.Refrain,
            "oblig" => DefinitionKind.Obligation,
            "meta" => DefinitionKind.Meta,
            "group" => DefinitionKind.Group,
            "role" => DefinitionKind.Role,
            "rel" => DefinitionKind.Relationship,
            _ => DefinitionKind.ManagementStructure,
        };
    }

    private RaisesElementSyntax? ParseRaises(DefinitionKind kind)
    {
        int start = _token.Start;
        if (kind != DefinitionKind.Meta || !Accept("raises"))
        {
            return null;
        }

        NameSyntax name = ParseName("the name of an event");
        IReadOnlyList<NameSyntax> arguments = ParseParenthesisedList(static parser => parser.ParseName());
        return new RaisesElementSyntax(SpanFrom(start), name, arguments);
    }

    private InstantiationSyntax? ParseExtends(bool isType)
    {
        if (!isType && At("extends"))
        {
            Fail(Problems.OnlyOnType, TokenSpan, "'extends'");
        }

        return Accept("extends") ? ParseInstantiation() : null;
    }

    private ReferenceSyntax? ParseSubjectDomain(DefinitionKind kind)
    {
        if (kind != DefinitionKind.Role && At(TokenKind.At))
        {
            Fail(Problems.SubjectDomainOutsideRole, TokenSpan);
        }

        return Accept(TokenKind.At) ? ParseReference("the path of a domain") : null;
    }

    private Body ParseBody(DefinitionKind kind, RaisesElementSyntax? raises)
    {
        bool isComposite = kind >= DefinitionKind.Group;
        int failures = _failures;
        Token open = _token;
        bool hasBrokenHeading = false;
        if (!Accept(TokenKind.OpenBrace))
        {
            bool onlyBraceIsMissing = !isComposite && AtElement();
            FailExpecting(Problems.ExpectedToken, "'{'", Keywords.Headers);
            if (!(onlyBraceIsMissing ? Resume() : RecoverAtBody() && Accept(TokenKind.OpenBrace)))
            {
                return default;
            }

            hasBrokenHeading = true;
        }

        if (isComposite)
        {
            List<MemberSyntax> members = ParseMembers(inComposite: true);
            CloseBlock(open, failures);
            return new Body(null, members, HasErrors: false, hasBrokenHeading);
        }

        List<ElementSyntax> elements = kind == DefinitionKind.Meta ? ParseMetaBody(raises) : ParseElements();
        CloseBlock(open, failures);
        return new Body(elements, null, _failures > failures, hasBrokenHeading);
    }

    private InstantiationSyntax ParseInstantiation()
    {
        ReferenceSyntax type = ParseReference("the name of a type");
        IReadOnlyList<ArgumentSyntax> arguments = ParseParenthesisedList(static parser => parser.ParseTypeArgument());
        return new InstantiationSyntax(SpanFrom(type.Span.Start), type, arguments);
    }

    /// <summary>Finds where an argument ends by trying each reading. If none fits, the error is that of the one that got furthest.</summary>
    private ArgumentSyntax ParseTypeArgument()
    {
        (Token first, int previousEnd, int consumed, int failures) = (_token, _previousEnd, _consumed?.Count ?? 0, _failures);
        DiagnosticBag? diagnostics = _diagnostics;
        (Reading best, int furthest) = (Reading.Expression, -1);
        for (Reading reading = Reading.Expression; reading <= Reading.Actions && !_failed; reading++)
        {
            _diagnostics = null;
            ParseAs(reading);
            _diagnostics = diagnostics;
            if (At(TokenKind.Comma) || At(TokenKind.CloseParenthesis))
            {
                return new ArgumentSyntax(SpanFrom(first.Start));
            }

            (best, furthest) = _token.Start > furthest ? (reading, _token.Start) : (best, furthest);
            (_token, _previousEnd, _failed, _failures, _openLists) = (first, previousEnd, false, failures, 0);
            _consumed?.RemoveRange(consumed, _consumed.Count - consumed);
        }

        ParseAs(best);
        return new ArgumentSyntax(SpanFrom(first.Start));
    }

    private void ParseAs(Reading reading) => _ = reading switch
    {
        Reading.Expression => ParseExpression(),
        Reading.Scope => ParseScope(),
        Reading.Event => ParseEvent(),
        _ => (object)ParseActionArgument(),
    };

    private enum Reading
    {
        Expression,
        Scope,
        Event,
        Actions,
    }

    private readonly record struct Body(IReadOnlyList<ElementSyntax>? Elements, IReadOnlyList<MemberSyntax>? Members, bool HasErrors, bool HasBrokenHeading);
}
