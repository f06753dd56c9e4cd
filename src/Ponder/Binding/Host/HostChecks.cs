using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>
/// Checks bound policies against the application's C# types, and parses their <c>linq</c>.
/// Where a type is not known it says nothing, since a request fails closed anyway.
/// </summary>
internal sealed class HostChecks
{
    private readonly PolicySet _policies;
    private readonly HostSchema _host;
    private readonly DiagnosticBag _diagnostics;
    private readonly List<Doubt> _doubts = [];
    private readonly TypeRules _rules;
    private readonly ScopeTypes _scopes;
    private readonly LinqBinder _linq;

    private HostChecks(PolicySet policies, HostSchema host, DiagnosticBag diagnostics)
    {
        (_policies, _host, _diagnostics) = (policies, host, diagnostics);
        (_rules, _scopes, _linq) = (new(host.Shapes, _doubts), new(host), new(host.Shapes, diagnostics));
    }

    /// <summary>Reports what is certain, and returns the errors that the directory may yet clear.</summary>
    public static List<Doubt> Run(PolicySet policies, HostSchema host, DiagnosticBag diagnostics)
    {
        var checks = new HostChecks(policies, host, diagnostics);
        checks.CheckAll();
        diagnostics.AddRange(checks._doubts.Where(doubt => doubt.Assumptions.Length == 0).Select(doubt => doubt.Diagnostic));
        return checks._doubts.FindAll(doubt => doubt.Assumptions.Length > 0);
    }

    private void CheckAll()
    {
        List<object> others = [];
        foreach (var policy in _policies.All)
        {
            if (policy is BasicPolicy basic and not ObligationPolicy)
            {
                Check(basic);
            }
            else
            {
                PolicyParts.AddRoots(policy, others);
            }
        }

        foreach (var script in _policies.Scripts.Values)
        {
            PolicyParts.AddRoots(script.Body, others);
        }

        var typer = new ExpressionTyper(_rules, _scopes, _linq);
        others.ForEach(root => typer.TypeOf(root as Expr ?? new ScopeExpr((Scope)root)));
        if (_host.Methods.Count > 0)
        {
            CheckActions();
            CheckMethods();
        }
    }

    private void Check(BasicPolicy policy)
    {
        var actions = policy.ActionPatterns.Select(action => new SignatureChecks(action, _scopes.MethodsOf(policy, action), _rules)).ToList();
        var typer = new ExpressionTyper(_rules, _scopes, _linq) { SeesInstances = true, Arguments = Argument };
        var delegation = policy as DelegationPolicy;
        (Party Party, Scope? Scope, HostType Type)[] parties =
        [
            (Party.Subject, policy.SubjectScope, _scopes.SubjectsOf(policy.SubjectScope)),
            (Party.Target, policy.TargetScope, _scopes.TargetsOf(policy)),
            (Party.Grantee, delegation?.GranteeScope, delegation is null ? HostType.Unknown : _scopes.SubjectsOf(delegation.GranteeScope)),
        ];
        Array.ForEach(parties, each => typer.Parties[each.Party] = each.Type);

        // What a delegation takes from its authorization has been checked there.
        foreach (var (_, scope, type) in parties)
        {
            if (scope is not null && !ReferenceEquals(scope, delegation?.Authorization.SubjectScope) && !ReferenceEquals(scope, delegation?.Authorization.TargetScope))
            {
                typer.Visit(scope, type);
            }
        }

        typer.Condition(policy.Condition);
        typer.Condition(delegation?.Validity);
        foreach (var action in delegation is null ? actions : [])
        {
            action.CheckParameters();
            action.CheckFilters(typer);
        }

        HostType Argument(string key) => actions.Where(each => each.Action.PositionOf(key) >= 0).Select(each => each.Argument(key))
            .DefaultIfEmpty(HostType.Unknown).Aggregate((all, next) => all.Or(next));
    }

    private void CheckActions()
    {
        // Obligations and scripts call actions that no interface need have.
        HashSet<string> called = [.. _policies.All.OfType<ObligationPolicy>().SelectMany(policy => policy.ActionPatterns).Select(action => action.Key)];
        called.UnionWith(_policies.Scripts.Values.SelectMany(script => PolicyParts.Steps(script.Body)).OfType<CallStep>().Select(call => Names.ActionKey(call.Name)));
        foreach (var policy in _policies.All.OfType<BasicPolicy>().Where(policy => policy is AuthorizationPolicy or RefrainPolicy))
        {
            foreach (var action in policy.ActionPatterns)
            {
                if (!action.IsWildcard && !called.Contains(action.Key) && !_scopes.Named(policy, action.Key).Any() && _scopes.IsAimedAt(policy.TargetScope!, _host.Methods, rootCounts: false))
                {
                    ReportUnguarded(action, [.. _host.Methods.Where(method => _scopes.MayHold(policy.TargetScope!, method))]);
                }
            }
        }
    }

    // An endpoint may have the action on a described class, so there only a likely slip is reported.
    private void ReportUnguarded(ActionPattern action, List<GuardedMethod> others)
    {
        var nearest = Suggestions.Nearest(action.Name, others.Select(method => method.Action));
        if (nearest is not null || !_scopes.HasEndpoints || others.TrueForAll(method => method.TargetType is null))
        {
            _diagnostics.Add(Problems.ActionNotGuarded.At(action.Span with { Length = Math.Min(action.Name.Length, action.Span.Length) }, action.Name).WithSuggestion(nearest));
        }
    }

    private void CheckMethods()
    {
        var permits = _policies.All.OfType<AuthorizationPolicy>().Where(policy => policy.IsPositive)
            .SelectMany(policy => policy.ActionPatterns, (policy, action) => (action.Key, Scope: policy.TargetScope!)).ToLookup(permit => permit.Key, permit => permit.Scope);
        foreach (var method in _host.Methods.Where(method => !method.RefrainsOnly))
        {
            if (!permits[Names.ActionKey(method.Action)].Concat(permits[ActionPattern.Wildcard]).Any(scope => _scopes.MayHold(scope, method)))
            {
                _diagnostics.Report(Problems.MethodNotPermitted, default, SignatureChecks.NameOf(method), method.Action);
            }
        }
    }
}
