using Ponder.Decisions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>The meta-policies in force, over a directory whose objects change. A run evaluates only those whose grounds have changed.</summary>
internal sealed class MetaCheck(Snapshot first, MetaPolicy[] policies)
{
    private const int SpareSize = 10_000;

    private readonly Census _census = new(first);
    private readonly MetaFrame[] _frames = Array.ConvertAll(policies, policy => new MetaFrame(policy));
    private long? _firstSize;
    private bool _wasCutShort;

    /// <summary>False too once it has gathered many counts that may no longer be needed, so that memory does not follow the number of changes.</summary>
    public bool IsReusable => !_wasCutShort && _census.Size <= (2 * _firstSize) + SpareSize;

    public bool AppliesTo(Snapshot snapshot) => snapshot.Index == _census.Index && snapshot.World.Hierarchy == _census.World.Hierarchy;

    /// <returns>False if the change is so large that starting again is the better way.</returns>
    public bool TryMoveTo(Snapshot snapshot)
    {
        try
        {
            _census.Tracker.Allow(Tracker.StepLimit(snapshot.Directory.Objects.Count));
            _census.MoveTo(snapshot.World);
            return true;
        }
        catch (TooMuchWorkException)
        {
            return false;
        }
    }

    public List<Violation> Run()
    {
        List<Violation> violations = [];
        var limit = Tracker.StepLimit(_census.World.Directory.Objects.Count);
        _census.Evaluator.Begin(_census.World);
        foreach (var frame in _frames)
        {
            try
            {
                _census.Tracker.Allow(limit);
                if (frame.IsViolated is not { IsFresh: true, Value: Truth.False } && _census.Evaluator.IsViolated(frame) is not Truth.False and var outcome)
                {
                    _census.Tracker.Allow(limit);
                    violations.Add(Violation.Of(frame, outcome, _census.Evaluator));
                }
            }
            catch (TooMuchWorkException)
            {
                violations.Add(Violation.OfTooMuchWork(frame.Policy, limit));
                _wasCutShort = true;
                break;
            }
        }

        _census.Population.MoveTo(_census.World);
        _firstSize ??= _census.Size;
        return violations;
    }
}
