using Ponder.Model;
using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>One meta-policy, with what is remembered of its last evaluation.</summary>
internal sealed class MetaFrame
{
    private readonly Dictionary<Expr, Memo<Value>> _values = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Expr, IterateExpr> _selections = new(ReferenceEqualityComparer.Instance);

    public MetaFrame(MetaPolicy policy)
    {
        Policy = policy;
        Bindings = new(this);
    }

    public MetaPolicy Policy { get; }

    public Bindings Bindings { get; }

    public Memo<Truth> IsViolated { get; } = new();

    public Dictionary<IterateExpr, Search> Searches { get; } = new(ReferenceEqualityComparer.Instance);

    /// <summary>The memo of a <c>[z]</c>, which is kept apart from that of its expression.</summary>
    public Memo<Value>[] Definitions => field ??= [.. Policy.Definitions.Select(_ => new Memo<Value>())];

    /// <summary>The selection of the elements that an <c>exists</c> or a <c>forAll</c> seeks. It is made once, since memos go by identity.</summary>
    public IterateExpr SelectionOf(IterateExpr test) => _selections.TryGetValue(test, out var selection)
        ? selection
        : _selections[test] = test with { Iterator = test.Iterator == Iterator.Exists ? Iterator.Select : Iterator.Reject };

    /// <summary>The memo of an expression that uses no iterator variable from around it.</summary>
    public Memo<Value> MemoOf(Expr expr) => _values.TryGetValue(expr, out var memo) ? memo : _values[expr] = new();
}
