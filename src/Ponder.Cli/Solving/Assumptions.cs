using Ponder.Values;

namespace Ponder.Cli.Solving;

/// <summary>The literals that the solver has taken as true so far. They never contradict each other in a way that it can see.</summary>
internal sealed class Assumptions(IWorld world)
{
    private readonly List<Literal> _trail = [];
    private readonly List<Slot> _slots = [];

    public int Count => _trail.Count;

    public IReadOnlyList<Literal> Literals => _trail;

    public List<ValueTest> TestsOf(Variable variable) => SlotOf(variable).Tests;

    public List<InDomain> MembershipsOf(Variable place) => SlotOf(place).Memberships;

    public bool HaveParties() => world.HasParties(this);

    /// <summary>Adds a literal, and says whether all can still hold.</summary>
    public bool Add(Literal literal)
    {
        var slot = Push(literal);
        if (literal is InDomain)
        {
            return world.Allows(slot.Memberships);
        }

        // The value that passed last time passes the earlier tests, and usually this one too.
        if (slot.Value is { } last && ((ValueTest)literal).Passes(last))
        {
            return true;
        }

        foreach (var value in Samples.Passing(literal.Variable, slot.Tests))
        {
            slot.Value = value;
            return true;
        }

        return false;
    }

    public void KeepFirst(int count)
    {
        while (_trail.Count > count)
        {
            var slot = SlotOf(_trail[^1].Variable);
            System.Collections.IList list = _trail[^1] is InDomain ? slot.Memberships : slot.Tests;
            list.RemoveAt(list.Count - 1);
            _trail.RemoveAt(_trail.Count - 1);
        }
    }

    /// <summary>Takes one request that fits the assumptions, and returns the formulas that it fails. If it fails none, the literals by which it meets them are added.</summary>
    public List<Junction> TryToMeet(List<Junction> formulas)
    {
        Dictionary<Variable, Predicate<int>> places = [];
        var unmet = formulas.FindAll(formula => !Holds(formula));
        if (unmet.Count == 0)
        {
            formulas.ForEach(Adopt);
        }

        return unmet;

        bool Holds(Formula formula) => formula switch
        {
            Junction junction => junction.IsAll ? Array.TrueForAll(junction.Parts, Holds) : Array.Exists(junction.Parts, Holds),
            ValueTest test => test.Passes(SlotOf(test.Variable).Value ??= Samples.Of(test.Variable.Kind, []).First()),
            _ => IsSo((InDomain)formula),
        };

        bool IsSo(InDomain membership) => membership.IsIn
            == (places.GetValueOrDefault(membership.Variable) ?? (places[membership.Variable] = world.DomainsOfOne(MembershipsOf(membership.Variable))))(membership.Domain);

        void Adopt(Formula formula)
        {
            if (formula is Junction junction)
            {
                Array.ForEach(junction.IsAll ? junction.Parts : [junction.Parts.First(Holds)], Adopt);
            }
            else
            {
                Push((Literal)formula);
            }
        }
    }

    private Slot Push(Literal literal)
    {
        _trail.Add(literal);
        var slot = SlotOf(literal.Variable);
        if (literal is InDomain membership)
        {
            slot.Memberships.Add(membership);
        }
        else
        {
            slot.Tests.Add((ValueTest)literal);
        }

        return slot;
    }

    private Slot SlotOf(Variable variable)
    {
        while (_slots.Count <= variable.Number)
        {
            _slots.Add(new());
        }

        return _slots[variable.Number];
    }

    private sealed class Slot
    {
        public List<InDomain> Memberships { get; } = [];

        public List<ValueTest> Tests { get; } = [];

        /// <summary>A value that passes all the tests that were added with success.</summary>
        public Value? Value { get; set; }
    }
}
