namespace Ponder.Values;

/// <summary>Copies out what a list or record holds. The application's are read in place, and may throw at any time.</summary>
internal static class Contents
{
    /// <summary>A list's first items; null if they cannot be read.</summary>
    public static Value[]? TryItems(this Value list, int most = int.MaxValue)
    {
        try
        {
            return [.. Enumerable.Range(0, Math.Min(list.Count, most)).Select(i => list[i])];
        }
        catch (Exception)
        {
            return null;
        }
    }

    /// <summary>A record's first fields; null if they cannot be read.</summary>
    public static Field[]? TryFields(this Value record, int most = int.MaxValue)
    {
        try
        {
            return [.. record.RecordShape.Fields(record.Instance).Take(most)];
        }
        catch (Exception)
        {
            return null;
        }
    }
}
