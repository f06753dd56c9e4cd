using System.Globalization;

namespace Ponder.Cli.Shell;

/// <summary>A line that counts the work done. Several threads may advance it.</summary>
internal sealed class Progress(Channel channel, TimeProvider time, string label, long total) : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);

    private readonly Lock _gate = new();
    private long _shownAt = time.GetTimestamp();
    private long _done;
    private int _width;

    public void Advance(long count = 1)
    {
        if (!channel.IsTerminal)
        {
            return;
        }

        lock (_gate)
        {
            _done += count;
            if (time.GetElapsedTime(_shownAt) >= Interval)
            {
                _shownAt = time.GetTimestamp();
                var text = string.Create(CultureInfo.InvariantCulture, $"{label}: {_done:N0} of {total:N0}");
                _width = text.Length;
                channel.Overwrite(text);
            }
        }
    }

    /// <summary>Wipes the line, so that something else can be written. It comes back when the count next advances.</summary>
    public void Clear()
    {
        lock (_gate)
        {
            if (_width > 0)
            {
                channel.Overwrite(new string(' ', _width));
                channel.Overwrite("");
                _width = 0;
            }
        }
    }

    public void Dispose() => Clear();
}
