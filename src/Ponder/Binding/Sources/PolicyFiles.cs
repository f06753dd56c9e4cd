using Ponder.Syntax;

namespace Ponder.Binding;

/// <summary>The file system, as loading needs it. Its methods throw what <see cref="IsFailure"/> recognises.</summary>
internal static class PolicyFiles
{
    private const string Extension = ".pdr";
    private const int MaxLinks = 40;

    /// <summary>Compares the results of <see cref="RealPath(string)"/>. Where case may matter, it does: a file must never be skipped by mistake.</summary>
    public static StringComparer PathComparer => OperatingSystem.IsWindows() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    public static bool IsFailure(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    /// <summary>The policy files in a folder and below it, or those with another ending, in ordinal order.</summary>
    public static List<string> In(string folder, string ending = Extension)
    {
        List<string> files = [];
        Collect(folder, ending, files, new HashSet<string>(PathComparer));
        return files;
    }

    /// <summary>The text of a file, or null after reporting that it is too large or in no known encoding.</summary>
    public static SourceText? Read(string path, DiagnosticBag diagnostics, FileImage? image = null)
    {
        if ((image ?? new()).Read(path, Limits.MaxFileBytes) is { } bytes)
        {
            return SourceText.Decode(path, bytes, diagnostics);
        }

        diagnostics.Report(Problems.FileTooLarge, new SourceSpan(new SourceText(path, ""), 0, 0), Limits.MaxFileBytes >> 20);
        return null;
    }

    /// <summary>Opens a file without keeping anyone from writing, renaming or deleting it.</summary>
    public static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>A file's bytes, or null if it has more than <paramref name="limit"/>.</summary>
    public static byte[]? Read(FileStream file, int limit)
    {
        var length = file.CanSeek ? file.Length : 0;

        // The length is only a hint: a pipe has none, and a file can grow.
        using var bytes = new MemoryStream(length > limit ? 0 : (int)length);
        Span<byte> buffer = stackalloc byte[16 << 10];
        while (length <= limit && file.Read(buffer) is > 0 and var count)
        {
            length = Math.Max(length, bytes.Length + count);
            bytes.Write(buffer[..(length > limit ? 0 : count)]);
        }

        return length > limit ? null : bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
    }

    /// <summary>The path with every symbolic link in it followed, which is the same however a file is reached.</summary>
    public static string RealPath(string path)
    {
        var links = 0;
        return RealPath(Path.GetFullPath(path), ref links);
    }

    private static string RealPath(string path, ref int links)
    {
        path = Path.TrimEndingDirectorySeparator(path);
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        var folder = RealPath(parent, ref links);
        path = Path.GetFullPath(Path.Join(folder, Path.GetFileName(path)));
        if (new FileInfo(path).LinkTarget is not { } target)
        {
            return path;
        }

        return ++links > MaxLinks ? throw new IOException("Its symbolic links form a loop.") : RealPath(Path.Combine(folder, target), ref links);
    }

    private static void Collect(string folder, string ending, List<string> files, HashSet<string> visited)
    {
        if (!visited.Add(RealPath(folder)))
        {
            return;
        }

        var entries = Directory.GetFileSystemEntries(folder);
        Array.Sort(entries, StringComparer.Ordinal);
        foreach (var entry in entries)
        {
            // Hidden entries are editors' copies, and the folders behind a Kubernetes volume's links.
            if (Path.GetFileName(entry).StartsWith('.'))
            {
                continue;
            }

            if (Directory.Exists(entry))
            {
                Collect(entry, ending, files, visited);
            }
            else if (entry.EndsWith(ending, StringComparison.OrdinalIgnoreCase))
            {
                files.Add(entry);
            }
        }
    }
}
