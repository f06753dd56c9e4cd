using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.MetaPolicies;

/// <summary>Tests each candidate snapshot against its meta-policies. Only the writer may call it, but it need not be shown every snapshot.</summary>
internal sealed class MetaMonitor
{
    private const int MostReported = 20;

    private RuleIndex? _withoutMetaPolicies;
    private MetaCheck? _check;

    /// <exception cref="PolicyException">A meta-policy is violated.</exception>
    public Snapshot AdmitLoad(Snapshot first) => Examine(first) is { Count: > 0 } violations ? throw Refusal(violations) : first;

    /// <exception cref="ChangeRefusedException">A meta-policy is violated; its event has been raised.</exception>
    public Snapshot AdmitChange(Snapshot before, Snapshot candidate, Action<string, Value[]> raise)
    {
        if ((candidate.Index == before.Index && candidate.Directory == before.Directory) || Examine(candidate) is not { Count: > 0 } violations)
        {
            return candidate;
        }

        foreach (var violation in violations.Where(violation => violation.Policy.Raises.Length > 0))
        {
            raise(violation.Policy.Raises, violation.Arguments);
        }

        var causes = violations.Take(MostReported).Select(violation => violation.Diagnostic.Message);
        throw new ChangeRefusedException($"The change is refused, since with it {string.Join("; ", causes)}.", Refusal(violations));
    }

    /// <summary>The meta-policies in force that a snapshot violates; null if there are none to test.</summary>
    public List<Violation>? Examine(Snapshot snapshot)
    {
        if (snapshot.Index == _withoutMetaPolicies)
        {
            return null;
        }

        // Taken out while it is in use, so that one that was cut short is never used again.
        var kept = _check;
        _check = null;
        var applies = kept?.AppliesTo(snapshot) == true;
        var check = applies && kept!.TryMoveTo(snapshot) ? kept : Start(snapshot);
        var violations = check?.Run();

        // After a refusal the policies and links are again those that the earlier check knows.
        _check = !applies && kept is not null && violations is { Count: > 0 } ? kept : check is { IsReusable: true } ? check : null;
        return violations;
    }

    private static PolicyException Refusal(List<Violation> violations) => new(violations.ConvertAll(violation => violation.Diagnostic));

    private MetaCheck? Start(Snapshot snapshot)
    {
        MetaPolicy[] inForce = [.. snapshot.Policies.All.OfType<MetaPolicy>().Where(snapshot.Index.IsInForce)];
        _withoutMetaPolicies = inForce.Length == 0 ? snapshot.Index : null;
        return inForce.Length == 0 ? null : new(snapshot, inForce);
    }
}
