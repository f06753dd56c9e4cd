using Ponder.Compilation;
using Ponder.Model;

namespace Ponder;

/// <summary>The answer to one request. The default value is a denial.</summary>
public readonly struct Decision
{
    // Kept in the verdict's word, so that a decision travels in two registers.
    private const long FiltersBit = 1L << 32;

    private readonly PolicySet? _policies;
    private readonly long _verdict;

    internal Decision(PolicySet? policies, int verdict, bool hasFilters = false)
    {
        _policies = policies;
        _verdict = (uint)verdict | (hasFilters ? FiltersBit : 0);
    }

    /// <summary>Whether the request is permitted. If <see cref="HasFilters"/> is set too, it is permitted only with those filters applied.</summary>
    public bool IsPermitted => Step == DecisionStep.Permit;

    /// <summary>Permit, deny or refrain.</summary>
    public Outcome Outcome => Step switch
    {
        DecisionStep.Permit => Outcome.Permit,
        DecisionStep.Refrain => Outcome.Refrain,
        _ => Outcome.Deny,
    };

    /// <summary>The policy that decided: of several, the one whose name sorts first. Null if none applied.</summary>
    public Policy? Policy => Verdict.OrdinalOf((int)_verdict) is >= 0 and var ordinal ? _policies?.All[ordinal] : null;

    /// <summary>Whether the permit comes with filters on the arguments or the result, which whoever makes the call must apply.</summary>
    public bool HasFilters => (_verdict & FiltersBit) != 0;

    internal DecisionStep Step => Verdict.StepOf((int)_verdict);

    /// <summary>The outcome and its cause, in a few words.</summary>
    public override string ToString() => Step switch
    {
        DecisionStep.Permit when Policy is null => "permit: no refrain applies",
        DecisionStep.Permit => $"permit by {Policy}{(HasFilters ? ", with filters" : "")}",
        DecisionStep.Deny => $"deny by {Policy}",
        DecisionStep.Refrain => $"refrain by {Policy}",
        DecisionStep.FilterFailed => $"deny: {Policy} permits it, but a filter could not be applied",
        DecisionStep.FiltersUncertain => $"deny: {Policy} has filters, and it is unknown whether it applies",
        DecisionStep.InvalidRequest => "deny: the subject, the action or the target is missing or cannot be read",
        DecisionStep.Unavailable => "deny: the authorization state is out of date",
        _ => "deny: no policy permits it",
    };

    /// <summary>This permit, turned into the denial that follows when one of its filters cannot be applied.</summary>
    internal Decision Withheld() => new(_policies, Verdict.WithStep((int)_verdict, DecisionStep.FilterFailed));
}
