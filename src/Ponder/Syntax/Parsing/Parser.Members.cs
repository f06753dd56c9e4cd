namespace Ponder.Syntax;

// Files, the bodies of composites, imports and declarations.
internal sealed partial class Parser
{
    private static readonly string[] MemberKeywords = [.. Keywords.Introducers, .. Keywords.Declarations, .. Keywords.Kinds];

    // The name of the member being parsed, kept for the case that the rest of it is broken.
    private ReferenceSyntax? _memberName;

    private List<MemberSyntax> ParseMembers(bool inComposite)
    {
        List<MemberSyntax> members = [];
        bool? isType = null;
        while (!At(TokenKind.End) && !(inComposite && At(TokenKind.CloseBrace)))
        {
            if (Accept(TokenKind.Semicolon))
            {
                continue;
            }

            int start = _token.Start;
            _memberName = null;
            MemberSyntax? member = ParseMember(ref isType);
            if (_failed || member is null)
            {
                member = new ErrorMemberSyntax(SpanFrom(start), _memberName);
                RecoverMember(start, inComposite);

                // The broken text may have been the keyword that introduces the definitions after it.
                isType ??= false;
            }

            members.Add(member);
        }

        return members;
    }

    /// <summary>One <c>inst</c> or <c>type</c> holds for the definitions after it, so <paramref name="isType"/> outlives the member.</summary>
    private MemberSyntax? ParseMember(ref bool? isType)
    {
        int start = _token.Start;
        MendCase(MemberKeywords);
        if (At("inst") || At("type"))
        {
            isType = At("type");
            Advance();
            return ParseDefinition(start, isType.Value);
        }

        if (Keywords.Kinds.Has(_token.Word))
        {
            if (isType is null)
            {
                Token next = After(_token);
                SourceSpan kind = next.Kind is TokenKind.Plus or TokenKind.Minus ? TokenSpan.Through(SpanOf(next)) : TokenSpan;
                Report(Problems.MissingIntroducer, kind, kind);
            }

            return ParseDefinition(start, isType ??= false);
        }

        if (!Keywords.Declarations.Has(_token.Word))
        {
            FailExpecting(Problems.ExpectedMember, keywords: MemberKeywords);
            return null;
        }

        string keyword = _token.Word!;
        Advance();
        if (keyword == "script")
        {
            return ParseScript(start);
        }

        MemberSyntax member = keyword == "import" ? ParseImport(start) : ParseDeclaration(start, keyword);
        EndStatement(MemberKeywords);
        return member;
    }

    /// <summary>Takes a <c>;</c>, which may be left out before a <c>}</c> or a keyword that starts the next statement.</summary>
    private void EndStatement(string[] keywords)
    {
        if (!Accept(TokenKind.Semicolon) && !At(TokenKind.CloseBrace) && !At(TokenKind.End) && keywords.IgnoringCase(_token.Word) is null && !AtMember())
        {
            FailExpecting(Problems.ExpectedEnd, keywords: keywords);
        }
    }

    private MemberSyntax ParseImport(int start)
    {
        if (_token is { Kind: TokenKind.Text, Value: string file })
        {
            SourceSpan fileSpan = TokenSpan;
            Advance();
            return new ImportFileSyntax(SpanFrom(start), file, fileSpan);
        }

        ReferenceSyntax group = ParseReference("a group's path, or a file name in quotes,");
        return new ImportGroupSyntax(SpanFrom(start), group);
    }

    private MemberSyntax ParseDeclaration(int start, string keyword)
    {
        NameSyntax name = ParseName();
        _memberName = _failed ? null : new ReferenceSyntax(name.Span, IsPath: false, [name.Text]);
        IReadOnlyList<ParameterSyntax> parameters = keyword is "constraint" or "event" ? ParseParameters() : [];
        Expect(TokenKind.Equal, "'='");
        if (keyword == "set")
        {
            ScopeSyntax scope = ParseScope();
            return new SetConstantSyntax(SpanFrom(start), name, scope);
        }

        if (keyword == "event")
        {
            EventSyntax body = ParseEvent();
            return new EventDeclarationSyntax(SpanFrom(start), name, parameters, body);
        }

        ExpressionSyntax value = ParseExpression();
        return keyword == "constraint"
            ? new ConstraintSyntax(SpanFrom(start), name, parameters, value)
            : new ConstantSyntax(SpanFrom(start), KindOfParameter(keyword), name, value);
    }

    private ReferenceSyntax ParseMemberName()
    {
        ReferenceSyntax name = ParseReference("a name");
        if (name.Segments.Count == 0)
        {
            Fail(Problems.RootAsName, name.Span);
        }

        _memberName = _failed ? null : name;
        return name;
    }

    private IReadOnlyList<ParameterSyntax> ParseParameters() => ParseParenthesisedList(static parser => parser.ParseParameter());

    private ParameterSyntax ParseParameter()
    {
        NameSyntax first = ParseName("a parameter");
        ParameterKind kind = KindOfParameter(first.Text);
        NameSyntax? type = kind switch
        {
            ParameterKind.Subject or ParameterKind.Target => ParseTypeMark(),
            ParameterKind.Named => first,
            _ => null,
        };
        if (!At(TokenKind.Word) && (type is null || kind == ParameterKind.Named))
        {
            return new ParameterSyntax(first.Span, ParameterKind.Untyped, null, first);
        }

        NameSyntax name = ParseName("the parameter's name");
        return new ParameterSyntax(SpanFrom(first.Span.Start), kind, type, name);
    }

    private static ParameterKind KindOfParameter(string word) => word switch
    {
        "int" => ParameterKind.Int,
        "real" => ParameterKind.Real,
        "string" => ParameterKind.String,
        "boolean" => ParameterKind.Boolean,
        "set" => ParameterKind.Set,
        "event" => ParameterKind.Event,
        "action" => ParameterKind.Action,
        "constraint" => ParameterKind.Constraint,
        "subject" => ParameterKind.Subject,
        "target" => ParameterKind.Target,
        _ => ParameterKind.Named,
    };
}
