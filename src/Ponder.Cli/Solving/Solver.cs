using System.Runtime.CompilerServices;

namespace Ponder.Cli.Solving;

internal enum Answer
{
    /// <summary>Proved: no request in that world satisfies the formula.</summary>
    Impossible,

    /// <summary>Neither proved impossible nor shown to hold.</summary>
    Undecided,
    Found,
}

/// <summary>Searches for a consistent set of literals that satisfies a formula. Its effort is counted in steps, so the answer is the same on every machine.</summary>
internal sealed class Solver
{
    private const int QuickSteps = 400;
    private const int MostQuickChoices = 50;
    private const int MostRejections = 12;
    private const int ChoicesReadPerStep = 16;

    private readonly Assumptions _assumed;
    private readonly Func<Assumptions, bool> _accept;
    private readonly bool _isThorough;
    private int _steps;
    private int _rejections;

    private Solver(Assumptions assumed, Func<Assumptions, bool> accept, bool isThorough, int steps) => (_assumed, _accept, _isThorough, _steps) = (assumed, accept, isThorough, steps);

    private bool IsSpent => _steps < 0 || _rejections >= MostRejections;

    /// <param name="formula">What must hold.</param>
    /// <param name="assumptions">Empty; it is left so.</param>
    /// <param name="accept">Is shown each solution until it takes one.</param>
    /// <param name="steps">The effort after which the answer is undecided.</param>
    public static Answer Solve(Formula formula, Assumptions assumptions, Func<Assumptions, bool> accept, int steps = 30_000)
    {
        // Looking ahead saves a hard search from thrashing, but would slow the many easy ones.
        var solver = new Solver(assumptions, accept, isThorough: false, QuickSteps);
        var found = solver.StartQuickly(formula);
        if (!found && solver._steps < 0)
        {
            solver = new(assumptions, accept, isThorough: true, steps);
            found = solver.Search(formula, []);
        }

        return found ? Answer.Found : solver._steps < 0 || solver._rejections > 0 ? Answer.Undecided : Answer.Impossible;
    }

    // Most alternatives fall to what the formula needs in any case, so they are dropped once and not at every turn.
    private bool StartQuickly(Formula formula)
    {
        List<Junction> open = [];
        var isOpen = Assume(formula, open);
        if (isOpen && open.Count > MostQuickChoices)
        {
            (isOpen, _steps) = (false, -1);
        }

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
            return Offer();
        }

        var choice = open[0];
        if (_isThorough)
        {
            // Most policies have nothing to do with the request so far. Only those that one such request fails need a decision.
            var mark = _assumed.Count;
            var unmet = _assumed.TryToMeet(open);
            _steps -= open.Count / ChoicesReadPerStep;
            if (unmet.Count == 0 && Offer())
            {
                return true;
            }

            _assumed.KeepFirst(mark);
            choice = Narrowest(unmet.Count == 0 ? open : unmet);
        }

        open.Remove(choice);
        foreach (var option in choice.Parts)
        {
            if (IsSpent)
            {
                return false;
            }

            if (Search(option, open))
            {
                return true;
            }

            // The later options need not go over the same ground.
            if (_isThorough && option.Negated is Literal opposite && !_assumed.Add(opposite))
            {
                return false;
            }
        }

        return false;
    }

    private bool Offer()
    {
        if (!_assumed.HaveParties())
        {
            return false;
        }

        var isAccepted = _accept(_assumed);
        _rejections += isAccepted ? 0 : 1;
        return isAccepted;
    }

    /// <summary>Takes the literals that a formula needs in any case, and notes its alternatives.</summary>
    private bool Assume(Formula formula, List<Junction> open)
    {
        switch (formula)
        {
            case Junction { IsAll: true } all:
                foreach (var part in all.Parts)
                {
                    if (!Assume(part, open))
                    {
                        return false;
                    }
                }

                return true;
            case Junction any:
                open.Add(any);
                return any.Parts.Length > 0;
            default:
                return _assumed.Add((Literal)formula);
        }
    }

    private Junction Narrowest(List<Junction> choices)
    {
        var (best, fewest) = (choices[0], int.MaxValue);
        for (var i = 0; i < choices.Count && fewest > 0; i++)
        {
            var viable = choices[i].Parts.Where(IsViable).Take(3).Count();
            _steps -= choices[i].Parts.Length;
            (best, fewest) = viable < fewest ? (choices[i], viable) : (best, fewest);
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
