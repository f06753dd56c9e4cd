using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Ponder.Domains;

/// <summary>A hash for short text that is several times faster than the runtime's, and likewise seeded for each process, since callers choose ids.</summary>
internal static class TextHash
{
    private static readonly ulong FirstSeed = (ulong)Random.Shared.NextInt64() | 0x8000_8000_8000_8001;
    private static readonly ulong SecondSeed = (ulong)Random.Shared.NextInt64() | 0x8000_8000_8000_8001;

    /// <summary>Never zero, which marks an empty slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Of(ReadOnlySpan<char> text, uint salt = 0)
    {
        ref var start = ref Unsafe.As<char, byte>(ref MemoryMarshal.GetReference(text));
        var length = (nuint)text.Length * 2;
        ulong first, last;
        if (length >= 8)
        {
            first = length <= 16 ? Unsafe.ReadUnaligned<ulong>(ref start) : FoldAllButLast(ref start, length);
            last = Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref start, length - 8));
        }
        else if (length >= 4)
        {
            first = Unsafe.ReadUnaligned<uint>(ref start);
            last = Unsafe.ReadUnaligned<uint>(ref Unsafe.Add(ref start, length - 4));
        }
        else
        {
            first = last = text.IsEmpty ? 0u : text[0];
        }

        return Of(first, last, (uint)text.Length, salt);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Of(ulong first, ulong last, uint length, uint salt) =>
        (uint)(((Fold(first ^ FirstSeed, last ^ SecondSeed) + length + ((ulong)salt << 24)) * 0x9E3779B97F4A7C15) >> 32) | 1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Of(string type, ReadOnlySpan<char> id) => Of(id, SaltOf(type));

    /// <summary>Types are few and the host's own, so a glance at one is enough to tell them apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint SaltOf(string type) => type.Length == 0 ? 0 : (uint)(type.Length + (type[0] << 5) + (type[^1] << 12));

    private static ulong FoldAllButLast(ref byte start, nuint length)
    {
        var folded = Unsafe.ReadUnaligned<ulong>(ref start);
        for (nuint offset = 8; offset < length - 8; offset += 8)
        {
            folded = Fold(folded ^ FirstSeed, Unsafe.ReadUnaligned<ulong>(ref Unsafe.Add(ref start, offset)) ^ SecondSeed);
        }

        return folded;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Fold(ulong left, ulong right) => (ulong)(Math.BigMul(left, right) >> 64) ^ (left * right);
}
