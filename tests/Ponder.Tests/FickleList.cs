using System.Collections;

namespace Ponder.Tests;

/// <summary>A list that looks sound at first, and throws from then on.</summary>
internal sealed class FickleList<T>(T item) : IReadOnlyList<T>
{
    private int _looks;

    public int Count => _looks++ == 0 ? 1 : throw new TimeoutException();

    public T this[int index] => item;

    public IEnumerator<T> GetEnumerator() => throw new TimeoutException();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
