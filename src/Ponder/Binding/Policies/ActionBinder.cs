using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>Binds a policy's <c>action</c> list and its filters.</summary>
internal sealed class ActionBinder(DefinitionTree definitions, TermBinder terms, Reporter reporter, Budget budget)
{
    private readonly Dictionary<string, string> _keys = [];

    // The instances of a type share the patterns that have no filters.
    private readonly Dictionary<ActionSyntax, ActionPattern> _shared = new(ReferenceEqualityComparer.Instance);

    /// <summary>Binds the actions, and declares their parameters for the rest of the policy.</summary>
    public Items<ActionPattern> Bind(Elements elements, DefinitionKind kind)
    {
        if (elements[ElementKind.Action] is not { Syntax: ActionElementSyntax element, Place: var place })
        {
            return default;
        }

        List<ActionPattern> patterns = new(element.Actions.Count);
        foreach (var action in element.Actions)
        {
            Add(action, place, kind, patterns);
        }

        foreach (var pattern in patterns)
        {
            foreach (var parameter in pattern.Parameters)
            {
                for (var i = 0; i < elements.Places.Length && parameter.Policy is null; i++)
                {
                    terms.RefuseHiding(parameter.Name, parameter.Span, elements.Places[i]);
                }
            }

            Declare(pattern.Parameters, place.Frame);
        }

        return new([.. patterns]);
    }

    public static void Declare(Items<ActionParameter> parameters, Frame frame)
    {
        foreach (var parameter in parameters)
        {
            if (parameter.Policy is null)
            {
                frame.Declare(parameter.Name, new ArgumentExpr(parameter.Key));
            }
        }
    }

    public string KeyOf(string action) => _keys.TryGetValue(action, out var key) ? key : _keys[action] = Names.ActionKey(action);

    private void Add(ActionSyntax action, Place place, DefinitionKind kind, List<ActionPattern> patterns)
    {
        budget.Enter(action.Span, place);
        var symbol = action.Name is { } name && place.Table.Owner is not null ? definitions.Find(NameSpace.Value, name.Text, name.Span, place.Table) : null;
        if (symbol is ValueSymbol { Kind: ParameterKind.Action or ParameterKind.Untyped } parameter)
        {
            AddPassed(parameter, action, place, kind, patterns);
        }
        else if (symbol is ValueSymbol { Kind: ParameterKind.String, Source: null or ArgumentSyntax })
        {
            reporter.Report(place, Problems.TextAsAction, action.Name!.Span, action.Name.Text);
        }
        else if (place.Table.Instantiation is null || action.Filters.Count > 0)
        {
            patterns.Add(Bind(action, place, kind));
        }
        else
        {
            patterns.Add(_shared.TryGetValue(action, out var shared) ? shared : _shared[action] = Bind(action, place, kind));
        }

        budget.Leave();
    }

    // 'action a(amount) { ... }' for a parameter a gives those names and filters to each action that was passed.
    private void AddPassed(ValueSymbol parameter, ActionSyntax use, Place place, DefinitionKind kind, List<ActionPattern> patterns)
    {
        var added = Bind(use, place, kind);
        Declare(added.Parameters, place.Frame);
        if (parameter.Source is not ArgumentSyntax argument || terms.Enter(parameter, parameter.Table, use.Span, place, seesPolicy: true) is not { } caller)
        {
            place.Frame.IsOpen = true;
            return;
        }

        if (argument.AsActions() is not { } actions)
        {
            terms.ReportWrongArgument(parameter, Wording.Describe(ParameterKind.Action), place);
            place.Frame.IsOpen = true;
            return;
        }

        var first = patterns.Count;
        foreach (var action in actions)
        {
            Add(action, caller, kind, patterns);
        }

        for (var i = first; i < patterns.Count; i++)
        {
            var passed = patterns[i];
            patterns[i] = passed with
            {
                Parameters = [.. passed.Parameters, .. added.Parameters.Where(own => !passed.Parameters.Any(other => other.Key == own.Key))],
                Filters = [.. passed.Filters, .. added.Filters],
            };
        }
    }

    private ActionPattern Bind(ActionSyntax action, Place place, DefinitionKind kind)
    {
        var name = action.Name?.Text ?? ActionPattern.Wildcard;
        var parameters = action.Parameters.Count == 0 ? default : BindParameters(action.Parameters, place);
        var filters = action.Filters.Count == 0 ? default : BindFilters(action, parameters, place, kind);
        return new ActionPattern(name, action.Name is null ? name : KeyOf(name), parameters, filters, action.Span);
    }

    private Items<ActionParameter> BindParameters(IReadOnlyList<ReferenceSyntax> syntax, Place place)
    {
        if (syntax.Count > BindingLimits.MaxParameters)
        {
            throw reporter.Stop(place, Problems.TooManyParameters.At(syntax[BindingLimits.MaxParameters].Span, BindingLimits.MaxParameters));
        }

        var parameters = new ActionParameter[syntax.Count];
        for (var i = 0; i < parameters.Length; i++)
        {
            var name = syntax[i];
            if (name.IsPath)
            {
                var path = DomainPath.Of(name.Segments);
                parameters[i] = new ActionParameter(path.Text, path.Text, path, name.Span);
                if (definitions.FindByFullName(path, place.Table) is null)
                {
                    reporter.ReportUnknown(place, Problems.UnknownPolicyPath, name.Span, path.Text, definitions.FullNames<Instance>());
                }

                continue;
            }

            var key = Names.Key(name.Text);
            if (key.Length > 0 && Array.Find(parameters, other => other?.Key == key) is { } first)
            {
                reporter.ReportClash(place.Table, Problems.DuplicateName, name.Span, name.Text, first.Span);
            }

            parameters[i] = new ActionParameter(name.Text, key, null, name.Span);
        }

        return new(parameters);
    }

    private Items<FilterBlock> BindFilters(ActionSyntax action, Items<ActionParameter> parameters, Place place, DefinitionKind kind)
    {
        if (kind != DefinitionKind.PositiveAuthorisation)
        {
            reporter.Report(place, Problems.FilterNotAllowed, action.Filters[0].Span, kind.Keyword());
            return default;
        }

        // A filter sees the parameters of its own action only.
        var frame = place.Frame;
        var names = frame.Names;
        frame.Names = null;
        Declare(parameters, frame);
        Items<FilterBlock> blocks = [.. action.Filters.Select(filter => BindFilter(filter, place))];
        (frame.Names, frame.Reads) = (names, Reads.Request);
        return blocks;
    }

    private FilterBlock BindFilter(FilterSyntax filter, Place place)
    {
        place.Frame.Reads = Reads.Request | Reads.Result;
        var condition = filter.Condition is null ? null : terms.BindCondition(filter.Condition, "if", place);
        var testsAfterCall = condition is not null && Trees.Nodes(condition).Exists(node => node is ResultExpr);
        if (testsAfterCall && filter.Assignments.FirstOrDefault(assignment => assignment.Kind == AssignmentKind.In) is { } input)
        {
            reporter.Report(place, Problems.InputAfterCall, input.Span, input.Name!.Text);
        }

        return new FilterBlock(condition, testsAfterCall, [.. filter.Assignments.Select(assignment => BindAssignment(assignment, place))]);
    }

    private FilterStep BindAssignment(AssignmentSyntax assignment, Place place)
    {
        var (frame, name, span) = (place.Frame, assignment.Name, assignment.Span);
        var slot = assignment.Variable is null ? -1 : frame.Slots++;
        frame.Reads = assignment.Kind == AssignmentKind.In ? Reads.Request : Reads.Request | Reads.Result;
        frame.DropsUnknown = true;
        var inner = assignment.Variable is { } variable ? place.With(variable.Text, new Bound(new VariableExpr(slot), StaticType.Any)) : place;
        var edit = new ReplaceEdit(terms.Bind(assignment.Value, inner).Expr);
        frame.DropsUnknown = false;
        var key = name is null ? "" : Names.Key(name.Text);
        if (assignment.Kind is AssignmentKind.In or AssignmentKind.Out && frame.Find(key) is null)
        {
            reporter.ReportUnknown(place, Problems.UnlistedParameter, name!.Span, name.Text, frame.Names?.Values.Select(local => local.Name) ?? []);
        }

        return assignment.Kind switch
        {
            AssignmentKind.In => new FilterStep(FilterSlot.In, key, edit, span),
            AssignmentKind.Out => new FilterStep(FilterSlot.Out, key, edit, span),
            AssignmentKind.Result => new FilterStep(FilterSlot.Result, "", edit, span),
            AssignmentKind.ResultField => new FilterStep(FilterSlot.Result, "", Inside([.. assignment.FromResult, name!], edit), span),
            _ => new FilterStep(FilterSlot.Result, "", Inside(assignment.FromResult, new EachEdit(slot, [Inside([.. assignment.FromElement, name!], edit)])), span),
        };
    }

    private static Edit Inside(IReadOnlyList<NameSyntax> fields, Edit edit) =>
        fields.Reverse().Aggregate(edit, (inner, field) => new FieldEdit(Names.Key(field.Text), inner, field.Span));
}
