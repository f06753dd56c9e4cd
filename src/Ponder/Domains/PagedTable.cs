using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ponder.Domains;

/// <summary>An entry of a <see cref="PagedTable{T}"/>, which holds its own key.</summary>
internal interface IEntry<T>
{
    /// <summary>Odd; zero marks an empty slot.</summary>
    uint Hash { get; }

    bool HasKeyOf(in T other);
}

/// <summary>The order in which a page is searched: from the first slot on, wrapping round, up to an empty one.</summary>
internal static class PagedTable
{
    // The top twelve bits of a hash have chosen the page.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int FirstSlot(uint hash, int slots) => (int)(((ulong)(hash << 12) * (uint)slots) >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int NextSlot(int slot, int slots) => slot + 1 == slots ? 0 : slot + 1;
}

/// <summary>
/// An immutable hash table that reads as fast as a mutable one. It is split into pages of open addressing, and a change
/// copies only the page that it touches and the list of pages, so a snapshot of a million entries changes in microseconds.
/// </summary>
internal readonly struct PagedTable<T>
    where T : struct, IEntry<T>
{
    private const int MostPages = 4096;
    private const int EntriesPerPage = 128;

    private static readonly T[] EmptyPage = new T[1];

    private readonly T[][] _pages;

    private PagedTable(T[][] pages, int count)
    {
        _pages = pages;
        Count = count;
    }

    public static PagedTable<T> Empty { get; } = new([EmptyPage], 0);

    public int Count { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T[] PageOf(uint hash) => _pages[PageIndex(hash, _pages.Length)];

    /// <summary>The entry with the key of <paramref name="key"/>, or an empty one.</summary>
    public ref readonly T Find(scoped in T key)
    {
        var page = PageOf(key.Hash);
        return ref page[SlotOf(key, page)];
    }

    public IEnumerable<T> Entries()
    {
        foreach (var page in _pages)
        {
            foreach (var entry in page)
            {
                if (entry.Hash != 0)
                {
                    yield return entry;
                }
            }
        }
    }

    /// <summary>The entries of the pages that <paramref name="other"/> does not share: all that differ from its own, and some that do not.</summary>
    public List<T> EntriesNotSharedWith(PagedTable<T> other)
    {
        List<T> entries = [];
        for (var i = 0; i < _pages.Length; i++)
        {
            if (_pages.Length != other._pages.Length || _pages[i] != other._pages[i])
            {
                entries.AddRange(_pages[i].Where(entry => entry.Hash != 0));
            }
        }

        return entries;
    }

    public Editor Edit() => new(this);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PageIndex(uint hash, int pages) => (int)(((ulong)hash * (uint)pages) >> 32);

    private static int SlotOf(in T key, T[] page)
    {
        var slot = PagedTable.FirstSlot(key.Hash, page.Length);
        while (page[slot].Hash != 0 && (page[slot].Hash != key.Hash || !page[slot].HasKeyOf(key)))
        {
            slot = PagedTable.NextSlot(slot, page.Length);
        }

        return slot;
    }

    /// <summary>Makes the next version, copying each page at most once. It must not be used after <see cref="Build"/>.</summary>
    internal sealed class Editor(PagedTable<T> source)
    {
        private T[][] _pages = source._pages;

        // For each page that is this editor's own copy, its number of entries plus one. Null until the first change.
        private int[]? _owned;

        public int Count { get; private set; } = source.Count;

        /// <summary>The table as it is now, to read before the next change.</summary>
        public PagedTable<T> View => new(_pages, Count);

        public ref readonly T Find(scoped in T key) => ref View.Find(key);

        public void Set(in T entry)
        {
            if (Count > _pages.Length * EntriesPerPage && _pages.Length < MostPages)
            {
                Spread(Math.Min(_pages.Length * 8, MostPages), Count * 2);
            }

            Count += Put(entry) ? 1 : 0;
        }

        /// <summary>Makes room for that many more entries at once, if they would more than double it.</summary>
        public void Reserve(int more)
        {
            if (more > Count + 2)
            {
                var pages = BitOperations.RoundUpToPowerOf2((uint)((Count + more) / EntriesPerPage) + 1);
                Spread((int)Math.Min(pages, MostPages), (int)((Count + more) * 3L / 2) - 1);
            }
        }

        public void Remove(in T key)
        {
            if (Find(key).Hash == 0)
            {
                return;
            }

            var index = Own(key.Hash);
            var page = _pages[index];
            var slots = page.Length;
            var hole = SlotOf(key, page);

            // Later entries of the run move back, so that no search stops early at the hole.
            for (var slot = PagedTable.NextSlot(hole, slots); page[slot].Hash != 0; slot = PagedTable.NextSlot(slot, slots))
            {
                if ((slot - PagedTable.FirstSlot(page[slot].Hash, slots) + slots) % slots >= (slot - hole + slots) % slots)
                {
                    page[hole] = page[slot];
                    hole = slot;
                }
            }

            page[hole] = default;
            _owned![index]--;
            Count--;
        }

        public PagedTable<T> Build() => Count == 0 ? Empty : new(_pages, Count);

        private bool Put(in T entry)
        {
            var index = Own(entry.Hash);
            var page = _pages[index];
            if (_owned![index] * 4 > page.Length * 3)
            {
                page = _pages[index] = Grown(page);
            }

            ref var slot = ref page[SlotOf(entry, page)];
            var added = slot.Hash == 0;
            slot = entry;
            _owned[index] += added ? 1 : 0;
            return added;
        }

        private int Own(uint hash)
        {
            if (_owned is null)
            {
                _pages = (T[][])_pages.Clone();
                _owned = new int[_pages.Length];
            }

            var index = PageIndex(hash, _pages.Length);
            if (_owned[index] == 0)
            {
                var page = _pages[index] = (T[])_pages[index].Clone();
                _owned[index] = 1;
                foreach (ref var entry in page.AsSpan())
                {
                    _owned[index] += entry.Hash == 0 ? 0 : 1;
                }
            }

            return index;
        }

        private void Spread(int pages, int slots)
        {
            var old = _pages;
            _pages = new T[pages][];
            _owned = new int[pages];
            for (var i = 0; i < pages; i++)
            {
                (_pages[i], _owned[i]) = (new T[(slots / pages) + 1], 1);
            }

            foreach (var page in old)
            {
                foreach (ref var entry in page.AsSpan())
                {
                    if (entry.Hash != 0)
                    {
                        Put(entry);
                    }
                }
            }
        }

        private static T[] Grown(T[] page)
        {
            var grown = new T[page.Length < 8 ? page.Length * 4 : page.Length * 3 / 2];
            foreach (ref var entry in page.AsSpan())
            {
                if (entry.Hash != 0)
                {
                    grown[SlotOf(entry, grown)] = entry;
                }
            }

            return grown;
        }
    }
}
