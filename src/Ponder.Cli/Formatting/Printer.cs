using System.Text;
using Ponder.Syntax;

namespace Ponder.Cli.Formatting;

/// <summary>Writes out pieces that have been laid out, taking the optional line breaks that the width calls for.</summary>
internal sealed class Printer
{
    private const int Width = 100;

    private readonly PieceList _pieces;
    private readonly StringBuilder _text = new();

    // By piece: where it would start and end if the whole file were one line, and the next piece that can start a line.
    private readonly long[] _flatStarts;
    private readonly long[] _flatEnds;
    private readonly int[] _nextBreaks;
    private readonly int[] _columns;
    private int _lineStart;
    private int _indent;

    public Printer(PieceList pieces)
    {
        _pieces = pieces;
        _flatStarts = new long[pieces.Count];
        _flatEnds = new long[pieces.Count];
        _nextBreaks = new int[pieces.Count];
        _columns = new int[pieces.Count];
        for (int i = 0; i < pieces.Count; i++)
        {
            int comments = pieces[i].Comments.Sum(comment => comment.BreaksLine ? Width : comment.Text.Length + 1);
            _flatStarts[i] = (i > 0 ? _flatEnds[i - 1] : 0) + comments + (pieces[i].IsTight ? 0 : 1);
            _flatEnds[i] = _flatStarts[i] + pieces[i].Text.Length;
        }

        for (int i = pieces.Count - 2; i >= 0; i--)
        {
            _nextBreaks[i] = pieces[i + 1].Break is null ? _nextBreaks[i + 1] : i + 1;
        }
    }

    private int Column => _text.Length - _lineStart;

    public string Print(string lineEnd)
    {
        for (int i = 0; i < _pieces.Count; i++)
        {
            Print(i);
        }

        string text = _text.ToString().TrimEnd('\n');
        return (text.Length == 0 ? "" : text + "\n").Replace("\n", lineEnd, StringComparison.Ordinal);
    }

    private void Print(int index)
    {
        Piece piece = _pieces[index];
        BreakKind kind = piece.Break?.Kind ?? BreakKind.Optional;
        bool breaks = piece.Break is { } lineBreak && (kind != BreakKind.Optional || !Fits(lineBreak, index));
        int indent = piece.Break?.Indent ?? _indent + Layout.Step;
        bool closesBlock = piece.Kind == TokenKind.CloseBrace && piece.Break is not null;

        // The blank line of a paragraph goes above the comments that introduce it, and none comes first in a block.
        bool owesBlankLine = kind == BreakKind.Paragraph;
        bool allowsBlankLine = kind != BreakKind.Optional && index > 0 && _pieces[index - 1].Kind != TokenKind.OpenBrace;
        bool onOwnLine = false;
        foreach (Comment comment in piece.Comments)
        {
            if (comment.StartsLine)
            {
                NewLine(closesBlock ? indent + Layout.Step : indent, owesBlankLine || (allowsBlankLine && comment.FollowsBlankLine));
                (owesBlankLine, allowsBlankLine, onOwnLine) = (false, kind != BreakKind.Optional, true);
            }

            Write(comment.Text, tight: comment.StartsLine);
        }

        Comment? last = piece.Comments.Count > 0 ? piece.Comments[^1] : null;
        if (last is { IsLineComment: true } || (onOwnLine ? last!.EndsLine || closesBlock : breaks))
        {
            NewLine(indent, owesBlankLine || (allowsBlankLine && kind >= BreakKind.Statement && piece.FollowsBlankLine));
            Write(piece.Text, tight: true);
        }
        else
        {
            Write(piece.Text, piece.IsTight && (last is null || piece.Kind is TokenKind.Comma or TokenKind.CloseParenthesis));
        }

        _columns[index] = Column - piece.Text.Length;
        _indent = breaks ? indent : _indent;
    }

    private bool Fits(LineBreak lineBreak, int index)
    {
        long end = _flatEnds[_nextBreaks[lineBreak.Last] - 1];
        return lineBreak.First == index
            ? Column + end - _flatEnds[index - 1] <= Width
            : _columns[lineBreak.First] + end - _flatStarts[lineBreak.First] <= Width;
    }

    private void NewLine(int indent, bool afterBlankLine)
    {
        if (_text.Length == 0)
        {
            return;
        }

        while (_text[^1] == ' ')
        {
            _text.Length--;
        }

        _lineStart = _text.Append('\n', afterBlankLine ? 2 : 1).Length;
        _text.Append(' ', indent);
    }

    private void Write(string text, bool tight)
    {
        _text.Append(tight || text.Length == 0 ? "" : " ").Append(text);
        if (text.LastIndexOf('\n') is >= 0 and int lineEnd)
        {
            _lineStart = _text.Length - text.Length + lineEnd + 1;
        }
    }
}
