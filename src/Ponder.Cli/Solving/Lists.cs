namespace Ponder.Cli.Solving;

internal static class Lists
{
    /// <summary>The list under a key, which is added if there is none.</summary>
    public static List<TItem> ListAt<TKey, TItem>(this Dictionary<TKey, List<TItem>> lists, TKey key)
        where TKey : notnull => lists.TryGetValue(key, out var list) ? list : lists[key] = [];
}
