using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Cli.Solving;

/// <summary>What is settled before a search. The engine evaluates whatever needs nothing else.</summary>
/// <param name="snapshot">One version of the policies, and the directory.</param>
/// <param name="atFirst">What is settled while the parties are open.</param>
internal sealed class Givens(Snapshot snapshot, Needs atFirst)
{
    private readonly Dictionary<Expr, Needs> _needs = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Expr, CompiledValue> _compiled = new(ReferenceEqualityComparer.Instance);
    private Request _request = snapshot.NewRequest();
    private Needs _chosen;
    private Needs _newcomers;

    /// <summary>Leaves every party open.</summary>
    public void Forget() => (_chosen, _newcomers) = (Needs.Nothing, Needs.Nothing);

    /// <summary>Settles the subject, the target and the stored objects. Of a party among <paramref name="newcomers"/>, only the domains are known.</summary>
    public void Choose(Value subject, Value target, Needs newcomers)
    {
        (_request.Subject, _request.Target) = (snapshot.World.Place(subject), snapshot.World.Place(target));
        (_chosen, _newcomers) = (Needs.Subject | Needs.Target | Needs.Directory | Needs.Members, newcomers);
    }

    public bool IsNewcomer(Party party) => (_newcomers & Dependence.Of(party)) != 0;

    public bool? IsSystem(Party party) => IsChosen(party) ? PartyTest.PartyOf(ref _request, party).IsSystem : null;

    public bool? IsIn(Party party, DomainPath domain) => IsChosen(party) ? PartyTest.PartyOf(ref _request, party).Profile!.IsIn(snapshot.Compiler.NumberOf(domain)) : null;

    /// <summary>Null unless the expression has the same value in every request that is left.</summary>
    public Value? ValueOf(Expr expr)
    {
        if (expr is ConstantExpr constant)
        {
            return constant.Value;
        }

        if (!_needs.TryGetValue(expr, out var needs))
        {
            _needs[expr] = needs = Dependence.Of(expr);
        }

        if ((needs & ~((atFirst | _chosen) & ~_newcomers)) != 0)
        {
            return null;
        }

        if (!_compiled.TryGetValue(expr, out var compiled))
        {
            _compiled[expr] = compiled = snapshot.Compiler.CompileValue(expr);
        }

        return compiled.Evaluate(ref _request);
    }

    private bool IsChosen(Party party) => (_chosen & Dependence.Of(party)) != 0;
}
