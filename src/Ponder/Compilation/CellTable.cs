using System.Numerics;
using System.Runtime.CompilerServices;
using Ponder.Domains;

namespace Ponder.Compilation;

/// <summary>The rules under one action, one subject anchor and one target anchor.</summary>
internal struct Cell
{
    public int Action;
    public int Subject;
    public int Target;

    /// <summary>The strongest verdict among the rules that need no evaluation.</summary>
    public int Sure;

    /// <summary>How many rules need evaluating; they come first.</summary>
    public int Conditional;

    public int Count;

    /// <summary>Null in an empty cell; only the first <see cref="Count"/> are set.</summary>
    public Rule[]? Rules;
}

/// <summary>One flat hash table of cells, so that finding a request's rules is a probe, however many policies there are.</summary>
internal readonly struct CellTable
{
    private readonly Cell[] _cells;
    private readonly int _shift;

    public CellTable(List<Rule> rules, ActionTable actions, Landmarks landmarks)
    {
        long filings = 0;
        foreach (var rule in rules)
        {
            filings += (long)rule.SubjectAnchors.Length * rule.TargetAnchors.Length;
        }

        _cells = new Cell[BitOperations.RoundUpToPowerOf2((ulong)(filings * 2) + 2)];
        _shift = 64 - BitOperations.Log2((uint)_cells.Length);
        foreach (var rule in rules)
        {
            var action = actions.Find(rule.Pattern.Name).Number;
            foreach (var subject in rule.SubjectAnchors)
            {
                foreach (var target in rule.TargetAnchors)
                {
                    landmarks.MarkAnchors(subject, target);
                    ref var cell = ref Find(action, subject, target);
                    (cell.Action, cell.Subject, cell.Target) = (action, subject, target);
                    Add(ref cell, rule);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Cell Find(int action, int subject, int target)
    {
        var cells = _cells;
        var mixed = ((((ulong)(uint)subject << 32) | (uint)target) + ((ulong)action * 0xC2B2AE3D27D4EB4F)) * 0x9E3779B97F4A7C15;
        for (var slot = (int)((mixed ^ (mixed << 29)) >> _shift); ; slot = (slot + 1) & (cells.Length - 1))
        {
            ref var cell = ref cells[slot];
            if (((cell.Subject ^ subject) | (cell.Target ^ target) | (cell.Action ^ action)) == 0 || cell.Rules is null)
            {
                return ref cell;
            }
        }
    }

    private static void Add(ref Cell cell, Rule rule)
    {
        if (cell.Rules is null || cell.Count == cell.Rules.Length)
        {
            Array.Resize(ref cell.Rules, Math.Max(1, cell.Count * 2));
        }

        cell.Rules[cell.Count++] = rule;
        if (rule.IsSure)
        {
            cell.Sure = Math.Max(cell.Sure, rule.IfTrue);
        }
        else
        {
            (cell.Rules[cell.Conditional], cell.Rules[cell.Count - 1]) = (rule, cell.Rules[cell.Conditional]);
            cell.Conditional++;
        }
    }
}
