namespace Ponder.Syntax;

// Where parsing resumes after a failure, chosen so that one mistake gives one error.
internal sealed partial class Parser
{
    // The braces of Set{...} and of scope lists that were open at the failure: their closing ones do not end the block.
    private int _openLists;

    /// <summary>Ends the failed state, unless the failure is final: in a reading that is only being tried, or after too many errors.</summary>
    private bool Resume()
    {
        if (_diagnostics is not { IsFull: false })
        {
            return false;
        }

        _failed = false;
        _token = _failedAt;
        return true;
    }

    /// <summary>Skips the rest of a broken element or statement.</summary>
    private void RecoverStatement(int start)
    {
        if (!Resume())
        {
            return;
        }

        int blocks = 0;
        for (; !At(TokenKind.End); Advance())
        {
            bool mayStart = _token.Start > start && (_token.StartsLine || _token.Start == _failedAt.Start);
            if (mayStart && (AtElement() || AtMember()))
            {
                break;
            }

            if (At(TokenKind.OpenBrace))
            {
                blocks++;
            }
            else if (At(TokenKind.CloseBrace) && (blocks > 0 ? blocks-- : _openLists--) <= 0)
            {
                break;
            }
            else if (blocks == 0 && Accept(TokenKind.Semicolon))
            {
                break;
            }
        }

        _openLists = 0;
    }

    /// <summary>Skips to the next member, or to the end of the composite.</summary>
    private void RecoverMember(int start, bool inComposite)
    {
        if (!Resume())
        {
            return;
        }

        int depth = 0;
        for (; !At(TokenKind.End) && !(depth == 0 && _token.Start > start && AtMember()); Advance())
        {
            _openLists = At(TokenKind.Semicolon) ? 0 : _openLists;
            if (At(TokenKind.OpenBrace))
            {
                depth++;
            }
            else if (At(TokenKind.CloseBrace) && (depth > 0 ? depth-- : _openLists--) <= 0 && inComposite)
            {
                break;
            }
        }

        _openLists = 0;
    }

    /// <summary>After a mistake in a definition's heading, finds its body, which may have mistakes of its own.</summary>
    private bool RecoverAtBody()
    {
        if (_openLists > 0 || !Resume())
        {
            return false;
        }

        int parentheses = 0;
        for (; !(At(TokenKind.OpenBrace) && parentheses <= 0); Advance())
        {
            if (_token.Kind is TokenKind.End or TokenKind.Semicolon or TokenKind.CloseBrace or TokenKind.OpenBrace or TokenKind.Equal || AtMember())
            {
                Fail(null);
                return false;
            }

            parentheses += At(TokenKind.OpenParenthesis) ? 1 : At(TokenKind.CloseParenthesis) ? -1 : 0;
        }

        return true;
    }

    /// <summary>Ends a block. A missing brace goes unreported after a failure inside the block, whose recovery may have skipped it.</summary>
    private void CloseBlock(Token open, int failuresBefore)
    {
        if (Accept(TokenKind.CloseBrace) || _failed)
        {
            return;
        }

        if (_diagnostics is null)
        {
            Fail(null);
        }
        else if (_failures++ == failuresBefore)
        {
            _diagnostics.Add(Unexpected(Problems.UnclosedBlock).WithNote(SpanOf(open), "the block starts here"));
        }
    }

    /// <summary>Whether an element starts here, as opposed to a use of its keyword as a name.</summary>
    private bool AtElement()
    {
        if (!Keywords.Elements.Has(_token.Word))
        {
            return false;
        }

        Token next = After(_token);
        return next.Kind switch
        {
            TokenKind.Word => !Keywords.Infixes.Has(next.Word),
            TokenKind.Slash or TokenKind.Number or TokenKind.Text or TokenKind.Star or TokenKind.OpenBrace or TokenKind.OpenParenthesis or TokenKind.Less => true,
            _ => false,
        };
    }

    /// <summary>Whether a member starts here, as opposed to a parameter, or a use of its keyword as a name.</summary>
    private bool AtMember()
    {
        if (_token.Word is not { } word)
        {
            return false;
        }

        Token next = After(_token);
        return word switch
        {
            "auth" or "deleg" => next.Kind is TokenKind.Plus or TokenKind.Minus,
            "import" => next.Kind is TokenKind.Text || (_token.StartsLine && next.Kind is TokenKind.Slash or TokenKind.Word),
            "inst" when _token.StartsLine => next.Kind is TokenKind.Word,
            _ when Keywords.Introducers.IgnoringCase(word) is not null => Keywords.Kinds.IgnoringCase(next.Word) is not null,
            _ when Keywords.Kinds.Has(word) || Keywords.Declarations.Has(word) => next.Kind == TokenKind.Slash
                ? _token.StartsLine && next.Start > _token.End
                : next.Kind == TokenKind.Word && !Keywords.Infixes.Has(next.Word)
                    && After(next).Kind is TokenKind.Equal or TokenKind.OpenParenthesis or TokenKind.OpenBrace,
            _ => false,
        };
    }
}
