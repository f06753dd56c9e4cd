using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>Turns decisions into <c>accessDenied</c> and <c>accessPermitted</c>.</summary>
internal sealed class AccessEvents(ObligationRuntime runtime) : IDecisionObserver
{
    public const string Denied = "accessdenied";
    public const string Permitted = "accesspermitted";
    public const int ActionPosition = 1;

    public static bool Includes(string key) => key is Denied or Permitted;

    public void Observe(in DecisionRecord record)
    {
        var key = record.Decision.IsPermitted ? Permitted : Denied;
        if (record.IsObligation || !runtime.ListensFor(key))
        {
            return;
        }

        // The policies' spelling, so that a check of "withdraw" and a call of WithdrawAsync count together.
        var action = record.Snapshot.Index.Actions.Find(record.Action) is { Number: not ActionEntry.WildcardNumber } named ? named.Name : record.Action;
        runtime.Raise(key, [IdOf(record.Subject), Value.Of(action), IdOf(record.Target), TypeOf(record.Subject), TypeOf(record.Target)]);
    }

    private static Value IdOf(ObjectRef party) => party.IsEmpty ? Value.Null : Value.OfId(party.Id);

    private static Value TypeOf(ObjectRef party) => party.IsEmpty ? Value.Null : Value.Of(party.Type);
}
