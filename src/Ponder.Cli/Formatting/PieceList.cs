using Ponder.Syntax;

namespace Ponder.Cli.Formatting;

/// <summary>
/// The tokens of a valid file in their plain spelling, closed by an empty piece that holds the last comments.
/// Semicolons are left out: the layout adds one wherever a statement ends.
/// </summary>
internal sealed class PieceList
{
    private readonly string _text;
    private readonly Lexer _lexer;
    private readonly List<Piece> _pieces = [];
    private readonly List<int> _starts = [];

    public PieceList(string text, List<Token> tokens)
    {
        _text = text;
        _lexer = new Lexer(text, 0, text.Length);
        List<Comment> comments = [];
        int position = 0;
        foreach (Token token in tokens.Append(new Token(TokenKind.End, text.Length, text.Length, StartsLine: true)))
        {
            int lineEnds = ReadComments(position, token.Start, comments);
            position = token.End;
            if (token.Kind != TokenKind.Semicolon)
            {
                _pieces.Add(new Piece(token, Spell(token), [.. comments], followsBlankLine: lineEnds > 1));
                _starts.Add(token.Start);
                comments.Clear();
            }
        }
    }

    public int Count => _pieces.Count;

    public IEnumerable<string> Comments => _pieces.SelectMany(piece => piece.Comments).Select(comment => comment.Text);

    public Piece this[int index] => _pieces[index];

    public int First(SourceSpan span) => IndexFrom(span.Start);

    public int Last(SourceSpan span) => IndexFrom(span.End) - 1;

    /// <summary>The first piece of an operand, item or statement, counting the parentheses around it, which its span leaves out.</summary>
    public int OuterFirst(SyntaxNode node)
    {
        int index = First(node.Span);
        while (index > 0 && _pieces[index - 1].Kind == TokenKind.OpenParenthesis)
        {
            index--;
        }

        return index;
    }

    /// <summary>The last piece of a statement, counting the parentheses around it.</summary>
    public int OuterLast(SyntaxNode node)
    {
        int index = Last(node.Span);
        while (_pieces[index + 1].Kind == TokenKind.CloseParenthesis)
        {
            index++;
        }

        return index;
    }

    private static string Quote(string text) => '"' + text.Replace("\\", "\\\\").Replace("\"", "\\\"") + '"';

    private static string SpellSegment(string segment)
    {
        string path = "/" + segment;
        var lexer = new Lexer(path, 0, path.Length);
        lexer.ScanPath(new Token(TokenKind.Slash, 0, 1, StartsLine: true), out string[] read);
        return read is [var only] && only == segment ? segment : Quote(segment);
    }

    private int IndexFrom(int position) => _starts.BinarySearch(position) is var index && index >= 0 ? index : ~index;

    private string Spell(Token token) => token.Kind switch
    {
        TokenKind.Word => token.Word!,
        TokenKind.Minus => "-",
        TokenKind.Arrow => "->",
        TokenKind.Text => Quote((string)token.Value!),
        TokenKind.Path => SpellPath(token),
        _ => _text[token.Start..token.End],
    };

    private string SpellPath(Token token)
    {
        _lexer.ScanPath(token, out string[] segments);
        return "/" + string.Join('/', segments.Select(SpellSegment));
    }

    /// <summary>Reads the gap between two tokens, and returns the number of line ends after its last comment.</summary>
    private int ReadComments(int position, int end, List<Comment> comments)
    {
        bool atStartOfFile = position == 0;
        int lineEnds = SkipSpace(ref position, end);
        while (position < end)
        {
            int after = _lexer.EndOfComment(position);
            string text = string.Join('\n', _text[position..after].Split(["\r\n", "\r", "\n"], StringSplitOptions.None).Select(line => line.TrimEnd()));
            position = after;
            int following = SkipSpace(ref position, end);
            bool startsLine = atStartOfFile || lineEnds > 0 || comments is [.., { IsLineComment: true }];
            comments.Add(new Comment(text, startsLine, EndsLine: following > 0, FollowsBlankLine: lineEnds > 1));
            (lineEnds, atStartOfFile) = (following, false);
        }

        return lineEnds;
    }

    private int SkipSpace(ref int position, int end)
    {
        int lineEnds = 0;
        for (; position < end && _text[position] != '/'; position++)
        {
            lineEnds += Lexer.IsLineEnd(_text[position]) && !_text.AsSpan(position).StartsWith("\r\n") ? 1 : 0;
        }

        return lineEnds;
    }
}
