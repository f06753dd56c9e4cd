using System.Collections;

namespace Ponder.Cli.Analysis;

/// <summary>For a variable that many clauses confine, such as a tenant or an id: rules out most of those whose ranges miss a given one, a word of bits at a time.</summary>
internal sealed class RangeIndex
{
    private const int FewestClauses = 64;
    private const int Steps = 64;

    // First for all clauses, then for only those that need a known value.
    private readonly Ladder[] _below;
    private readonly Ladder[] _above;

    private RangeIndex(int size, List<(int Clause, Bound Bound)> all)
    {
        List<(int Clause, Bound Bound)>[] both = [all, all.FindAll(entry => entry.Bound.IsKnown)];
        _below = Array.ConvertAll(both, entries => new Ladder(size, entries.Select(entry => (entry.Clause, entry.Bound.High))));
        _above = Array.ConvertAll(both, entries => new Ladder(size, entries.Select(entry => (entry.Clause, -entry.Bound.Low))));
    }

    public static Dictionary<int, RangeIndex> ByKey(List<Clause> clauses) => clauses
        .SelectMany((clause, index) => clause.Bounds.Each.ToArray().Select(bound => (Clause: index, Bound: bound)))
        .GroupBy(entry => entry.Bound.Key)
        .Where(entries => entries.Count() >= FewestClauses)
        .ToDictionary(entries => entries.Key, entries => new RangeIndex(clauses.Count, [.. entries]));

    public void Narrow(BitArray clauses, Bound bound)
    {
        _below[bound.IsKnown ? 0 : 1].DropLessThan(clauses, bound.Low);
        _above[bound.IsKnown ? 0 : 1].DropLessThan(clauses, -bound.High);
    }

    /// <summary>At evenly spaced points of a sorted list, the clauses that are left when those up to there are dropped.</summary>
    private sealed class Ladder
    {
        private readonly List<(double Limit, BitArray Left)> _rungs = [];

        public Ladder(int size, IEnumerable<(int Clause, double Value)> entries)
        {
            var left = new BitArray(size, defaultValue: true);
            var sorted = entries.OrderBy(entry => entry.Value).ToList();
            foreach (var chunk in sorted.Chunk((sorted.Count / Steps) + 1))
            {
                Array.ForEach(chunk, entry => left[entry.Clause] = false);
                _rungs.Add((chunk[^1].Value, new(left)));
            }
        }

        public void DropLessThan(BitArray clauses, double value)
        {
            if (_rungs.FindLast(rung => rung.Limit < value).Left is { } left)
            {
                clauses.And(left);
            }
        }
    }
}
