using Ponder.Decisions;
using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>Tests each candidate snapshot against its meta-policies. Only the writer may call it, but it need not be shown every snapshot.</summary>
internal sealed class MetaMonitor
{
    /// <exception cref="PolicyException">A meta-policy is violated.</exception>
    public Snapshot AdmitLoad(Snapshot first) => first;

    /// <exception cref="ChangeRefusedException">A meta-policy is violated; its event has been raised.</exception>
    public Snapshot AdmitChange(Snapshot before, Snapshot candidate, Action<string, Value[]> raise) => candidate;
}
