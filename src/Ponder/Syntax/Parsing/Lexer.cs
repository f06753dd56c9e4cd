using System.Globalization;
using System.Text;

namespace Ponder.Syntax;

/// <summary>
/// Reads the token at a position. It keeps no position of its own and reports nothing, so the parser can look ahead freely,
/// and can ask for a <c>/</c> again as a path where an operand is due.
/// </summary>
internal sealed partial class Lexer(string text, int start, int end)
{
    // Names repeat, so recent ones are shared. A fixed table, where a clash replaces, cannot grow or be made slow.
    private readonly string?[]? _recentWords = end - start > 2048 ? new string?[1024] : null;

    public static bool IsLineEnd(char c) => c is '\n' or '\r' or '\u0085' or '\u2028' or '\u2029';

    public Token Scan(int position)
    {
        bool startsLine = position == start;
        while (position < end)
        {
            char c = text[position];
            if (c == ' ' || char.IsWhiteSpace(c) || c is '\uFEFF' or '\u200B')
            {
                startsLine |= IsLineEnd(c);
                position++;
            }
            else if (c == '/' && CharAt(position + 1) is '/' or '*')
            {
                int after = EndOfComment(position);
                if (after < 0)
                {
                    return new Token(TokenKind.Invalid, position, end, startsLine, Problems.UnclosedComment);
                }

                position = after;
            }
            else
            {
                return ScanToken(position, startsLine);
            }
        }

        return new Token(TokenKind.End, end, end, startsLine);
    }

    /// <summary>The position after the comment that starts here, or -1 if it is never closed.</summary>
    public int EndOfComment(int position)
    {
        if (text[position + 1] == '/')
        {
            return EndOfLine(position);
        }

        int close = text.IndexOf("*/", position + 2, end - position - 2, StringComparison.Ordinal);
        return close < 0 ? -1 : close + 2;
    }

    // Word processors turn a minus into a dash, and straight quotes into curly ones.
    private static bool IsMinus(char c) => c is '-' or (>= '\u2010' and <= '\u2014') or '\u2212';

    private static bool IsQuote(char c) => c is '"' or '\u201C' or '\u201D' or '\u201E';

    private static bool IsSingleQuote(char c) => c is '\'' or '\u2018' or '\u2019';

    private char CharAt(int position) => position < end ? text[position] : '\0';

    private int EndOfLine(int position)
    {
        while (position < end && !IsLineEnd(text[position]))
        {
            position++;
        }

        return position;
    }

    private Token ScanToken(int position, bool startsLine)
    {
        char c = text[position];
        if (char.IsAsciiLetter(c) || c == '_' || (c > 127 && Rune.IsLetter(RuneAt(position))))
        {
            int after = EndOfWord(position);
            return new Token(TokenKind.Word, position, after, startsLine, Share(position, after));
        }

        char next = CharAt(position + 1);
        TokenKind pair = (IsMinus(c) ? '-' : c, next) switch
        {
            ('-', '>') => TokenKind.Arrow,
            ('<', '>') => TokenKind.NotEqual,
            ('<', '=') => TokenKind.LessOrEqual,
            ('>', '=') => TokenKind.GreaterOrEqual,
            ('=', '=') => TokenKind.EqualEqual,
            ('!', '=') => TokenKind.BangEqual,
            ('&', '&') => TokenKind.AmpersandAmpersand,
            ('|', '|') => TokenKind.BarBar,
            _ => TokenKind.Invalid,
        };
        if (pair != TokenKind.Invalid)
        {
            return new Token(pair, position, position + 2, startsLine);
        }

        TokenKind single = c switch
        {
            '(' => TokenKind.OpenParenthesis,
            ')' => TokenKind.CloseParenthesis,
            '{' => TokenKind.OpenBrace,
            '}' => TokenKind.CloseBrace,
            '[' => TokenKind.OpenBracket,
            ']' => TokenKind.CloseBracket,
            ',' => TokenKind.Comma,
            ';' => TokenKind.Semicolon,
            '.' => TokenKind.Dot,
            '@' => TokenKind.At,
            '+' => TokenKind.Plus,
            '*' => TokenKind.Star,
            '/' => TokenKind.Slash,
            '^' => TokenKind.Caret,
            '%' => TokenKind.Percent,
            '|' => TokenKind.Bar,
            '!' => TokenKind.Bang,
            '=' => TokenKind.Equal,
            '<' => TokenKind.Less,
            '>' => TokenKind.Greater,
            _ => IsMinus(c) ? TokenKind.Minus : TokenKind.Invalid,
        };
        return single != TokenKind.Invalid ? new Token(single, position, position + 1, startsLine)
            : char.IsAsciiDigit(c) ? ScanNumber(position, startsLine)
            : IsQuote(c) ? ScanText(position, startsLine)
            : ScanInvalid(position, startsLine);
    }

    private Rune RuneAt(int position)
    {
        Rune.DecodeFromUtf16(text.AsSpan(position, end - position), out Rune rune, out _);
        return rune;
    }

    private int EndOfWord(int position)
    {
        while (position < end)
        {
            char c = text[position];
            if (char.IsAsciiLetterOrDigit(c) || c == '_')
            {
                position++;
            }
            else if (c > 127 && RuneAt(position) is var rune && IsWordPart(rune))
            {
                position += rune.Utf16SequenceLength;
            }
            else
            {
                break;
            }
        }

        return position;
    }

    // Many scripts cannot be spelt without combining marks, and Persian and the Indic ones need the two joiners.
    private static bool IsWordPart(Rune rune) =>
        Rune.IsLetterOrDigit(rune)
        || rune.Value is 0x200C or 0x200D
        || Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark or UnicodeCategory.LetterNumber;

    private string Share(int from, int to)
    {
        ReadOnlySpan<char> word = text.AsSpan(from, to - from);
        if (_recentWords is null)
        {
            return word.ToString();
        }

        int hash = 0;
        foreach (char c in word)
        {
            hash = (hash * 31) + c;
        }

        ref string? recent = ref _recentWords[hash & (_recentWords.Length - 1)];
        return recent is not null && word.SequenceEqual(recent) ? recent : recent = word.ToString();
    }

    private Token ScanNumber(int position, bool startsLine)
    {
        int after = EndOfDigits(position);
        if (CharAt(after) == '.' && char.IsAsciiDigit(CharAt(after + 1)))
        {
            after = EndOfDigits(after + 1);
        }

        // Take in the whole of 10m, 1e3, 16:00 or 1.2.3, to quote it.
        int malformed = EndOfWord(after);
        while (CharAt(malformed) is ':' or '.' && char.IsAsciiDigit(CharAt(malformed + 1)))
        {
            malformed = EndOfWord(malformed + 1);
        }

        return malformed == after
            ? new Token(TokenKind.Number, position, after, startsLine)
            : new Token(TokenKind.Invalid, position, malformed, startsLine, Problems.MalformedNumber);
    }

    private int EndOfDigits(int position)
    {
        while (char.IsAsciiDigit(CharAt(position)))
        {
            position++;
        }

        return position;
    }

    private Token ScanText(int position, bool startsLine)
    {
        // Between straight quotes, curly ones are content.
        bool curly = text[position] != '"';
        StringBuilder? unescaped = null;
        bool unknownEscape = false;
        int run = position + 1;
        int at = run;
        for (; at < end && text[at] is not ('\n' or '\r'); at++)
        {
            char c = text[at];
            if (c == '"' || (curly && IsQuote(c)))
            {
                return unknownEscape
                    ? new Token(TokenKind.Invalid, position, at + 1, startsLine, Problems.UnknownEscape)
                    : new Token(TokenKind.Text, position, at + 1, startsLine, unescaped?.Append(text, run, at - run).ToString() ?? Share(run, at));
            }

            if (c == '\\' && (CharAt(at + 1) is '"' or '\\' || (curly && IsQuote(CharAt(at + 1)))))
            {
                (unescaped ??= new StringBuilder()).Append(text, run, at - run);
                run = ++at;
            }
            else
            {
                unknownEscape |= c == '\\';
            }
        }

        return new Token(TokenKind.Invalid, position, at, startsLine, Problems.UnclosedText);
    }

    private Token ScanInvalid(int position, bool startsLine)
    {
        if (IsSingleQuote(text[position]))
        {
            for (int at = position + 1; at < end && !IsLineEnd(text[at]); at++)
            {
                if (IsSingleQuote(text[at]))
                {
                    return new Token(TokenKind.Invalid, position, at + 1, startsLine, Problems.SingleQuotes);
                }
            }
        }

        return new Token(TokenKind.Invalid, position, position + RuneAt(position).Utf16SequenceLength, startsLine, Problems.UnexpectedCharacter);
    }
}
