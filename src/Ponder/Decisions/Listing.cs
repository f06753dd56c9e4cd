using Ponder.Compilation;
using Ponder.Model;

namespace Ponder.Decisions;

/// <summary>Answers a question that leaves one part of a request open. The index proposes candidates, and a check has the last word on each.</summary>
internal sealed class Listing(Snapshot snapshot, object? subject, object? target, object? arguments, object? context)
{
    private Request _request = snapshot.NewRequest(subject, target, arguments, context);

    public List<ObjectRef> Targets(string action)
    {
        HashSet<ObjectRef> candidates = [];
        if (_request.Subject.IsValid && !string.IsNullOrEmpty(action))
        {
            AddTargets(Near(Party.Subject), action, ref _request, candidates);

            // A delegated authorization's target may depend on its subject, who is then the first grantor.
            foreach (var grant in GrantTests.HeldBy(snapshot, _request.Subject.Object))
            {
                var asGrantor = _request with { Subject = snapshot.World.Place(FirstGrantor(grant)) };
                AddTargets(snapshot.Index.Policies.Delegations.GetValueOrDefault(grant.Policy)?.Rules ?? [], action, ref asGrantor, candidates);
                _request.ShareClock(asGrantor);
            }
        }

        return Permitted(candidates, Party.Target, action);
    }

    public List<ObjectRef> Subjects(string action)
    {
        HashSet<ObjectRef> candidates = [];
        if (_request.Target.IsValid && !string.IsNullOrEmpty(action))
        {
            foreach (var scope in Permitting(Near(Party.Target), action).Select(rule => rule.Policy.SubjectScope).Distinct())
            {
                new ScopeMembers(scope, snapshot.Compiler, Party.Subject).AddCandidates(ref _request, candidates);
            }

            if (snapshot.Index.Actions.Find(action).IsDelegable)
            {
                candidates.UnionWith(snapshot.Grants.All.Select(grant => grant.Grantee).Where(grantee => snapshot.Directory.Find(grantee).Exists));
            }
        }

        return Permitted(candidates, Party.Subject, action);
    }

    public List<string> Actions() =>
        [.. snapshot.Index.Actions.Named.Append(snapshot.Index.Actions.Wildcard).Where(IsPermitted).Select(action => action.Name).Order(StringComparer.Ordinal)];

    private PonderObject FirstGrantor(Grant grant)
    {
        while (GrantTests.ParentOf(snapshot, grant) is { } parent)
        {
            grant = parent;
        }

        return grant.FrozenGrantor;
    }

    private void AddTargets(IEnumerable<Rule> rules, string action, ref Request request, HashSet<ObjectRef> candidates)
    {
        foreach (var scope in Permitting(rules, action).Select(rule => rule.Policy.TargetScope!).Distinct())
        {
            new ScopeMembers(scope, snapshot.Compiler, Party.Target).AddCandidates(ref request, candidates);
        }
    }

    private IEnumerable<Rule> Near(Party party) => snapshot.Index.ByAnchor.Near(party, PartyTest.PartyOf(ref _request, party), snapshot.Index.Policies.Ids);

    private IEnumerable<Rule> Permitting(IEnumerable<Rule> rules, string action)
    {
        var key = snapshot.Index.Actions.Find(action).Key;
        return rules.Where(rule => !rule.Prohibits && rule.Pattern.Covers(key));
    }

    private bool IsPermitted(ActionEntry action) => Enforcement.Begin(snapshot, action, action.Name, ref _request, out _).IsPermitted;

    private List<ObjectRef> Permitted(HashSet<ObjectRef> candidates, Party open, string action)
    {
        var entry = snapshot.Index.Actions.Find(action ?? "");
        List<ObjectRef> permitted = [];
        foreach (var candidate in candidates)
        {
            PartyTest.PartyOf(ref _request, open) = snapshot.World.Place(candidate);
            if (Enforcement.Begin(snapshot, entry, action!, ref _request, out _).IsPermitted)
            {
                permitted.Add(candidate);
            }
        }

        permitted.Sort(ObjectRef.Order);
        return permitted;
    }
}
