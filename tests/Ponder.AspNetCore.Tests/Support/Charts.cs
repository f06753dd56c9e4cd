namespace Ponder.AspNetCore.Tests.Support;

public sealed record Chart(int Id, string Ward, string Note);

/// <summary>Two charts, which every request shares, so that a filter that changed one would show.</summary>
public sealed class Charts
{
    public const string Secret = "s3cret";

    /// <summary>Doctors see all; nurses see ward A, without the notes.</summary>
    public const string Policies = """
        inst auth+ doctors { subject /roles/doctor; target /; action *; }
        inst auth+ nursesRead { subject /roles/nurse; target /charts/A; action read { result.note = "-"; }; }
        inst auth+ nursesList { subject /roles/nurse; target /endpoints; action list { result = result->select(c | c.ward = "A"); result->each(c | c.note = "-"); }; }
        inst auth+ nursesOrder { subject /roles/nurse; target /; action order(dose) if (dose > 10) { in dose = 10; }; when dose <= 100; }
        inst auth+ nursesEnter { subject /roles/nurse; target /endpoints; action enter; }
        """;

    private int _loads;

    public static List<Chart> All { get; } = [new(1, "A", Secret), new(2, "B", Secret)];

    public static Chart First => All[0];

    public int Loads => _loads;

    public static async IAsyncEnumerable<Chart> StreamAsync()
    {
        foreach (var chart in All)
        {
            await Task.Yield();
            yield return chart;
        }
    }

    public async ValueTask<Chart?> FindAsync(int id)
    {
        Interlocked.Increment(ref _loads);
        await Task.Yield();
        return All.Find(chart => chart.Id == id);
    }
}
