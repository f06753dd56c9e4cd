using Ponder.Cli.Solving;
using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Model;

namespace Ponder.Cli.Analysis;

/// <summary>What a search came to: a witness, the proof that there is none, or neither.</summary>
internal readonly record struct Evidence(bool IsPossible, Witness? Witness);

/// <summary>Answers questions about the requests that one set of policies can meet. It is not safe to share between threads.</summary>
internal sealed class Reasoner
{
    private readonly Variables _variables;
    private readonly Population _expected;
    private readonly Assumptions[] _assumptions;

    public Reasoner(Snapshot snapshot)
    {
        Snapshot = snapshot;
        _variables = new(snapshot.Compiler.NumberOf, typesOverlap: false);
        Translator = new(new(snapshot, Needs.Directory), _variables);
        Places = new(snapshot);
        _expected = new(Places, _variables, Horizon.Expected);
        _assumptions = Array.ConvertAll(Enum.GetValues<Horizon>(), horizon => new Assumptions(
            horizon == Horizon.Anywhere ? new OpenWorld((inner, outer) => Places.Around(inner).IsIn(outer)) : new Population(Places, _variables, horizon)));
        Clauses = [.. snapshot.Index.Policies.Rules.GroupBy(rule => rule.Policy).SelectMany(rules => Clause.Of(rules, Translator))];
        foreach (var formula in Clauses.Select(clause => clause.Applies).Concat(snapshot.Policies.All.OfType<BasicPolicy>().Where(policy => policy is ObligationPolicy or DelegationPolicy).Select(Reach)))
        {
            Places.Expect(formula);
        }

        Permits = new(Clauses.FindAll(clause => clause.Policy is AuthorizationPolicy { IsPositive: true }), Places);
        Denials = new(Clauses.FindAll(clause => clause.Policy is AuthorizationPolicy { IsPositive: false }), Places);
        Refrains = new(Clauses.FindAll(clause => clause.Policy is RefrainPolicy), Places);
    }

    public Snapshot Snapshot { get; }

    public Translator Translator { get; }

    public Places Places { get; }

    /// <summary>In ordinal order of their policies' names.</summary>
    public List<Clause> Clauses { get; }

    public ClauseIndex Permits { get; }

    public ClauseIndex Denials { get; }

    public ClauseIndex Refrains { get; }

    /// <summary>The requests within an obligation's scopes and <c>when</c>, or a delegation's own scopes.</summary>
    public Formula Reach(BasicPolicy policy) => policy is DelegationPolicy delegation
        ? Formula.All(
            Translator.Holds(Party.Subject, policy.SubjectScope, !delegation.IsPositive),
            Translator.Holds(Party.Target, policy.TargetScope!, !delegation.IsPositive),
            Translator.Holds(Party.Grantee, delegation.GranteeScope, !delegation.IsPositive))
        : Formula.All(Translator.Ordinary(Party.Subject), Translator.Ordinary(Party.Target), Translator.Is(Duty.Fires((ObligationPolicy)policy), true));

    /// <summary>Whether it is proved that no request satisfies a formula.</summary>
    public bool Refutes(Formula formula, Horizon horizon) => Solver.Solve(formula, _assumptions[(int)horizon], _ => true) == Answer.Impossible;

    /// <summary>Looks for a request that satisfies a formula.</summary>
    /// <param name="formula">What it must satisfy.</param>
    /// <param name="confirm">Asks the engine about a proposal; it returns the witness, or null.</param>
    /// <param name="instants">The only times at which it can be made; null for any.</param>
    public Evidence Seek(Formula formula, Func<Witness, Witness?> confirm, IEnumerable<DateTimeOffset>? instants = null)
    {
        Witness? witness = null;
        var answer = Solver.Solve(
            formula, _assumptions[(int)Horizon.Expected], assumed => (witness = new WitnessSearch(Snapshot, _variables, _expected, assumed, confirm).Find(instants)) is not null);
        return new(answer != Answer.Impossible, witness);
    }

    /// <summary>Has the engine decide a request, and returns it with the decision if <paramref name="shows"/> holds of the rules that applied.</summary>
    public Witness? Confirm(Witness witness, Func<List<Match>, bool> shows, bool isLocal = false)
    {
        var request = witness.ToRequest(Snapshot);
        List<Match> matches = [];
        var decision = isLocal ? Decider.DecideRefrains(Snapshot, witness.Action, ref request, matches) : Decider.Decide(Snapshot, witness.Action, ref request, matches);
        return shows(matches) ? witness with { Decision = decision } : null;
    }

    /// <summary>Whether the engine finds a condition true of a request.</summary>
    public bool IsTrue(Expr? condition, Witness witness)
    {
        var request = witness.ToRequest(Snapshot);
        return condition is null || Snapshot.Compiler.CompileTest(condition).Evaluate(ref request) == Values.Truth.True;
    }

    public static bool Applied(List<Match> matches, Policy policy) =>
        matches.Exists(match => match.Rule.Policy == policy && Verdict.StepOf(match.Verdict) != DecisionStep.FiltersUncertain);
}
