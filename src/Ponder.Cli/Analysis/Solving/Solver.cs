using System.Runtime.CompilerServices;

namespace Ponder.Cli.Analysis;

internal enum Answer
{
    /// <summary>Proved: no request within the horizon satisfies the formula.</summary>
    Impossible,

    /// <summary>Neither proved impossible nor shown to hold.</summary>
    Undecided,
    Found,
}

/// <summary>Searches for a consistent set of literals that satisfies a formula. Its effort is counted in steps, so the answer is the same on every machine.</summary>
internal sealed class Solver
{
    private const int QuickSteps = 400;
    private const int ThoroughSteps = 30_000;
    private const int MostRejections = 12;

    private readonly Assumptions _assumed;
    private readonly Func<Assumptions, bool> _accept;
    private readonly bool _looksAhead;
    private int _steps;
    private int _rejections;

    private Solver(Assumptions assumed, Func<Assumptions, bool> accept, bool looksAhead)
    {
        (_assumed, _accept, _looksAhead) = (assumed, accept, looksAhead);
        _steps = looksAhead ? ThoroughSteps : QuickSteps;
    }

    private bool IsSpent => _steps < 0 || _rejections >= MostRejections;

    /// <param name="formula">What must hold.</param>
    /// <param name="assumptions">Empty; it is left so.</param>
    /// <param name="accept">Is shown each solution until it takes one.</param>
    public static Answer Solve(Formula formula, Assumptions assumptions, Func<Assumptions, bool> accept)
    {
        // Looking ahead saves a hard search from thrashing, but would slow the many easy ones.
        var solver = new Solver(assumptions, accept, looksAhead: false);
        var found = solver.Start(formula);
        if (!found && solver._steps < 0)
        {
            solver = new(assumptions, accept, looksAhead: true);
            found = solver.Start(formula);
        }

        return found ? Answer.Found : solver._steps < 0 || solver._rejections > 0 ? Answer.Undecided : Answer.Impossible;
    }

    // Most alternatives fall to what the formula needs in any case, so they are dropped once and not at every turn.
    private bool Start(Formula formula)
    {
        List<Junction> open = [];
        var isOpen = Assume(formula, open);
        for (var i = 0; isOpen && open.Count > 1 && i < open.Count; i++)
        {
            open[i] = new(isAll: false, Array.FindAll(open[i].Parts, IsViable));
            isOpen = open[i].Parts.Length > 0;
        }

        var found = isOpen && Branch([.. open.OrderBy(choice => choice.Parts.Length)]);
        _assumed.KeepFirst(0);
        return found;
    }

    private bool Search(Formula next, List<Junction> waiting)
    {
        if (!RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            _steps = -1;
        }

        var mark = _assumed.Count;
        List<Junction> open = [.. waiting];
        var found = --_steps >= 0 && Assume(next, open) && Branch(open);
        _assumed.KeepFirst(mark);
        return found;
    }

    private bool Branch(List<Junction> open)
    {
        if (open.Count == 0)
        {
            if (!_assumed.HaveParties())
            {
                return false;
            }

            var isAccepted = _accept(_assumed);
            _rejections += isAccepted ? 0 : 1;
            return isAccepted;
        }

        var index = _looksAhead ? Narrowest(open) : 0;
        var options = open[index].Parts;
        open.RemoveAt(index);
        foreach (var option in options)
        {
            if (IsSpent)
            {
                return false;
            }

            if (Search(option, open))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Takes the literals that a formula needs in any case, and notes its alternatives.</summary>
    private bool Assume(Formula formula, List<Junction> open)
    {
        switch (formula)
        {
            case Junction { IsAll: true } all:
                return Array.TrueForAll(all.Parts, part => Assume(part, open));
            case Junction any:
                open.Add(any);
                return any.Parts.Length > 0;
            default:
                return _assumed.Add(formula);
        }
    }

    private int Narrowest(List<Junction> open)
    {
        var (best, fewest) = (0, int.MaxValue);
        for (var i = 0; i < open.Count && fewest > 1; i++)
        {
            var viable = open[i].Parts.Where(IsViable).Take(3).Count();
            _steps -= open[i].Parts.Length;
            (best, fewest) = viable < fewest ? (i, viable) : (best, fewest);
        }

        return best;
    }

    private bool IsViable(Formula option)
    {
        var mark = _assumed.Count;
        var isViable = Assume(option, []);
        _assumed.KeepFirst(mark);
        return isViable;
    }
}
