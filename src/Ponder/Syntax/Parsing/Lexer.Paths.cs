namespace Ponder.Syntax;

internal sealed partial class Lexer
{
    private readonly List<string> _segments = [];

    /// <summary>Reads again, as a path, what was read as a slash.</summary>
    public Token ScanPath(Token slash, out string[] segments)
    {
        _segments.Clear();
        segments = [];
        int position = slash.Start;
        while (CharAt(position) == '/')
        {
            char next = CharAt(position + 1);
            if (next is '/' or '*')
            {
                // Taking /a//b or /a/* for /a and a comment would widen the scope, and hide what follows.
                if (next == '/' ? StartsSegment(position + 2) : !IsCommentWithinLine(position))
                {
                    return InvalidPath(slash, position, next == '/' ? Problems.EmptySegment : Problems.WildcardInPath);
                }

                break;
            }

            position++;
            if (!StartsSegment(position))
            {
                break;
            }

            if (IsQuote(next))
            {
                Token quoted = ScanText(position, slash.StartsLine);
                if (quoted.Value is not string segment)
                {
                    return quoted;
                }

                if (segment.Length == 0)
                {
                    return InvalidPath(slash, quoted.End, Problems.EmptySegment);
                }

                _segments.Add(segment);
                position = quoted.End;
            }
            else
            {
                int after = EndOfSegment(position);
                _segments.Add(Share(position, after));
                position = after;
            }
        }

        if ((_segments.Count > Limits.MaxSegments ? Problems.PathTooLong : ProblemAfterPath(position)) is { } problem)
        {
            return InvalidPath(slash, position, problem);
        }

        segments = _segments.ToArray();
        return new Token(TokenKind.Path, slash.Start, position, slash.StartsLine);
    }

    private bool StartsSegment(int position) => IsQuote(CharAt(position)) || EndOfWord(position) > position;

    private int EndOfSegment(int position)
    {
        while (true)
        {
            position = EndOfWord(position);
            int next = position;
            while (CharAt(next) == '-')
            {
                next++;
            }

            if (next == position || EndOfWord(next) == next)
            {
                return position;
            }

            position = next;
        }
    }

    private bool IsCommentWithinLine(int position)
    {
        int after = CharAt(position + 2) is ';' or '/' or ',' or ')' or '}' or '.' ? -1 : EndOfComment(position);
        return after >= 0 && !text.AsSpan(position..after).ContainsAny('\n', '\r');
    }

    // A dash that touches words on both sides could be a hyphen as well as a minus, so it is refused rather than guessed at.
    private DiagnosticDescriptor? ProblemAfterPath(int position) => CharAt(position) switch
    {
        '*' => Problems.WildcardInPath,
        '.' or '@' or '&' or ':' or '%' or '$' or '#' or '~' or '\\' or '\'' => Problems.UnquotedSegment,
        var c when IsMinus(c) && EndOfWord(position + 1) > position + 1 => Problems.UnquotedSegment,
        _ => null,
    };

    private Token InvalidPath(Token slash, int position, DiagnosticDescriptor problem)
    {
        while (position < end && !char.IsWhiteSpace(text[position]) && text[position] is not (';' or ',' or '(' or ')' or '{' or '}'))
        {
            position++;
        }

        return new Token(TokenKind.Invalid, slash.Start, position, slash.StartsLine, problem);
    }
}
