using Ponder.Cli.Shell;
using Ponder.Compilation;
using Ponder.Decisions;
using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Cli.Export;

/// <summary>Finds the policies that concern the exported objects, and that a fixed list of permits cannot stand for.</summary>
/// <param name="snapshot">The engine's state.</param>
/// <param name="subjects">The exported subjects.</param>
/// <param name="actionsByTarget">The exported targets, each with the actions that the format has for it.</param>
internal sealed class Expressibility(Snapshot snapshot, List<ObjectRef> subjects, ILookup<ObjectRef, string> actionsByTarget)
{
    private readonly List<ObjectRef> _targets = [.. actionsByTarget.Select(target => target.Key)];

    /// <summary>Reports each policy that cannot be expressed, and returns those that concern no exported pair of objects.</summary>
    public List<Policy> Check(DiagnosticBag diagnostics)
    {
        List<Policy> unrelated = [];
        foreach (var policy in snapshot.Policies.All.OfType<BasicPolicy>())
        {
            var targets = policy.TargetScope is { } scope ? MayHold(Party.Target, scope, _targets).ToList() : null;
            var isRelated = policy switch
            {
                ObligationPolicy when targets is not null => targets.Count > 0,
                DelegationPolicy delegation => targets is not [] && MayHold(Party.Grantee, delegation.GranteeScope, subjects).Any(),
                _ => targets is not [] && MayHold(Party.Subject, policy.SubjectScope, subjects).Any(),
            };
            if (!isRelated)
            {
                unrelated.Add(policy);
            }
            else if (Obstacle(policy, targets ?? []) is { } obstacle)
            {
                diagnostics.Report(Problems.CannotExport, policy.Span, policy.Name, obstacle);
            }
        }

        return unrelated;
    }

    /// <summary>Something that a condition or scope reads and that only a request supplies, or null.</summary>
    private static string? RequestPart(object? root) => root is null ? null : Trees.Nodes(root).Select(node => node switch
    {
        ArgumentExpr argument => $"the argument '{argument.Key}'",
        ContextExpr context => $"'context.{context.Key}'",
        HostCallExpr call => $"the function '{call.Function.Name}'",
        VariableExpr => "an event",
        BuiltinExpr { Function: Builtin.TimeBetween or Builtin.TimeAfter or Builtin.TimeBefore or Builtin.DayOfWeek or Builtin.Now or Builtin.Today } => "the time",
        _ => null,
    }).FirstOrDefault(part => part is not null);

    private string? Obstacle(BasicPolicy policy, List<ObjectRef> targets) => policy switch
    {
        ObligationPolicy => "this format has no obligations",
        DelegationPolicy delegation => delegation.IsPositive ? "this format has no delegation" : null,
        AuthorizationPolicy { HasFilters: true } => "this format has no filters",
        _ when (RequestPart(policy.Condition) ?? RequestPart(policy.SubjectScope) ?? RequestPart(policy.TargetScope)) is { } part => $"it depends on {part}, which this format cannot test",
        _ when policy.ActionPatterns.Any(action => action.Parameters.Any(parameter => parameter.Policy is not null)) => "it depends on the arguments, which this format cannot test",
        _ => UnknownAction(policy, targets),
    };

    private string? UnknownAction(BasicPolicy policy, List<ObjectRef> targets)
    {
        List<string> offered = [.. targets.SelectMany(target => actionsByTarget[target]).Distinct()];
        return policy.ActionPatterns.FirstOrDefault(action => !offered.Exists(name => action.Covers(Names.ActionKey(name)))) is { IsWildcard: false } unknown
            ? $"this format has no action '{unknown.Name}' for its targets, only {Words.List(offered, 20)}"
            : null;
    }

    /// <summary>Those that a scope holds, or that it might for some request or some other party.</summary>
    private IEnumerable<ObjectRef> MayHold(Party party, Scope scope, List<ObjectRef> candidates)
    {
        var test = new PartyTest(party, Widen(scope, party), snapshot.Compiler, prohibits: true);
        return candidates.Where(candidate =>
        {
            var request = snapshot.NewRequest();
            PartyTest.PartyOf(ref request, party) = snapshot.World.Place(candidate);
            return test.Evaluate(ref request) != Truth.False;
        });
    }

    // Leaves out each narrowing that the object alone does not settle.
    private static Scope Widen(Scope scope, Party party) => scope switch
    {
        _ when RequestPart(scope) is null && !Trees.Nodes(scope).Exists(node => node is PartyExpr named && named.Party != party) => scope,
        SelectScope select => Widen(select.Source, party),
        DifferenceScope except => Widen(except.Left, party),
        IdScope => new DomainScope(DomainPath.Root),
        _ => scope.MapChildren(expr => expr, part => Widen(part, party)),
    };
}
