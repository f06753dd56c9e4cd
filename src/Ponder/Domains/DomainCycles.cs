using Ponder.Values;

namespace Ponder.Domains;

internal static class DomainCycles
{
    /// <summary>A cycle that can be reached from <paramref name="starts"/>, with its first domain repeated at its end; or null.</summary>
    public static List<DomainPath>? Find(IEnumerable<DomainPath> starts, Func<DomainPath, DomainPath[]> parentsOf)
    {
        var isFinished = new Dictionary<DomainPath, bool>();
        var trail = new List<DomainPath>();

        // Iterative, since domains nest without limit.
        var pending = new Stack<(DomainPath Path, bool IsLeaving)>(starts.Select(start => (start, false)));
        while (pending.TryPop(out var step))
        {
            if (step.IsLeaving)
            {
                isFinished[step.Path] = true;
                trail.RemoveAt(trail.Count - 1);
            }
            else if (isFinished.TryAdd(step.Path, false))
            {
                trail.Add(step.Path);
                pending.Push((step.Path, true));
                foreach (var parent in parentsOf(step.Path))
                {
                    pending.Push((parent, false));
                }
            }
            else if (!isFinished[step.Path])
            {
                return [.. trail.SkipWhile(path => path != step.Path), step.Path];
            }
        }

        return null;
    }
}
