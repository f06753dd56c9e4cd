namespace Ponder.Syntax;

/// <summary>A stretch of a file. The default value stands for "nowhere".</summary>
internal readonly record struct SourceSpan(SourceText Source, int Start, int Length)
{
    public int End => Start + Length;

    public string Text => Source is null ? "" : Source.Text.Substring(Start, Length);

    public SourceLocation Location => Source?.GetLocation(Start) ?? default;

    /// <summary>From the start of this span to the end of a later one in the same file.</summary>
    public SourceSpan Through(SourceSpan last) => new(Source, Start, last.End - Start);

    public override string ToString() => Text;
}
