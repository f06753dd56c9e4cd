namespace Ponder.Syntax;

/// <summary>Finds the name for a "did you mean".</summary>
internal static class Suggestions
{
    private const int MaxLength = 200;

    /// <summary>The candidate that is a slip of the finger away, ignoring case, or null. Of equally near ones, the first in ordinal order.</summary>
    public static string? Nearest(string name, IEnumerable<string> candidates)
    {
        if (name.Length > MaxLength)
        {
            return null;
        }

        string upper = name.ToUpperInvariant();
        string? nearest = null;
        int least = Math.Min(name.Length / 3, 3);
        foreach (string candidate in candidates)
        {
            if (candidate == name || Math.Abs(candidate.Length - name.Length) > least)
            {
                continue;
            }

            int distance = Distance(upper, candidate.ToUpperInvariant());
            if (distance < least || (distance == least && (nearest is null || string.CompareOrdinal(candidate, nearest) < 0)))
            {
                (nearest, least) = (candidate, distance);
            }
        }

        return nearest;
    }

    // Edits are insertions, deletions, replacements and swaps of neighbours.
    private static int Distance(string a, string b)
    {
        Span<int> older = stackalloc int[b.Length + 1];
        Span<int> previous = stackalloc int[b.Length + 1];
        Span<int> current = stackalloc int[b.Length + 1];
        for (int j = 0; j <= b.Length; j++)
        {
            current[j] = j;
        }

        for (int i = 1; i <= a.Length; i++)
        {
            previous.CopyTo(older);
            current.CopyTo(previous);
            current[0] = i;
            for (int j = 1; j <= b.Length; j++)
            {
                current[j] = Math.Min(Math.Min(previous[j], current[j - 1]) + 1, previous[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    current[j] = Math.Min(current[j], older[j - 2] + 1);
                }
            }
        }

        return current[b.Length];
    }
}
