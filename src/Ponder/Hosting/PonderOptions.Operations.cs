namespace Ponder;

public sealed partial class PonderOptions
{
    /// <summary>Whether policy and domains files are loaded again when they change. Null, the default, means yes under a host and no otherwise.</summary>
    public bool? ReloadOnChange { get; set; }

    /// <summary>How often the files are looked at. A change is loaded once it has stood still for this long. The default is one second.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is under a millisecond or over a day.</exception>
    public TimeSpan ReloadInterval
    {
        get;
        set => field = value >= TimeSpan.FromMilliseconds(1) && value <= TimeSpan.FromDays(1)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), value, "ReloadInterval must be from a millisecond to a day. To stop reloading, set ReloadOnChange to false.");
    } = TimeSpan.FromSeconds(1);

    /// <summary>Whether audit entries and the debug log hold each request's arguments, which may be secret.</summary>
    public bool RecordArguments { get; set; }
}
