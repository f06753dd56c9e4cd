using Ponder.Syntax;

namespace Ponder.Cli.Formatting;

/// <summary>A token to print, with the comments and the spacing that come before it.</summary>
internal sealed class Piece(Token token, string text, IReadOnlyList<Comment> comments, bool followsBlankLine)
{
    public TokenKind Kind => token.Kind;

    public int Start => token.Start;

    public string Text { get; set; } = text;

    public IReadOnlyList<Comment> Comments { get; } = comments;

    /// <summary>Whether the author left a blank line between this and the token or comment before it.</summary>
    public bool FollowsBlankLine { get; } = followsBlankLine;

    /// <summary>Whether it is written directly after the piece before it.</summary>
    public bool IsTight { get; set; }

    public LineBreak? Break { get; set; }
}

/// <summary>A comment, with LF for any line ends inside it.</summary>
internal sealed record Comment(string Text, bool StartsLine, bool EndsLine, bool FollowsBlankLine)
{
    /// <summary>Whether the code around it cannot be on one line.</summary>
    public bool BreaksLine => StartsLine || IsLineComment || Text.Contains('\n');

    public bool IsLineComment => Text[1] == '/';
}

internal enum BreakKind
{
    /// <summary>Taken if the pieces from First to Last do not fit on one line.</summary>
    Optional,

    /// <summary>Always taken, without a blank line.</summary>
    Line,

    /// <summary>Always taken; a blank line that the author left is kept.</summary>
    Statement,

    /// <summary>Always taken, after a blank line.</summary>
    Paragraph,
}

/// <summary>A place, before a piece, where a new line can start.</summary>
internal sealed record LineBreak(BreakKind Kind, int Indent, int First = 0, int Last = 0);
