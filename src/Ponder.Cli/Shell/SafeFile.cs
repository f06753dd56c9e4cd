using Ponder.Binding;

namespace Ponder.Cli.Shell;

/// <summary>Writes a file so that, whatever goes wrong, it holds either all that it held or all that is new.</summary>
internal static class SafeFile
{
    /// <summary>Creates or replaces a file. A symbolic link stays one, and the file's permissions are kept.</summary>
    /// <param name="path">The file.</param>
    /// <param name="contents">What it is to hold.</param>
    /// <param name="expected">If given, what it must still hold, so that an edit made meanwhile is not lost.</param>
    /// <exception cref="IOException">It could not be written, and is as it was.</exception>
    /// <exception cref="UnauthorizedAccessException">Likewise.</exception>
    public static void Write(string path, ReadOnlySpan<byte> contents, byte[]? expected = null)
    {
        var file = new FileInfo(PolicyFiles.RealPath(path));
        if (file.Exists && file.IsReadOnly)
        {
            throw new UnauthorizedAccessException($"{path} is read-only.");
        }

        // Hidden, so that an engine which watches the folder does not load it.
        var draft = Path.Join(file.DirectoryName, $".ponder-{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (file.Exists && !OperatingSystem.IsWindows())
                {
                    File.SetUnixFileMode(stream.SafeFileHandle, file.UnixFileMode);
                }

                stream.Write(contents);
                stream.Flush(flushToDisk: true);
            }

            if (expected is not null && !File.ReadAllBytes(file.FullName).AsSpan().SequenceEqual(expected))
            {
                throw new IOException($"{path} was changed by something else meanwhile.");
            }

            if (file.Exists && OperatingSystem.IsWindows())
            {
                File.Replace(draft, file.FullName, destinationBackupFileName: null);
            }
            else
            {
                File.Move(draft, file.FullName, overwrite: true);
            }
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }
}
