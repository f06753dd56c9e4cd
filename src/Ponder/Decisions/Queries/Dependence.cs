using System.Numerics;
using Ponder.Model;

namespace Ponder.Decisions.Queries;

/// <summary>Finds the expressions and scopes that are the same for every row, so that compiled code can simply compute them.</summary>
internal sealed class Dependence
{
    private const int TargetBit = 0;
    private const int ArgumentBit = 1;
    private const int FirstLevelBit = 2;

    private readonly Dictionary<object, BigInteger> _reads = new(ReferenceEqualityComparer.Instance);

    /// <summary>Whether it reads neither the target, nor the variable of an iterator around it, nor an argument that a filter may have changed.</summary>
    public bool IsFixed(object node, bool argumentsVary) => (Reads(node) & ~(argumentsVary ? BigInteger.Zero : Bit(ArgumentBit))).IsZero;

    private static BigInteger Bit(int position) => BigInteger.One << position;

    private BigInteger Reads(object node)
    {
        if (!_reads.TryGetValue(node, out var reads))
        {
            _reads[node] = reads = node switch
            {
                PartyExpr { Party: Party.Target } => Bit(TargetBit),
                ArgumentExpr => Bit(ArgumentBit),
                ElementExpr element => Bit(FirstLevelBit + element.Level),
                IterateExpr iterate => Reads(iterate.Source) | (Reads(iterate.Body) & ~((Bit(iterate.Variables) - 1) << (FirstLevelBit + iterate.Level))),
                SelectScope select => Reads(select.Source) | (Reads(select.Condition) & ~Bit(FirstLevelBit + select.Level)),
                _ => Trees.Children(node).Aggregate(BigInteger.Zero, (all, child) => all | Reads(child)),
            };
        }

        return reads;
    }
}
