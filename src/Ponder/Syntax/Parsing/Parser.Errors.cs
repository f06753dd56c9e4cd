using System.Globalization;
using System.Text;

namespace Ponder.Syntax;

// After a failure the parser sees only the end of the input, so every rule returns at once and reports nothing more.
// The nearest statement, element or member then throws away what was built, and resumes: see Parser.Recovery.cs.
internal sealed partial class Parser
{
    // Null while a reading is only being tried: then the first error of any sort ends the attempt.
    private DiagnosticBag? _diagnostics;
    private bool _failed;
    private int _failures;
    private Token _failedAt;

    /// <summary>Reports a mistake whose meaning is plain, so that parsing can go on as if it were right.</summary>
    private void Report(DiagnosticDescriptor problem, SourceSpan span, params ReadOnlySpan<object?> arguments)
    {
        if (_diagnostics is null)
        {
            Fail(null);
        }
        else if (!_failed)
        {
            _diagnostics.Report(problem, span, arguments);
        }
    }

    private void Fail(DiagnosticDescriptor problem, SourceSpan span, params ReadOnlySpan<object?> arguments) =>
        Fail(_failed || _diagnostics is null ? null : problem.At(span, arguments));

    private void Fail(Diagnostic? diagnostic)
    {
        if (_failed)
        {
            return;
        }

        if (diagnostic is not null)
        {
            _diagnostics?.Add(diagnostic);
        }

        _failed = true;
        _failures++;
        _failedAt = _token;
        _token = new Token(TokenKind.End, _token.Start, _token.Start, StartsLine: false);
    }

    /// <summary>Fails at the current token, with a problem whose message takes what was found and what was expected.</summary>
    private void FailExpecting(DiagnosticDescriptor problem, string? expected = null, string[]? keywords = null) =>
        Fail(_failed || _diagnostics is null ? null : Unexpected(problem, expected, keywords));

    private Diagnostic Unexpected(DiagnosticDescriptor problem, string? expected = null, string[]? keywords = null)
    {
        if (_token.Value is DiagnosticDescriptor invalid)
        {
            return invalid.At(TokenSpan, invalid.Code == Problems.UnexpectedCharacter.Code ? DescribeCharacter() : TokenSpan);
        }

        if (_token.Word is { } word && !Keywords.All.Has(word))
        {
            if ((Keywords.Infixes.IgnoringCase(word) ?? Keywords.Headers.IgnoringCase(word) ?? keywords?.IgnoringCase(word)) is { } keyword)
            {
                return Problems.KeywordCase.At(TokenSpan, word, keyword);
            }

            return problem.At(TokenSpan, Quote(TokenSpan), expected).WithSuggestion(Suggestions.Nearest(word, keywords ?? []));
        }

        if (At(TokenKind.End))
        {
            return problem.At(new SourceSpan(_source, _previousEnd, 0), "the end of the file", expected);
        }

        SourceSpan found = SpanOf(At(TokenKind.Slash) ? _lexer.ScanPath(_token, out _) : _token);
        return problem.At(found, Quote(found), expected);
    }

    private static string Quote(SourceSpan span) => MessageText.Format("'{0}'", [span]);

    // The code point tells a look-alike or an invisible character from what it seems to be.
    private string DescribeCharacter()
    {
        Rune.DecodeFromUtf16(TokenSpan.Text, out Rune rune, out _);
        return rune.Value is > ' ' and < 127 ? $"'{rune}'" : string.Create(CultureInfo.InvariantCulture, $"'{rune}' (U+{rune.Value:X4})");
    }

    /// <summary>If the current word is one of these keywords in another letter case, reports that, and goes on with the keyword.</summary>
    private void MendCase(string[] keywords)
    {
        if (_token.Word is { } word && !keywords.Has(word) && keywords.IgnoringCase(word) is { } keyword)
        {
            Report(Problems.KeywordCase, TokenSpan, word, keyword);
            _token = _failed ? _token : _token with { Value = keyword };
        }
    }

    private void ReportForeignOperator(string spelling) => Report(Problems.ForeignOperator, TokenSpan, TokenSpan, spelling);
}
