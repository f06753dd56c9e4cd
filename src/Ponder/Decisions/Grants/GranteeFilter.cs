using System.Numerics;
using System.Runtime.CompilerServices;

namespace Ponder.Decisions;

/// <summary>
/// A Bloom filter of grantees' hashes, which tells from one word that a subject holds no grant. Bits are only ever set, so the
/// versions of a table can share one: a bit that a version does not need costs it a probe, and never an answer.
/// </summary>
internal sealed class GranteeFilter(int capacity)
{
    private const int GranteesPerWord = 4;

    private readonly ulong[] _words = new ulong[BitOperations.RoundUpToPowerOf2((uint)(capacity / GranteesPerWord) + 1)];
    private int _added;

    /// <summary>Whether it has taken so many that it should be made anew.</summary>
    public bool IsCrowded => _added > _words.Length * GranteesPerWord;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayHold(uint hash) => (~_words[WordOf(hash)] & BitsOf(hash)) == 0;

    public void Add(uint hash)
    {
        Interlocked.Or(ref _words[WordOf(hash)], BitsOf(hash));
        _added++;
    }

    private static ulong BitsOf(uint hash) => (1UL << (int)(hash >> 1)) | (1UL << (int)(hash >> 7));

    private int WordOf(uint hash) => (int)(((ulong)hash * (uint)_words.Length) >> 32);
}
