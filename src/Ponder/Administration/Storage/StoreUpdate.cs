namespace Ponder.Administration.Storage;

/// <summary>Gathers what a store reads out.</summary>
/// <param name="position">Where the store stands.</param>
/// <param name="isWhole">Whether the entries are all that there is, rather than what has changed.</param>
internal sealed class StoreUpdate(StorePosition position, bool isWhole)
{
    private readonly List<StateEntry> _entries = [];
    private EntryDecoder? _decoder;

    public StorePosition Position => position;

    public bool IsWhole => isWhole;

    /// <summary>Takes the data of one row, in any order.</summary>
    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public void Add(byte[] data) => _entries.Add((_decoder ??= new()).Decode(data));

    /// <summary>The entries by key. One that is there now wins over the record of an earlier removal.</summary>
    public Dictionary<StateKey, StateEntry> ToDictionary()
    {
        var latest = new Dictionary<StateKey, StateEntry>(_entries.Count);
        foreach (var entry in _entries)
        {
            if (!entry.IsBlank)
            {
                latest[entry.Key] = entry;
            }
            else if (!isWhole)
            {
                latest.TryAdd(entry.Key, entry);
            }
        }

        return latest;
    }
}
