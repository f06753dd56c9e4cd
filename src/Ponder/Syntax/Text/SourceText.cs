namespace Ponder.Syntax;

/// <summary>The text of one input file. Lines end with LF, CRLF or CR.</summary>
internal sealed class SourceText(string path, string text)
{
    private int[]? _lineStarts;

    public string Path { get; } = path;

    public string Text { get; } = text;

    public int LineCount => LineStarts.Length;

    private int[] LineStarts => _lineStarts ??= FindLineStarts(Text);

    /// <summary>Decodes a policy file, or reports why it cannot be read and returns null.</summary>
    public static SourceText? Decode(string path, ReadOnlySpan<byte> bytes, DiagnosticBag diagnostics)
    {
        if (bytes.Length > Limits.MaxFileBytes)
        {
            diagnostics.Report(Problems.FileTooLarge, new SourceSpan(new SourceText(path, ""), 0, 0), Limits.MaxFileBytes >> 20);
            return null;
        }

        if (TextDecoder.TryDecode(bytes, out string text, out string? problem))
        {
            return new SourceText(path, text);
        }

        diagnostics.Report(Problems.InvalidEncoding, new SourceSpan(new SourceText(path, text), text.Length, 0), problem);
        return null;
    }

    public SourceLocation GetLocation(int position)
    {
        int line = Array.BinarySearch(LineStarts, position);
        line = line < 0 ? ~line - 1 : line;
        return new SourceLocation(Path, line + 1, position - LineStarts[line] + 1);
    }

    /// <summary>A line, counted from 1, without its line end.</summary>
    public ReadOnlySpan<char> GetLine(int line)
    {
        int end = line < LineStarts.Length ? LineStarts[line] : Text.Length;
        return Text.AsSpan(LineStarts[line - 1]..end).TrimEnd("\r\n");
    }

    public override string ToString() => Path;

    private static int[] FindLineStarts(string text)
    {
        List<int> starts = [0];
        int position = 0;
        while (text.AsSpan(position).IndexOfAny('\r', '\n') is >= 0 and int offset)
        {
            position += offset;
            position += text.AsSpan(position).StartsWith("\r\n") ? 2 : 1;
            starts.Add(position);
        }

        return [.. starts];
    }
}
