using System.Text.Json.Nodes;
using Ponder.Cli.Analysis;
using Ponder.Cli.Solving;
using Ponder.Compilation;
using Ponder.Model;
using Ponder.Testing;

namespace Ponder.Cli.Reports;

/// <summary>
/// Who can do what: a row for each subject scope of an <c>auth+</c>, and a column for each target scope. The cells can number millions,
/// so this says only how each policy's scopes lie to the rows and the columns, and the page works out the cells that it shows.
/// </summary>
internal sealed class AccessMatrix(Reasoner reasoner, Func<IEnumerable<ObjectRef>, JsonObject> members)
{
    public JsonObject ToJson()
    {
        var (rows, columns) = (new Axis(reasoner, Party.Subject), new Axis(reasoner, Party.Target));
        var rules = ReportData.List(reasoner.Clauses, clause => new JsonObject
        {
            ["policy"] = clause.Policy.Name,
            ["kind"] = clause.Policy.Kind,
            ["rows"] = rows.Relate(clause),
            ["columns"] = columns.Relate(clause),
            ["when"] = clause.Rules[0].Conditions is null ? null : clause.Policy.When ?? clause.Rules[0].Pattern.Span.Text,
            ["actions"] = ReportData.List(clause.Actions, action => new JsonObject { ["key"] = action.Key, ["name"] = action.Name, ["isFiltered"] = action.Filters.Count > 0 }),
        });
        return new() { ["rows"] = rows.ToJson(members), ["columns"] = columns.ToJson(members), ["rules"] = rules };
    }

    private sealed class Axis
    {
        private readonly Reasoner _reasoner;
        private readonly Party _party;
        private readonly List<(Scope Scope, Formula Holds, Bounds Bounds)> _lines;
        private readonly Dictionary<int, List<int>> _linesNear = [];
        private readonly Dictionary<(Scope, bool), int> _numbers = [];
        private readonly JsonArray _relations = [];

        public Axis(Reasoner reasoner, Party party)
        {
            (_reasoner, _party) = (reasoner, party);
            _lines =
            [
                .. from scope in reasoner.Permits.Clauses.Select(ScopeOf).Distinct().OrderBy(ModelText.Show, StringComparer.Ordinal)
                   let holds = reasoner.Translator.Holds(party, scope, prohibits: false)
                   select (scope, holds, new Bounds(holds)),
            ];
            foreach (var (index, line) in _lines.Index())
            {
                var places = Places.Terms(line.Holds, party).SelectMany(term => reasoner.Places.Inside(term.FirstOrDefault()));
                foreach (var domain in places.SelectMany(place => place.Profile.Numbers).Distinct())
                {
                    _linesNear.ListAt(domain).Add(index);
                }
            }
        }

        /// <summary>The number of the entry that lists the lines which a clause's scope holds wholly, and those that it holds in part.</summary>
        public int Relate(Clause clause)
        {
            var (scope, prohibits) = (ScopeOf(clause), clause.Rules[0].Prohibits);
            if (_numbers.TryGetValue((scope, prohibits), out var known))
            {
                return known;
            }

            var holds = prohibits ? _reasoner.Translator.Holds(_party, scope, prohibits, value: false).Negated : _reasoner.Translator.Holds(_party, scope, prohibits);
            var bounds = new Bounds(holds);
            JsonArray whole = [], part = [];
            foreach (var index in Places.Terms(holds, _party).SelectMany(term => _linesNear.ListAt(term.FirstOrDefault())).Distinct().Order())
            {
                var line = _lines[index];
                if (!line.Bounds.Excludes(bounds) && !_reasoner.Refutes(Formula.All(line.Holds, holds), Horizon.Expected))
                {
                    // A permit for only some of a line shows in its own line; a prohibition has no other place to show.
                    var isWhole = line.Scope == scope || _reasoner.Refutes(Formula.All(line.Holds, holds.Negated), Horizon.Expected);
                    (isWhole ? whole : prohibits ? part : null)?.Add((JsonNode)index);
                }
            }

            _relations.Add((JsonNode)new JsonObject { ["whole"] = whole, ["part"] = part });
            return _numbers[(scope, prohibits)] = _relations.Count - 1;
        }

        public JsonObject ToJson(Func<IEnumerable<ObjectRef>, JsonObject> members) => new()
        {
            ["labels"] = ValueJson.Texts(_lines.Select(line => ModelText.Show(line.Scope))),
            ["members"] = ReportData.List(_lines, line => members(MembersOf(line.Scope))),
            ["relations"] = _relations,
        };

        private Scope ScopeOf(Clause clause) => _party == Party.Subject ? clause.Policy.SubjectScope : clause.Policy.TargetScope!;

        private List<ObjectRef> MembersOf(Scope scope)
        {
            var request = _reasoner.Snapshot.NewRequest();
            return new ScopeMembers(scope, _reasoner.Snapshot.Compiler, _party).Find(ref request, out _);
        }
    }
}
