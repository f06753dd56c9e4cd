using System.Collections;
using System.Runtime.CompilerServices;

namespace Ponder.Model;

/// <summary>An immutable list that compares by its elements, so that the records that hold one compare by structure.</summary>
[CollectionBuilder(typeof(Items), nameof(Items.Create))]
internal readonly struct Items<T>(T[] items) : IReadOnlyList<T>, IEquatable<Items<T>>
{
    public int Count => All.Length;

    private T[] All => items ?? [];

    public T this[int index] => All[index];

    public Items<TResult> Map<TResult>(Converter<T, TResult> convert) => new(Array.ConvertAll(All, convert));

    public ReadOnlySpan<T>.Enumerator GetEnumerator() => new ReadOnlySpan<T>(All).GetEnumerator();

    IEnumerator<T> IEnumerable<T>.GetEnumerator() => ((IEnumerable<T>)All).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => All.GetEnumerator();

    public bool Equals(Items<T> other) => All.SequenceEqual(other.All, EqualityComparer<T>.Default);

    public override bool Equals(object? obj) => obj is Items<T> other && Equals(other);

    public override int GetHashCode() => All.Aggregate(Count, (hash, item) => HashCode.Combine(hash, item));
}

internal static class Items
{
    public static Items<T> Create<T>(ReadOnlySpan<T> items) => new(items.ToArray());
}
