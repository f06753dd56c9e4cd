using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Ponder.Domains;

/// <summary>
/// An object's hash, and its id packed into two words where it fits: up to 8 characters, or 16 of Latin-1. A table's entry can then be
/// matched without following a pointer to its id, which in a large directory is a cache miss.
/// </summary>
internal readonly struct ObjectKey
{
    public readonly ulong Head;
    public readonly ulong Tail;

    /// <summary>Odd, like every hash of a <see cref="PagedTable{T}"/>.</summary>
    public readonly uint Hash;

    /// <summary>The id's length if the words hold all of it; zero if they do not.</summary>
    public readonly byte PackedLength;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ObjectKey(string type, ReadOnlySpan<char> id)
    {
        // The first and the last characters overlap in the middle; with the length, they give back the id.
        ref var start = ref Unsafe.As<char, ushort>(ref MemoryMarshal.GetReference(id));
        var length = (uint)id.Length;
        if (length - 4 <= 4)
        {
            (Head, Tail) = (Read<ulong>(ref start, 0), Read<ulong>(ref start, length - 4));
        }
        else if (length - 9 <= 7 && TryNarrow(ref start, length, out var narrow))
        {
            (Head, Tail) = (narrow[0], narrow[1]);
        }
        else if (length - 1 <= 2)
        {
            Head = start | ((ulong)Unsafe.Add(ref start, length / 2) << 16) | ((ulong)Unsafe.Add(ref start, length - 1) << 32);
        }
        else
        {
            Hash = TextHash.Of(type, id);
            return;
        }

        PackedLength = (byte)length;
        Hash = TextHash.Of(Head, Tail, length, TextHash.SaltOf(type));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Read<T>(ref ushort start, uint offset) => Unsafe.ReadUnaligned<T>(ref Unsafe.As<ushort, byte>(ref Unsafe.Add(ref start, offset)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryNarrow(ref ushort start, uint length, out Vector128<ulong> narrow)
    {
        var (first, last) = (Vector128.LoadUnsafe(ref start), Vector128.LoadUnsafe(ref start, length - 8));
        narrow = (first | (last << 8)).AsUInt64();
        return (first | last) >> 8 == Vector128<ushort>.Zero;
    }
}
