namespace Ponder.Benchmarks.Pairs;

/// <summary>Some work done by Ponder and by a baseline. Each method does one batch, and returns how many answers were wrong.</summary>
internal abstract class Pair
{
    public const int Batch = 1024;

    public static void Verify(int wrong)
    {
        if (wrong != 0)
        {
            throw new InvalidOperationException($"{wrong} answers were wrong.");
        }
    }

    public abstract int Baseline();

    public abstract int Ponder();
}

/// <summary>A pair's place in the table. With a goal, Ponder may take <paramref name="MostRatio"/> times the baseline, and allocate no more than it says.</summary>
internal sealed record PairEntry(string Name, string Work, string BaselineName, double? MostRatio, Func<Pair> Create, bool MayAllocateAsBaseline = false)
{
    public Row ToRow(Timing ponder, Timing baseline)
    {
        var ratio = ponder.Nanoseconds / baseline.Nanoseconds;
        var bytes = MayAllocateAsBaseline ? "no more bytes" : "0 B";
        return new(
            Work,
            Row.Text($"{ponder} ({ratio:0.00}×)"),
            $"{BaselineName}: {baseline}",
            MostRatio is null ? "" : Row.Text($"{MostRatio:0.###}×, {bytes}"),
            MostRatio is null ? null : ratio <= MostRatio && ponder.Bytes <= (MayAllocateAsBaseline ? baseline.Bytes : 0));
    }
}

/// <summary>The cost of one operation.</summary>
internal readonly record struct Timing(double Nanoseconds, long Bytes)
{
    public override string ToString() => Row.Text($"{Nanoseconds:0.0} ns, {Bytes} B");
}
