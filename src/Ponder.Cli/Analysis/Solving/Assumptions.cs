using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Analysis;

/// <summary>An object that can be a party: a stored one, or one that is described as being in <paramref name="Paths"/>.</summary>
internal sealed record Specimen(ObjectRef Ref, DomainPath[] Paths, bool IsStored);

/// <summary>The literals that the solver has taken as true so far. They never contradict each other in a way that it can see.</summary>
internal sealed class Assumptions(Places places, Variables variables, Horizon horizon)
{
    private readonly List<Formula> _trail = [];
    private readonly List<InDomain>[] _memberships = [[], [], []];
    private readonly Dictionary<Variable, List<ValueTest>> _tests = [];
    private readonly Dictionary<int, List<Choice>> _choices = [];
    private readonly Dictionary<Variable, Value> _lastPassing = [];

    public int Count => _trail.Count;

    public IReadOnlyList<Formula> Literals => _trail;

    public List<ValueTest> TestsOf(Variable variable) => _tests.ListAt(variable);

    /// <summary>Adds a literal, and says whether all can still hold.</summary>
    public bool Add(Formula literal)
    {
        _trail.Add(literal);
        switch (literal)
        {
            case InDomain membership:
                var memberships = _memberships[(int)membership.Party];
                memberships.Add(membership);
                return places.Allow(memberships, horizon);
            case ValueTest test:
                var tests = TestsOf(test.Variable);
                tests.Add(test);
                return CanPass(test.Variable, tests);
            default:
                var choice = (Choice)literal;
                _choices.ListAt(choice.Key).Add(choice);
                return StatesOf(choice.Key) != 0;
        }
    }

    public void KeepFirst(int count)
    {
        while (_trail.Count > count)
        {
            System.Collections.IList list = _trail[^1] switch
            {
                InDomain membership => _memberships[(int)membership.Party],
                ValueTest test => _tests[test.Variable],
                var choice => _choices[((Choice)choice).Key],
            };
            list.RemoveAt(list.Count - 1);
            _trail.RemoveAt(_trail.Count - 1);
        }
    }

    /// <summary>Whether there are parties with the ids that are asked for. A stored object is where the directory says.</summary>
    public bool HaveParties() => horizon == Horizon.Anywhere
        || Array.TrueForAll([Party.Subject, Party.Target, Party.Grantee], party => TestsOf(variables.IdOf(party)).Count == 0 || Newcomers(party).Any() || Stored(party).Any());

    public IEnumerable<Specimen> Stored(Party party)
    {
        var (memberships, ids, types) = (_memberships[(int)party], TestsOf(variables.IdOf(party)), TestsOf(variables.TypeOf(party)));
        var named = Samples.Passing(variables.IdOf(party), ids).SelectMany(id => places.WithId(id.Text)).Where(stored => Places.Fits(stored.Place, memberships)).Select(stored => stored.Object);
        var isPinned = ids.Exists(test => test.Allowed == Truths.True && test.Hull is not null);
        return (isPinned ? named : places.Matching(memberships, horizon).SelectMany(place => place.Stored))
            .Where(item => Samples.Passes(Value.OfId(item.Id), ids) && Samples.Passes(Value.Of(item.Type), types) && SystemObjects.Includes(item.Type, item.Id) == IsSystem(party))
            .Select(item => new Specimen(item, [], IsStored: true));
    }

    /// <summary>Objects that are not stored. One takes a stored id only if it must have a type that no object of that id has.</summary>
    public IEnumerable<Specimen> Newcomers(Party party)
    {
        var (ids, types) = (TestsOf(variables.IdOf(party)), TestsOf(variables.TypeOf(party)));
        if (places.Matching(_memberships[(int)party], horizon).FirstOrDefault() is not { } place)
        {
            yield break;
        }

        var anyTypeWillDo = Samples.Passes(Samples.NewType, types);
        foreach (var type in Samples.Passing(variables.TypeOf(party), types).Select(type => type.Text))
        {
            if (IsSystem(party) && place.Paths.Length <= 1 && place.Paths.FirstOrDefault().Child("new").Text is var path && Samples.Passes(Value.OfId(path), ids))
            {
                yield return new(new(type, path), [], IsStored: false);
            }

            // The second id is for a directory that happens to store the first.
            foreach (var id in Samples.Passing(variables.IdOf(party), ids).Select(id => id.Text).Concat(Samples.Passes(Samples.NewId, ids) ? ["not stored"] : []))
            {
                if (Samples.Passes(Value.OfId(id), ids) && !places.WithId(id).Any(stored => anyTypeWillDo || stored.Object.Type == type))
                {
                    yield return new(new(type == Samples.NewType.Text && types.Count == 0 ? party.ToString() : type, id), place.Paths, IsStored: false);
                }
            }
        }
    }

    // The value that passed last time usually passes again.
    private bool CanPass(Variable variable, List<ValueTest> tests)
    {
        if (_lastPassing.TryGetValue(variable, out var last) && Samples.Passes(last, tests))
        {
            return true;
        }

        foreach (var value in Samples.Passing(variable, tests))
        {
            _lastPassing[variable] = value;
            return true;
        }

        return false;
    }

    private bool IsSystem(Party party) => (StatesOf(Variables.SystemKey(party)) & 1) == 0;

    private int StatesOf(int key)
    {
        var states = -1;
        foreach (var choice in _choices.ListAt(key))
        {
            states &= choice.States;
        }

        return states;
    }
}
