namespace Ponder.MetaPolicies;

/// <summary>Something that a check worked out, and that stands until something that it was worked out from changes.</summary>
internal class Fact
{
    private Fact? _reader;
    private HashSet<Fact>? _otherReaders;

    public bool IsFresh { get; set; }

    /// <summary>Whether it rests on more than the policies, so that it can go stale.</summary>
    public bool Varies { get; set; }

    public void AddReader(Fact reader)
    {
        if ((_reader ??= reader) != reader)
        {
            (_otherReaders ??= []).Add(reader);
        }
    }

    /// <summary>Makes stale all that was worked out from this, directly or not.</summary>
    public void Changed()
    {
        if (_reader is null)
        {
            return;
        }

        var pending = new Stack<Fact>([this]);
        while (pending.TryPop(out var fact))
        {
            if (fact._reader is { } first)
            {
                foreach (var reader in fact._otherReaders?.Append(first) ?? [first])
                {
                    reader.IsFresh = false;
                    pending.Push(reader);
                }

                (fact._reader, fact._otherReaders) = (null, null);
            }
        }
    }
}

/// <summary>A fact that is a value.</summary>
internal sealed class Memo<T> : Fact
{
    public T Value { get; set; } = default!;
}
