namespace Ponder.Syntax;

/// <summary>A recursive-descent parser. This part holds the entry points and the cursor; each other part holds one area of the grammar.</summary>
internal sealed partial class Parser
{
    private readonly SourceText _source;
    private readonly Lexer _lexer;
    private readonly List<Token>? _consumed;
    private Token _token;
    private int _previousEnd;
    private int _nesting;

    private Parser(SourceSpan span, DiagnosticBag? diagnostics, List<Token>? consumed = null)
    {
        _source = span.Source;
        _diagnostics = diagnostics;
        _consumed = consumed;
        _lexer = new Lexer(span.Source.Text, span.Start, span.End);
        _previousEnd = span.Start;
        _token = _lexer.Scan(span.Start);
    }

    private SourceSpan TokenSpan => SpanOf(_token);

    /// <summary>Parses a file, and reports every syntax error in it.</summary>
    /// <param name="source">The file.</param>
    /// <param name="diagnostics">Receives the errors.</param>
    /// <param name="tokens">Receives the tokens, for tools that rewrite text. Only parsing can tell a path from a division.</param>
    public static FileSyntax Parse(SourceText source, DiagnosticBag diagnostics, List<Token>? tokens = null)
    {
        // Text that never was a file has not met the limit yet.
        if (source.Text.Length > Limits.MaxFileBytes)
        {
            diagnostics.Report(Problems.FileTooLarge, new SourceSpan(new SourceText(source.Path, ""), 0, 0), Limits.MaxFileBytes >> 20);
            return new FileSyntax(source, []);
        }

        return new FileSyntax(source, new Parser(new SourceSpan(source, 0, source.Text.Length), diagnostics, tokens).ParseMembers(inComposite: false));
    }

    public static ExpressionSyntax? TryParseExpression(SourceSpan span) => TryParse(span, static parser => parser.ParseExpression());

    public static ScopeSyntax? TryParseScope(SourceSpan span) => TryParse(span, static parser => parser.ParseScope());

    public static EventSyntax? TryParseEvent(SourceSpan span) => TryParse(span, static parser => parser.ParseEvent());

    public static IReadOnlyList<ActionSyntax>? TryParseActions(SourceSpan span) => TryParse(span, static parser => parser.ParseActionArgument());

    private static T? TryParse<T>(SourceSpan span, Func<Parser, T> parse)
        where T : class
    {
        var parser = new Parser(span, diagnostics: null);
        T result = parse(parser);
        return !parser._failed && parser.At(TokenKind.End) ? result : null;
    }

    private SourceSpan SpanOf(Token token) => new(_source, token.Start, token.End - token.Start);

    private SourceSpan SpanFrom(int start) => new(_source, start, Math.Max(0, _previousEnd - start));

    private bool At(TokenKind kind) => _token.Kind == kind;

    private bool At(string keyword) => _token.Word == keyword;

    private Token After(Token token) => _failed ? _token : _lexer.Scan(token.End);

    private void Advance()
    {
        if (!At(TokenKind.End))
        {
            _consumed?.Add(_token);
            _previousEnd = _token.End;
            _token = _lexer.Scan(_token.End);
        }
    }

    private bool Accept(TokenKind kind)
    {
        bool found = At(kind);
        if (found)
        {
            Advance();
        }

        return found;
    }

    private bool Accept(string keyword) => At(keyword) && Accept(TokenKind.Word);

    private void Expect(TokenKind kind, string description)
    {
        if (!Accept(kind))
        {
            FailExpecting(Problems.ExpectedToken, description);
        }
    }

    private void Expect(string keyword)
    {
        if (!Accept(keyword))
        {
            FailExpecting(Problems.ExpectedToken, $"'{keyword}'");
        }
    }

    private NameSyntax ParseName(string description = "a name")
    {
        var name = new NameSyntax(TokenSpan, _token.Word ?? "");
        if (!Accept(TokenKind.Word))
        {
            FailExpecting(Problems.ExpectedName, description);
        }

        return name;
    }

    private ReferenceSyntax ParseReference(string description)
    {
        if (At(TokenKind.Slash))
        {
            PathScopeSyntax path = ParsePath();
            return new ReferenceSyntax(path.Span, IsPath: true, path.Segments);
        }

        NameSyntax name = ParseName(description);
        return new ReferenceSyntax(name.Span, IsPath: false, [name.Text]);
    }

    /// <summary>Parses <c>(a, b)</c> if it is there.</summary>
    private IReadOnlyList<T> ParseParenthesisedList<T>(Func<Parser, T> parseItem)
    {
        if (!Accept(TokenKind.OpenParenthesis) || Accept(TokenKind.CloseParenthesis))
        {
            return Array.Empty<T>();
        }

        List<T> items = ParseCommaList(parseItem);
        Expect(TokenKind.CloseParenthesis, "',' or ')'");
        return items;
    }

    /// <summary>Parses <c>{a, b}</c>.</summary>
    private List<T> ParseBracedList<T>(Func<Parser, T> parseItem)
    {
        Advance();
        _openLists++;
        List<T> items = At(TokenKind.CloseBrace) ? [] : ParseCommaList(parseItem);
        Expect(TokenKind.CloseBrace, "',' or '}'");
        _openLists -= _failed ? 0 : 1;
        return items;
    }

    private List<T> ParseCommaList<T>(Func<Parser, T> parseItem)
    {
        List<T> items = new(1);
        do
        {
            items.Add(parseItem(this));
        }
        while (Accept(TokenKind.Comma));
        return items;
    }

    /// <summary>Every recursion of the parser passes through here. Past the limit it fails, which ends the recursion.</summary>
    private Level Nest()
    {
        if (++_nesting > Limits.MaxNesting)
        {
            Fail(Problems.NestedTooDeeply, TokenSpan, Limits.MaxNesting);
        }

        return new Level(this);
    }

    /// <summary>A chain is parsed in a loop, but makes a deep tree, over which later stages recurse.</summary>
    private T Bounded<T>(T term)
        where T : TermSyntax
    {
        if (term.Depth > Limits.MaxDepth)
        {
            Fail(Problems.ChainTooLong, term.Span, Limits.MaxDepth);
        }

        return term;
    }

    private readonly ref struct Level(Parser parser)
    {
        public void Dispose() => parser._nesting--;
    }
}
