using Ponder.Model;
using Ponder.Syntax;

namespace Ponder.Binding;

// Delegations, which take their defaults from an authorisation.
internal sealed partial class PolicyBinder
{
    private DelegationPolicy? BindDelegation(Instance instance, Elements elements, CompositePolicy? parent)
    {
        var frame = elements.Frame;
        var isPositive = instance.Kind == DefinitionKind.PositiveDelegation;
        var authorisation = FindAuthorisation(instance) is { } found ? PolicyOf(found) as AuthorizationPolicy : null;
        (frame.Reads, frame.IsOpen) = (Reads.Request | Reads.Grantee, authorisation is null);
        var stated = _actions.Bind(elements, instance.Kind);
        var actions = authorisation is null ? default
            : elements[ElementKind.Action] is { } element ? Narrow(authorisation, stated, element.Place)
            : authorisation.ActionPatterns;
        foreach (var action in actions)
        {
            ActionBinder.Declare(action.Parameters, frame);
        }

        var (subject, target) = (BindSubject(instance, elements), BindScope(elements, ElementKind.Target));
        var grantee = BindScope(elements, ElementKind.Grantee) ?? PlaceholderExpr.Scope;
        var hops = elements[ElementKind.Hops] is { } limit ? terms.BindCount(limit.Expression, "hops", limit.Place) : 1;
        frame.Reads |= Reads.GrantAge;
        var validity = BindCondition(elements, ElementKind.Valid);
        frame.Reads &= ~Reads.GrantAge;
        if (isPositive)
        {
            // Its 'when' is tested as a grant is made, before there is any request.
            (frame.Reads, frame.Names, frame.IsOpen) = (frame.Reads & ~Reads.Target, null, false);
        }

        var condition = BindCondition(elements, ElementKind.When);
        return authorisation is null ? null : new DelegationPolicy(authorisation)
        {
            Path = instance.Path,
            Span = instance.Span,
            Parent = parent,
            TypeName = instance.TypeName,
            IsPositive = isPositive,
            SubjectScope = subject ?? authorisation.SubjectScope,
            TargetScope = target ?? authorisation.TargetScope,
            GranteeScope = grantee,
            ActionPatterns = actions,
            Condition = condition,
            Validity = validity,
            Hops = hops,
            FrameSize = authorisation.FrameSize,
        };
    }

    private Instance? FindAuthorisation(Instance delegation)
    {
        var (name, table) = (delegation.Syntax.IsType ? null : delegation.Syntax.Authorisation, delegation.Table);
        if (name is null && Array.Find(delegation.Layers!, layer => layer.Syntax.Authorisation is not null) is { } layer)
        {
            (name, table) = (layer.Syntax.Authorisation, layer.Table);
        }

        if (name is null)
        {
            if (!delegation.Syntax.IsType)
            {
                reporter.Report(table, Problems.NoAuthorisation, delegation.Span, delegation.Name, delegation.Kind.Keyword());
            }

            return null;
        }

        var symbol = definitions.FindPolicy(name, table);
        switch (terms.Follow(symbol, NameSpace.Policy))
        {
            case Instance { Kind: DefinitionKind.PositiveAuthorisation } authorisation:
                return authorisation;
            case { IsBroken: true } or ValueSymbol { Source: null }:
                break;
            case var _ when symbol is ValueSymbol parameter:
                terms.ReportWrongArgument(parameter, "the name of an auth+", Place.Of(table));
                break;
            case { } other:
                reporter.Report(table, Problems.NotAnAuthorisation, name.Span, name.Text, Wording.Describe(other));
                break;
            default:
                var candidates = DefinitionTree.Visible(NameSpace.Policy, table).Concat(definitions.FullNames<Instance>());
                reporter.ReportUnknown(Place.Of(table), Problems.UnknownAuthorisation, name.Span, name.Text, candidates);
                break;
        }

        return null;
    }

    /// <summary>The authorisation's own patterns for the stated actions, so that its parameters and filters go with them.</summary>
    private Items<ActionPattern> Narrow(AuthorizationPolicy authorisation, Items<ActionPattern> stated, Place place)
    {
        List<ActionPattern> patterns = [];
        foreach (var action in stated)
        {
            var count = patterns.Count;
            budget.Spend(authorisation.ActionPatterns.Count / 8, action.Span, place.Table);
            foreach (var offered in authorisation.ActionPatterns)
            {
                if (action.IsWildcard || offered.IsWildcard || offered.Key == action.Key)
                {
                    var pattern = offered.IsWildcard && !action.IsWildcard ? offered with { Name = action.Name, Key = action.Key } : offered;
                    var paths = action.Parameters.Where(parameter => parameter.Policy is not null && !offered.Parameters.Any(other => other.Key == parameter.Key));
                    patterns.Add(paths.Any() ? pattern with { Parameters = [.. pattern.Parameters, .. paths] } : pattern);
                }
            }

            // In a probe, the authorisation may still be waiting for the actions that its type is given.
            if (patterns.Count == count && authorisation.ActionPatterns.Count > 0 && !(place.Table.Owner is { IsInProbe: true } && TakesActions(place.Table)))
            {
                reporter.ReportUnknown(place, Problems.ActionNotOffered, action.Span, action.Name, authorisation.Actions, authorisation.Span.Text);
            }
        }

        // An action that is stated twice must not run its filters twice.
        return [.. patterns.Distinct()];

        static bool TakesActions(NameTable table) => (table.NearestParameter(ParameterKind.Action) ?? table.NearestParameter(ParameterKind.Untyped)) is not null;
    }
}
