namespace Ponder.Cli.Export;

/// <summary>A file on the other system, or a folder with all that is below it.</summary>
/// <param name="Text">The path, without a separator at its end unless it is a root.</param>
/// <param name="IsFolder">It was written with a separator at its end.</param>
internal sealed record FilePath(string Text, bool IsFolder)
{
    // Whether case counts is up to a file system that is not here, so it is taken not to.
    private readonly string _key = Values.Names.Normalize(Text).Replace('\\', '/').TrimEnd('/').ToUpperInvariant() + "/";

    public bool IsWindows => Text[0] != '/';

    /// <summary>The path with a separator at its end.</summary>
    public string AsFolder => IsWindows ? Text.TrimEnd('\\') + "\\" : Text.TrimEnd('/') + "/";

    /// <summary>Takes only a file's one plain spelling, since objects that share a file could not otherwise be seen to.</summary>
    public static FilePath Parse(string text)
    {
        var (root, separator) = text switch
        {
            ['/', ..] => (1, '/'),
            [var drive, ':', '\\', ..] when char.IsAsciiLetter(drive) => (3, '\\'),
            _ => throw new FormatException(@"is not a full path, such as /srv/data or C:\Data"),
        };
        var isFolder = text[^1] == separator;
        var plain = isFolder && text.Length > root ? text[..^1] : text;
        var segments = text.Length == root ? [] : plain[root..].Split(separator);
        return text.Any(char.IsControl) ? throw new FormatException("holds a control character")
            : Array.Exists(segments, segment => segment is "" or "." or "..") ? throw new FormatException("has a segment that is empty, '.' or '..'")
            : root > 1 && Array.Exists(segments, IsUnclearToWindows) ? throw new FormatException("has a segment that Windows refuses, or may take for another file's name")
            : new(plain, isFolder);
    }

    public bool IsSameFile(FilePath other) => _key == other._key;

    public Overlap Compare(FilePath other) =>
        IsSameFile(other) || (IsFolder && other._key.StartsWith(_key, StringComparison.Ordinal)) ? Overlap.Reaches
        : other.IsFolder && _key.StartsWith(other._key, StringComparison.Ordinal) ? Overlap.Within
        : Overlap.None;

    // Windows drops a dot or a space at the end, and PROGRA~1 is a second name for a long one.
    private static bool IsUnclearToWindows(string segment) =>
        segment.Any(c => "<>:\"/|?*".Contains(c)) || segment[^1] is '.' or ' ' || segment.Split('~').Skip(1).Any(rest => rest is [>= '0' and <= '9', ..]);
}
