namespace Ponder.Syntax;

/// <summary>A node of the syntax tree. Parentheses leave no node of their own.</summary>
internal abstract record SyntaxNode(SourceSpan Span);

/// <summary>A node of a recursive form. The parser returns none whose <c>Depth</c> exceeds <see cref="Limits.MaxDepth"/>.</summary>
internal abstract record TermSyntax(SourceSpan Span, int Depth) : SyntaxNode(Span)
{
    protected static int Above(TermSyntax? first, TermSyntax? second = null, TermSyntax? third = null) =>
        1 + Math.Max(first?.Depth ?? 0, Math.Max(second?.Depth ?? 0, third?.Depth ?? 0));

    protected static int AboveAll(IReadOnlyList<TermSyntax>? items, TermSyntax? other = null)
    {
        int depth = other?.Depth ?? 0;
        for (int i = 0; i < items?.Count; i++)
        {
            depth = Math.Max(depth, items[i].Depth);
        }

        return depth + 1;
    }
}

/// <summary>An identifier, as written.</summary>
internal sealed record NameSyntax(SourceSpan Span, string Text) : SyntaxNode(Span)
{
    public override string ToString() => Text;
}

/// <summary>A place that takes a bare name (one segment) or a path. Segments are as in <see cref="PathScopeSyntax"/>.</summary>
internal sealed record ReferenceSyntax(SourceSpan Span, bool IsPath, IReadOnlyList<string> Segments) : SyntaxNode(Span)
{
    /// <summary>The name, or the path without its quotes.</summary>
    public string Text => IsPath ? "/" + string.Join('/', Segments) : Segments[0];

    public override string ToString() => Text;
}
