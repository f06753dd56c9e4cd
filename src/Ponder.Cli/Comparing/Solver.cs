using Ponder.Values;

namespace Ponder.Cli.Comparing;

/// <summary>Values that make a formula true. If the search gave up, there are none, and it is only possible that some exist.</summary>
internal sealed record Example(IReadOnlyList<KeyValuePair<Variable, Value>> Values, bool IsUnconfirmed = false);

/// <summary>Searches for values that make a formula true, one variable at a time.</summary>
internal sealed class Solver
{
    private const int MostVisits = 3_000_000;
    private const int MostVariables = 300;

    // Until it has done this much, it settles every variable, which makes for a complete example.
    private const int ThoroughVisits = 5_000;

    private readonly OrderedDictionary<Variable, Value> _chosen = [];
    private int _visits;
    private bool _gaveUp;

    /// <summary>Null only if the formula is surely never true.</summary>
    public static Example? Find(Formula formula)
    {
        if (formula == Formula.False)
        {
            return null;
        }

        var solver = new Solver();
        return solver.Search(formula, depth: 0) ? new([.. solver._chosen]) : solver._gaveUp ? new([], IsUnconfirmed: true) : null;
    }

    /// <summary>The first variable. Formulas start with the policy that changed, whose tests narrow the search most.</summary>
    private static Variable Next(Formula formula) => formula switch
    {
        Atom atom => atom.Variable,
        Negation not => Next(not.Operand),
        _ => Next(((Junction)formula).Parts[0]),
    };

    private bool Search(Formula formula, int depth)
    {
        if (formula == Formula.True || formula == Formula.False)
        {
            return formula == Formula.True;
        }

        if (_visits > ThoroughVisits && Simplify(formula, useDefaults: true) == Formula.True)
        {
            return true;
        }

        if (_visits > MostVisits || depth > MostVariables)
        {
            _gaveUp = true;
            return false;
        }

        var variable = Next(formula);
        List<Atom> atoms = [];
        Collect(formula, variable, atoms);
        var settled = _chosen.Count;
        HashSet<string> tried = [];
        foreach (var value in variable.Candidates([.. atoms.SelectMany(atom => atom.Boundaries)]))
        {
            // Values that every test treats alike lead to the same place.
            _visits += atoms.Count;
            if (tried.Add(string.Concat(atoms.Select(atom => atom.Holds(value) ? '1' : '0'))) && Choose(variable, value) && Search(Simplify(formula, useDefaults: false), depth + 1))
            {
                return true;
            }

            while (_chosen.Count > settled)
            {
                _chosen.RemoveAt(_chosen.Count - 1);
            }

            if (_gaveUp |= _visits > MostVisits)
            {
                return false;
            }
        }

        return false;
    }

    private bool Choose(Variable variable, Value value)
    {
        _chosen[variable] = value;
        return value.Truth != Truth.True || variable.Implies.TrueForAll(implied => _chosen.TryAdd(implied, value) || _chosen[implied].Truth == Truth.True);
    }

    private void Collect(Formula formula, Variable variable, List<Atom> atoms)
    {
        _visits++;
        switch (formula)
        {
            case Atom atom when atom.Variable == variable:
                atoms.Add(atom);
                break;
            case Negation not:
                Collect(not.Operand, variable, atoms);
                break;
            case Junction junction:
                junction.Parts.ForEach(part => Collect(part, variable, atoms));
                break;
        }
    }

    private Formula Simplify(Formula formula, bool useDefaults)
    {
        _visits++;
        return formula switch
        {
            Atom atom when _chosen.TryGetValue(atom.Variable, out var value) => Formula.Of(atom.Holds(value)),
            Atom atom => useDefaults ? Formula.Of(atom.Holds(atom.Variable.Default)) : atom,
            Negation not => Formula.Not(Simplify(not.Operand, useDefaults)),
            Junction junction => Formula.Join(junction.IsAnd, junction.Parts.Select(part => Simplify(part, useDefaults))),
            _ => formula,
        };
    }
}
