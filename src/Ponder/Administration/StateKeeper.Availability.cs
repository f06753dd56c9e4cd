using Ponder.Decisions;

namespace Ponder.Administration;

internal sealed partial class StateKeeper
{
    // Also the lock under which the snapshot is swapped.
    private readonly Dictionary<object, string> _unavailable = [];

    /// <summary>
    /// Denies every request for a reason or, with null, withdraws that source's reason. It does not wait for the writer's turn,
    /// since the writer may be hanging on the very connection that has gone quiet.
    /// </summary>
    public void SetUnavailable(object source, string? reason)
    {
        lock (_unavailable)
        {
            if (reason is null ? _unavailable.Remove(source) : _unavailable.TryAdd(source, reason))
            {
                Swap(Snapshot);
            }
        }
    }

    private void Swap(Snapshot next)
    {
        lock (_unavailable)
        {
            var reason = _unavailable.Count == 0 ? null : _unavailable.Values.First();
            Authorizer.Snapshot = next.Unavailable == reason ? next : next with { Unavailable = reason };
        }
    }
}
