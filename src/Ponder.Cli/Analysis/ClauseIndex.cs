using System.Collections;
using System.Numerics;
using Ponder.Cli.Solving;
using Ponder.Model;

namespace Ponder.Cli.Analysis;

/// <summary>Finds the clauses that can share a request with something, by action, domains and ranges. It may give more, never fewer.</summary>
internal sealed class ClauseIndex
{
    private readonly List<Clause> _clauses;
    private readonly Dictionary<string, List<int>> _byAction = [];
    private readonly Dictionary<string, BitArray> _listing = [];
    private readonly Dictionary<Policy, int> _ends = [];
    private readonly Dictionary<int, RangeIndex> _ranges;
    private readonly Side _subjects;
    private readonly Side _targets;

    public ClauseIndex(List<Clause> clauses, Places places)
    {
        _clauses = clauses;
        _subjects = new(clauses.ConvertAll(clause => clause.Subjects), places);
        _targets = new(clauses.ConvertAll(clause => clause.Targets), places);
        _ranges = RangeIndex.ByKey(clauses);
        for (var i = 0; i < clauses.Count; i++)
        {
            _ends[clauses[i].Policy] = i + 1;
            foreach (var action in clauses[i].Actions)
            {
                _byAction.ListAt(action.Key).Add(i);
            }
        }
    }

    public IReadOnlyList<Clause> Clauses => _clauses;

    /// <summary>In ordinal order of their policies' names.</summary>
    /// <param name="policy">One policy's clauses.</param>
    /// <param name="after">If given, only the policies whose names sort after this one's.</param>
    public IEnumerable<Clause> Meeting(List<Clause> policy, Policy? after = null)
    {
        var found = policy.Select(clause => Near(clause.Actions.Select(action => action.Key), clause.Subjects, clause.Targets)).Aggregate((all, next) => all.Or(next));
        var skipped = after is null ? 0 : _ends.GetValueOrDefault(after);
        return Read(found.RightShift(skipped).LeftShift(skipped), policy is [var only] ? only.Bounds : Bounds.None);
    }

    public IEnumerable<Clause> Meeting(string action, List<int[]> subjects, List<int[]> targets) => Read(Near([action], subjects, targets), Bounds.None);

    /// <summary>Those that can help to cover a clause's action: their domains are its own, or lie around them.</summary>
    public IEnumerable<Clause> Above(Clause clause, string action) =>
        Read(_subjects.Near(clause.Subjects, onlyAbove: true).And(_targets.Near(clause.Targets, onlyAbove: true)).And(Listing([action])), new(clause.Surely));

    private static BitArray SetOf(int size, IEnumerable<List<int>?> lists)
    {
        var set = new BitArray(size);
        foreach (var list in lists)
        {
            list?.ForEach(index => set[index] = true);
        }

        return set;
    }

    private BitArray Near(IEnumerable<string> actions, List<int[]> subjects, List<int[]> targets)
    {
        var found = _subjects.Near(subjects, onlyAbove: false).And(_targets.Near(targets, onlyAbove: false));
        return actions.Contains(ActionPattern.Wildcard) ? found : found.And(Listing(actions));
    }

    private BitArray Listing(IEnumerable<string> actions) => actions.Append(ActionPattern.Wildcard).Aggregate(new BitArray(_clauses.Count), (set, action) =>
        set.Or(_listing.GetValueOrDefault(action) ?? (_listing[action] = SetOf(_clauses.Count, [_byAction.GetValueOrDefault(action)]))));

    private IEnumerable<Clause> Read(BitArray set, Bounds bounds)
    {
        foreach (var bound in bounds.Each)
        {
            _ranges.GetValueOrDefault(bound.Key)?.Narrow(set, bound);
        }

        var words = new int[(set.Length + 31) / 32];
        set.CopyTo(words, 0);
        for (var i = 0; i < words.Length; i++)
        {
            for (var word = words[i]; word != 0; word &= word - 1)
            {
                var clause = _clauses[(i * 32) + BitOperations.TrailingZeroCount(word)];
                if (bounds.Each.IsEmpty || !bounds.Excludes(clause.Bounds))
                {
                    yield return clause;
                }
            }
        }
    }

    /// <summary>The clauses by one domain of each term of their subjects, or of their targets.</summary>
    private sealed class Side
    {
        private readonly int _size;
        private readonly Places _places;
        private readonly Dictionary<int, List<int>> _byDomain = [];
        private readonly Dictionary<(int Domain, bool OnlyAbove), BitArray> _near = [];

        public Side(List<List<int[]>> clauses, Places places)
        {
            (_size, _places) = (clauses.Count, places);
            for (var i = 0; i < clauses.Count; i++)
            {
                foreach (var term in clauses[i])
                {
                    _byDomain.ListAt(Narrowest(term)).Add(i);
                }
            }
        }

        public BitArray Near(List<int[]> terms, bool onlyAbove)
        {
            var set = new BitArray(_size);
            foreach (var domain in terms.SelectMany(term => onlyAbove ? term.DefaultIfEmpty() : [Narrowest(term)]))
            {
                if (!_near.TryGetValue((domain, onlyAbove), out var near))
                {
                    var domains = onlyAbove ? _places.Around(domain).Numbers : _places.Inside(domain).SelectMany(place => place.Profile.Numbers).Distinct();
                    _near[(domain, onlyAbove)] = near = SetOf(_size, domains.Select(_byDomain.GetValueOrDefault));
                }

                set.Or(near);
            }

            return set;
        }

        private int Narrowest(int[] term) => term.DefaultIfEmpty().MinBy(domain => _places.Inside(domain).Count);
    }
}
