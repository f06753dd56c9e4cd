using System.Collections.Concurrent;
using System.Security.Cryptography;

namespace Ponder.Binding;

/// <summary>
/// The file system as one load saw it. Each question goes to the disk once and then keeps its answer, a failure included,
/// so loading again from an image gives the same policies whatever has happened to the files.
/// </summary>
internal sealed class FileImage
{
    private const int LargeFile = 1 << 20;

    private readonly ConcurrentDictionary<string, Answer<bool>> _isFolder = new();
    private readonly ConcurrentDictionary<string, Answer<List<string>>> _listings = new();
    private readonly ConcurrentDictionary<string, Answer<string>> _realPaths = new();
    private readonly ConcurrentDictionary<string, Answer<Contents>> _contents = new();

    public bool IsFolder(string path) => Recall(_isFolder, path, Directory.Exists);

    /// <inheritdoc cref="PolicyFiles.In"/>
    public List<string> FilesIn(string folder) => Recall(_listings, folder, path => PolicyFiles.In(path));

    /// <inheritdoc cref="PolicyFiles.RealPath(string)"/>
    public string RealPath(string path) => Recall(_realPaths, path, PolicyFiles.RealPath);

    /// <summary>A file's bytes, or null if it has more than <paramref name="limit"/>.</summary>
    public byte[]? Read(string path, int limit) => Recall(_contents, path, file => Contents.Of(file, limit)).Bytes;

    /// <summary>Keeps only a digest of a large file, which must not be read again.</summary>
    public void Release(string path)
    {
        if (_contents.GetValueOrDefault(path)?.Value is { Bytes.Length: > LargeFile } large)
        {
            _contents[path] = new(large with { Bytes = null, Digest = SHA256.HashData(large.Bytes) }, null);
        }
    }

    /// <summary>Whether the file was read, and held more than white space and a byte-order mark.</summary>
    public bool HasText(string path) =>
        _contents.GetValueOrDefault(path)?.Value?.Bytes is { } bytes && bytes.AsSpan().ContainsAnyExcept((ReadOnlySpan<byte>)[0, 9, 10, 13, 32, 0xEF, 0xBB, 0xBF, 0xFE, 0xFF]);

    /// <summary>Whether the folder was listed, and held policy files.</summary>
    public bool HasFiles(string folder) => _listings.GetValueOrDefault(folder)?.Value is { Count: > 0 };

    public bool HasSameFile(FileImage other, string path) =>
        _contents.GetValueOrDefault(path)?.Value is { } mine && other._contents.GetValueOrDefault(path)?.Value is { } theirs && mine.Matches(theirs);

    /// <summary>Whether the disk would still give every answer.</summary>
    /// <param name="readsLargeFiles">If false, a large file is taken to be the same while its size and times are.</param>
    public bool IsCurrent(bool readsLargeFiles = true) =>
        Holds(_isFolder, (path, _) => Directory.Exists(path), static (a, b) => a == b)
        && Holds(_listings, (path, _) => PolicyFiles.In(path), static (a, b) => a.SequenceEqual(b))
        && Holds(_realPaths, (path, _) => PolicyFiles.RealPath(path), static (a, b) => a == b)
        && Holds(
            _contents,
            (path, known) => !readsLargeFiles && known is { Stamp.Length: > LargeFile } && known.Stamp == Stamp.Of(path) ? known : Contents.Of(path, known?.Limit ?? 0),
            static (known, now) => known.Confirm(now));

    private static T Recall<T>(ConcurrentDictionary<string, Answer<T>> answers, string path, Func<string, T> ask) =>
        answers.GetOrAdd(path, static (path, ask) => Ask(() => ask(path)), ask) is var answer && answer.Failure is { } failure ? throw failure : answer.Value!;

    private static bool Holds<T>(ConcurrentDictionary<string, Answer<T>> answers, Func<string, T?, T> ask, Func<T, T, bool> isSame) =>
        answers.All(known => Ask(() => ask(known.Key, known.Value.Value)) is var now
            && now.Failure?.GetType() == known.Value.Failure?.GetType()
            && (now.Failure is not null || isSame(known.Value.Value!, now.Value!)));

    private static Answer<T> Ask<T>(Func<T> ask)
    {
        try
        {
            return new(ask(), null);
        }
        catch (Exception failure) when (PolicyFiles.IsFailure(failure))
        {
            return new(default, failure);
        }
    }

    private sealed record Answer<T>(T? Value, Exception? Failure);

    private readonly record struct Stamp(long Length, DateTime Written, DateTime Created)
    {
        // By a handle, so that it describes the file behind any links.
        public static Stamp Of(FileStream file) =>
            file.CanSeek ? new(file.Length, File.GetLastWriteTimeUtc(file.SafeFileHandle), File.GetCreationTimeUtc(file.SafeFileHandle)) : default;

        public static Stamp Of(string path)
        {
            using var file = PolicyFiles.Open(path);
            return Of(file);
        }
    }

    private sealed record Contents(byte[]? Bytes, int Limit, Stamp Stamp, byte[]? Digest = null)
    {
        public Stamp Stamp { get; private set; } = Stamp;

        public static Contents Of(string path, int limit)
        {
            using var file = PolicyFiles.Open(path);
            var stamp = Stamp.Of(file);
            return new(PolicyFiles.Read(file, limit), limit, stamp);
        }

        /// <summary>Takes the later stamp if the contents match, so that a file that was only touched is not read at every look.</summary>
        public bool Confirm(Contents later)
        {
            var matches = Matches(later);

            // A mismatch that the stamp does not show must not be hidden by it next time.
            Stamp = matches ? later.Stamp : Stamp with { Written = default };
            return matches;
        }

        public bool Matches(Contents other) => ReferenceEquals(this, other) || (Digest is null && other.Digest is null
            ? Bytes is null == other.Bytes is null && Bytes.AsSpan().SequenceEqual(other.Bytes)
            : (Digest ?? SHA256.HashData(Bytes ?? [])).AsSpan().SequenceEqual(other.Digest ?? SHA256.HashData(other.Bytes ?? [])));
    }
}
