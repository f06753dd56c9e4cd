namespace Ponder.Tests.Properties;

internal sealed class Dice(int seed)
{
    private readonly Random _random = new(seed);

    public int Below(int count) => _random.Next(count);

    public bool OneIn(int count) => Below(count) == 0;

    public T Pick<T>(params IReadOnlyList<T> items) => items[Below(items.Count)];

    public T[] Shuffle<T>(IEnumerable<T> items) => [.. items.OrderBy(_ => _random.Next())];

    public T[] Some<T>(IEnumerable<T> items, int least, int most) => [.. Shuffle(items).Take(_random.Next(least, most + 1))];

    public T[] Many<T>(int least, int most, Func<T> make) => [.. Enumerable.Range(0, _random.Next(least, most + 1)).Select(_ => make())];
}
