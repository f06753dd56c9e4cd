using Ponder.Model;
using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>Gathers what an iterator seeks: the elements that pass for <c>select</c> and <c>exists</c>, and those that fail for <c>reject</c> and <c>forAll</c>.</summary>
internal sealed class Findings(Iterator iterator)
{
    /// <summary>Weighs the memory of a kept element, so that the limit on steps bounds that too.</summary>
    public const int StepsToKeep = 10;

    private List<Value>? _found;
    private Value? _doubtful;

    /// <summary>What was found, or else the first element for which that is unknown.</summary>
    public Value[] Evidence => _doubtful is { } doubtful && (IsSelection || _found is null) ? [doubtful] : [.. _found ?? []];

    public Value Result => IsSelection
        ? _doubtful is null ? Value.OfList([.. _found ?? []]) : Value.Unknown
        : _found is null && _doubtful is not null ? Value.Unknown : Value.Of(_found is null == SeeksFalse(iterator));

    private bool IsSelection => iterator is Iterator.Select or Iterator.Reject;

    public static bool SeeksFalse(Iterator iterator) => iterator is Iterator.ForAll or Iterator.Reject;

    /// <returns>Whether further elements can change the result.</returns>
    public bool Add(in Value item, Truth isSought)
    {
        switch (isSought)
        {
            case Truth.True:
                (_found ??= []).Add(item);
                return IsSelection;
            case Truth.Unknown:
                _doubtful ??= item;
                return !IsSelection;
            default:
                return true;
        }
    }
}
