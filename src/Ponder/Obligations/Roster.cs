using Ponder.Decisions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>The obligations that are in force, and who listens for which event. The lists are immutable, so they are read without a lock.</summary>
internal sealed class Roster
{
    private readonly Dictionary<string, ActiveObligation> _byName;
    private readonly Dictionary<string, Audience> _audiences;

    private Roster(List<ActiveObligation> obligations)
    {
        _byName = obligations.ToDictionary(obligation => obligation.Name);
        _audiences = obligations
            .SelectMany(obligation => obligation.Detector.Raised, (obligation, node) => (Obligation: obligation, Node: node))
            .GroupBy(pair => pair.Node.Key)
            .ToDictionary(group => group.Key, group => new Audience([.. group.Select(pair => pair.Obligation).Distinct()], [.. group.Select(pair => pair.Node)]));
    }

    public static Roster Empty { get; } = new([]);

    public IEnumerable<ActiveObligation> All => _byName.Values;

    public Audience? AudienceOf(string key) => _audiences.GetValueOrDefault(key);

    /// <summary>The roster of a later snapshot. An obligation keeps its event state if it stays in force and its trigger is unchanged.</summary>
    public Roster Next(Snapshot snapshot, PolicyView view, Func<EventPattern, Detector> detect)
    {
        List<ActiveObligation> inForce = [];
        foreach (var policy in snapshot.Policies.All.OfType<ObligationPolicy>().Where(snapshot.Index.IsInForce))
        {
            if (!_byName.TryGetValue(policy.Name, out var active))
            {
                active = new(new(policy, view), detect(policy.Trigger));
            }
            else if (active.Plan.View != view)
            {
                active.Plan = new(policy, view);
                active.Detector = active.Detector.Trigger == policy.Trigger ? active.Detector : detect(policy.Trigger);
            }

            inForce.Add(active);
        }

        foreach (var gone in All.Except(inForce))
        {
            gone.IsWithdrawn = true;
        }

        return new(inForce);
    }
}

/// <summary>Those who listen for one event.</summary>
/// <param name="Obligations">In order of full name.</param>
/// <param name="Mentions">Each place where their triggers name it.</param>
internal sealed record Audience(ActiveObligation[] Obligations, RaisedNode[] Mentions)
{
    public bool Accepts(Value[] arguments)
    {
        foreach (var mention in Mentions)
        {
            if (mention.Accepts(arguments))
            {
                return true;
            }
        }

        return false;
    }
}
