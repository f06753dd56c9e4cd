using Ponder.Model;
using Ponder.Syntax;

namespace Ponder.Binding;

// Authorisations, refrains and obligations, and what all policies with elements share.
internal sealed partial class PolicyBinder
{
    private Policy? BindLeaf(Instance instance, CompositePolicy? parent)
    {
        var elements = new Elements(instance, reporter);
        RequireElements(instance, elements);
        return instance.Kind switch
        {
            DefinitionKind.Meta => BindMeta(instance, elements, parent),
            DefinitionKind.Obligation => BindObligation(instance, elements, parent),
            DefinitionKind.PositiveDelegation or DefinitionKind.NegativeDelegation => BindDelegation(instance, elements, parent),
            _ => BindAccessPolicy(instance, elements, parent),
        };
    }

    // A type may leave elements to the types that extend it, and a group type may leave the subject to a role around its instances.
    private void RequireElements(Instance instance, Elements elements)
    {
        List<string>? missing = null;
        for (var kind = ElementKind.Subject; kind <= ElementKind.MetaBody && !instance.Syntax.IsType; kind++)
        {
            if (elements[kind] is null && instance.Kind.Needs(kind) && !(kind == ElementKind.Subject && MayHaveRole(instance)))
            {
                (missing ??= []).Add($"'{kind.Keyword()}'");
            }
        }

        if (missing is not null)
        {
            reporter.Report(instance.Table, Problems.MissingElement, instance.Span, instance.Name, Wording.List(missing, "and no"));
        }

        static bool MayHaveRole(Instance instance) =>
            instance.EnclosingRole is not null || (instance.IsInProbe && instance.Outermost.Kind == DefinitionKind.Group);
    }

    private BasicPolicy BindAccessPolicy(Instance instance, Elements elements, CompositePolicy? parent)
    {
        var frame = elements.Frame;
        (frame.Reads, frame.IsOpen) = (Reads.Request, elements[ElementKind.Action] is null);
        var actions = _actions.Bind(elements, instance.Kind);
        var subject = BindSubject(instance, elements) ?? PlaceholderExpr.Scope;
        var target = BindScope(elements, ElementKind.Target) ?? PlaceholderExpr.Scope;
        var condition = BindCondition(elements, ElementKind.When);
        return instance.Kind == DefinitionKind.Refrain
            ? new RefrainPolicy
            {
                Path = instance.Path,
                Span = instance.Span,
                Parent = parent,
                TypeName = instance.TypeName,
                SubjectScope = subject,
                TargetScope = target,
                ActionPatterns = actions,
                Condition = condition,
            }
            : new AuthorizationPolicy
            {
                Path = instance.Path,
                Span = instance.Span,
                Parent = parent,
                TypeName = instance.TypeName,
                IsPositive = instance.Kind == DefinitionKind.PositiveAuthorisation,
                SubjectScope = subject,
                TargetScope = target,
                ActionPatterns = actions,
                Condition = condition,
                FrameSize = frame.Slots,
            };
    }

    private ObligationPolicy BindObligation(Instance instance, Elements elements, CompositePolicy? parent)
    {
        var frame = elements.Frame;
        var on = elements[ElementKind.On];
        var written = (on?.Syntax as EventElementSyntax)?.Event;
        (frame.Reads, frame.IsOpen) = (Reads.Clock, written is null);
        var trigger = written is null ? EventBinder.Placeholder : _events.Bind(written, on!.Place, elements.Places);
        var subject = BindSubject(instance, elements) ?? PlaceholderExpr.Scope;
        frame.Reads |= Reads.Subject;
        var target = BindScope(elements, ElementKind.Target);
        frame.Reads |= target is not null || instance.Syntax.IsType ? Reads.Target : Reads.Nothing;
        var condition = BindCondition(elements, ElementKind.When);

        var activities = NewActivityBinder();
        var (body, recovery) = (BindActivity(ElementKind.Do), BindActivity(ElementKind.Catch));
        activities.Finish();
        return new ObligationPolicy(trigger, body ?? new SequenceStep([]))
        {
            Path = instance.Path,
            Span = instance.Span,
            Parent = parent,
            TypeName = instance.TypeName,
            On = written?.Span.Text ?? "",
            SubjectScope = subject,
            TargetScope = target,
            ActionPatterns = [.. activities.Calls],
            Condition = condition,
            Catch = recovery,
            FrameSize = frame.Slots,
        };

        Step? BindActivity(ElementKind kind) =>
            elements[kind] is { Syntax: ActivityElementSyntax element, Place: var place } ? activities.Bind(element.Activity, place) : null;
    }

    private MetaPolicy? BindMeta(Instance instance, Elements elements, CompositePolicy? parent)
    {
        if (elements[ElementKind.MetaBody] is not { Syntax: MetaBodyElementSyntax body, Place: var place })
        {
            return null;
        }

        elements.Frame.Reads = Reads.Self;
        List<Expr> values = [];
        foreach (var (_, name, syntax) in body.Variables)
        {
            if (place.FindLocal(name.Text) is { } first)
            {
                reporter.ReportClash(place.Table, Problems.DuplicateName, name.Span, name.Text, first.Value.Span);
            }

            var value = terms.Bind(syntax, place);
            place = place.With(name.Text, new Bound(new VariableExpr(values.Count) { Span = name.Span }, value.Type));
            values.Add(value.Expr);
        }

        var violation = terms.BindCondition(body.Condition, "meta", place);
        var raises = elements[ElementKind.Raises]?.Syntax as RaisesElementSyntax;
        var heading = raises is null ? place : elements[ElementKind.Raises]!.Place with { Locals = place.Locals };
        return new MetaPolicy(violation)
        {
            Path = instance.Path,
            Span = instance.Span,
            Parent = parent,
            TypeName = instance.TypeName,
            Raises = raises?.Event.Text ?? "",
            Definitions = [.. values],
            RaisedArguments = [.. (raises?.Arguments ?? []).Select(name => terms.Bind(new NameExpressionSyntax(name.Span, name.Text), heading).Expr)],
        };
    }

    private Scope? BindSubject(Instance instance, Elements elements)
    {
        var stated = BindScope(elements, ElementKind.Subject);
        if (instance.EnclosingRole is not { } role)
        {
            return stated;
        }

        var own = terms.SubjectOf(role, role.Span, elements.Places[0]);
        if (stated is not null && !(stated is DomainScope first && own is DomainScope second && first.Path == second.Path) && !PlaceholderExpr.IsIn(stated) && !PlaceholderExpr.IsIn(own))
        {
            var element = elements[ElementKind.Subject]!;
            reporter.Report(element.Parameter?.Table ?? element.Place.Table, Problems.SubjectInRole, element.Parameter?.Source?.Span ?? element.Span, instance.Name);
        }

        return own;
    }

    private Scope? BindScope(Elements elements, ElementKind kind)
    {
        if (elements[kind] is not { Place: var place } element)
        {
            return null;
        }

        place.Frame.Defining = Elements.PartyOf(kind);
        var scope = BindScope(element);
        if (element.Replaced is { } replaced && BindScope(replaced) != scope && !PlaceholderExpr.IsIn(scope))
        {
            reporter.ReportClash(place.Table, Problems.ScopeReplaced, element.Span, element.Parameter!.Name, replaced.Span);
        }

        place.Frame.Defining = null;
        terms.CheckNarrowed(scope, place);
        return scope;
    }

    private Scope BindScope(Element element) =>
        element.Syntax is ScopeElementSyntax written ? terms.BindScope(written.Scope, element.Place) : terms.ScopeOf(element.Parameter!, element.Span, element.Place);

    private Expr? BindCondition(Elements elements, ElementKind kind) =>
        elements[kind] is { } element ? terms.BindCondition(element.Expression, kind == ElementKind.When ? "when" : "valid", element.Place) : null;
}
