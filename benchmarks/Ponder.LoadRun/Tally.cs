namespace Ponder.LoadRun;

/// <summary>The answers of some rounds. A wrong one is any that is not the status and body that its user is due.</summary>
internal readonly record struct Tally(long Permitted, long Denied, long Wrong, long ServerErrors, TimeSpan Time, TimeSpan ProcessorTime, long Bytes)
{
    public double Rate => Right / Time.TotalSeconds;

    private double Right => Permitted + Denied;

    public static Tally operator +(Tally a, Tally b) =>
        new(a.Permitted + b.Permitted, a.Denied + b.Denied, a.Wrong + b.Wrong, a.ServerErrors + b.ServerErrors, a.Time + b.Time, a.ProcessorTime + b.ProcessorTime, a.Bytes + b.Bytes);

    public static Tally Sum(IEnumerable<Tally> tallies) => tallies.Aggregate((a, b) => a + b);

    public override string ToString() =>
        $"{Rate,7:N0} requests a second; each {ProcessorTime.TotalMicroseconds / Right:F1} us of processor and {Bytes / Right:N0} B, client included; {Permitted:N0} permitted, {Denied:N0} denied";
}
