using Ponder.Model;
using Ponder.Values;

namespace Ponder.Compilation;

/// <summary>The state of one run of an iterator. Compiled code loops over it: <c>while (MoveNext()) Take(body);</c>.</summary>
internal struct Iteration(Value source, Iterator iterator, bool overPairs, bool dropsUnknown)
{
    private readonly int _count = source.Kind == ValueKind.List ? source.Count : 0;
    private List<Value>? _gathered;
    private long _position = -1;
    private bool _failed = source.Kind != ValueKind.List;
    private Truth _found;

    public readonly Value First => source[(int)(overPairs ? _position / _count : _position)];

    public readonly Value Second => source[(int)(_position % _count)];

    /// <summary>The result of <c>exists</c> or <c>forAll</c>.</summary>
    public readonly Truth Verdict => _failed ? Truth.Unknown : iterator == Iterator.Exists ? _found : Logic.Not(_found);

    /// <summary>The result of <c>select</c>, <c>reject</c> or <c>collect</c>.</summary>
    public readonly Value Gathered =>
        dropsUnknown && source.Kind == ValueKind.Null ? source : _failed ? Value.Unknown : Value.OfList([.. _gathered ?? []]);

    public bool MoveNext() => !_failed && _found != Truth.True && ++_position < (overPairs ? (long)_count * _count : _count);

    public void Test(Truth passes)
    {
        var sought = iterator is Iterator.Exists or Iterator.Select ? passes : Logic.Not(passes);
        if (iterator is Iterator.Exists or Iterator.ForAll)
        {
            _found = Logic.Or(_found, sought);
        }
        else if (sought == Truth.True)
        {
            (_gathered ??= []).Add(overPairs ? Value.OfList(First, Second) : First);
        }
        else
        {
            _failed = sought == Truth.Unknown && !dropsUnknown;
        }
    }

    public void Collect(in Value value)
    {
        _failed = value.Kind is ValueKind.Unknown or ValueKind.Missing;
        (_gathered ??= []).AddRange(value.Kind == ValueKind.List ? value.ToArray() : [value]);
    }
}
