namespace Ponder.Syntax;

internal enum TokenKind : byte
{
    End,
    Invalid,

    /// <summary>A name or a keyword: only its place tells which.</summary>
    Word,
    Number,
    Text,
    Path,
    OpenParenthesis,
    CloseParenthesis,
    OpenBrace,
    CloseBrace,
    OpenBracket,
    CloseBracket,
    Comma,
    Semicolon,
    Dot,
    Arrow,
    At,
    Plus,
    Minus,
    Star,
    Slash,
    Caret,
    Percent,
    Bar,
    BarBar,
    AmpersandAmpersand,
    Bang,
    BangEqual,
    Equal,
    EqualEqual,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// <summary>A token. <c>Value</c> is a word's spelling, a text's content, or an invalid token's <see cref="DiagnosticDescriptor"/>.</summary>
internal readonly record struct Token(TokenKind Kind, int Start, int End, bool StartsLine, object? Value = null)
{
    /// <summary>The spelling of a word; null for any other token.</summary>
    public string? Word => Kind == TokenKind.Word ? (string?)Value : null;
}
