using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

// Constants, constraints and the arguments of types, put in place.
internal sealed partial class TermBinder
{
    /// <summary>The place of a definition's text when it is used at <paramref name="span"/>; null if it is being used already.</summary>
    public Place? Enter(Symbol symbol, NameTable table, SourceSpan span, Place user, bool seesPolicy = false)
    {
        for (var use = user.Uses; use is not null; use = use.Outer)
        {
            if (use.Symbol == symbol)
            {
                ReportCycle(use, span, user);
                return null;
            }
        }

        return symbol.IsBroken ? null : new Place(table, user.Frame, null, new Use(symbol, span, user.Uses), seesPolicy);
    }

    /// <summary>Checks a constant, or an argument against the kind of its parameter, whether or not anything uses it.</summary>
    public void Check(ValueSymbol symbol)
    {
        if (symbol is not { Source: { } source, Memo: null, IsBroken: false })
        {
            return;
        }

        var place = Place.Of(symbol.Table);
        if (symbol.IsConstant || symbol.IsScope)
        {
            Memoize(symbol, symbol.Span, place);
        }
        else if (symbol.Kind == ParameterKind.Constraint && !NamesFunction(symbol))
        {
            place.Frame.IsOpen = true;
            ReadArgument(symbol, symbol.Span, place);
        }
        else if (source is ArgumentSyntax argument
            && ((symbol.Kind == ParameterKind.Event && argument.AsEvent() is null) || (symbol.Kind == ParameterKind.Action && argument.AsActions() is null)))
        {
            ReportWrongArgument(symbol, Wording.Describe(symbol.Kind), place);
        }
    }

    public void Check(ConstraintSymbol constraint)
    {
        definitions.CheckParameters(constraint.Syntax.Parameters, constraint.Table);
        if (Enter(constraint, constraint.Table, constraint.Span, Place.Of(constraint.Table)) is not { } place)
        {
            return;
        }

        foreach (var parameter in constraint.Syntax.Parameters)
        {
            var value = new Bound(PlaceholderExpr.Instance, parameter.Kind == ParameterKind.Untyped ? StaticType.Error : StaticType.Of(parameter.Kind));
            place = place with { Locals = new Local(parameter.Name.Text, value) { Key = Names.Key(parameter.Name.Text), Next = place.Locals } };
        }

        Bind(constraint.Syntax.Body, place);
    }

    public void ReportWrongArgument(ValueSymbol parameter, string wanted, Place place)
    {
        reporter.Report(place with { Table = parameter.Table, Uses = null }, Problems.WrongArgument, parameter.Source!.Span, parameter.Name, wanted, parameter.Source.Span);
        parameter.IsBroken = true;
    }

    private void ReportCycle(Use first, SourceSpan span, Place user)
    {
        var isNew = !first.Symbol.IsBroken;
        List<string> names = [first.Symbol.Name];
        for (var use = user.Uses!; !ReferenceEquals(use, first.Outer); use = use.Outer!)
        {
            use.Symbol.IsBroken = true;
            names.Add(use.Symbol.Name);
        }

        names.Reverse();
        if (isNew)
        {
            Fail(user, Problems.DependsOnItself, span, first.Symbol.Name, Reporter.Chain(names));
        }
    }

    private bool NamesFunction(ValueSymbol parameter) =>
        parameter.AsExpression() is NameExpressionSyntax name && definitions.Find(NameSpace.Value, name.Name, name.Span, parameter.Table) switch
        {
            ConstraintSymbol or ValueSymbol { Kind: ParameterKind.Constraint or ParameterKind.Untyped } => true,
            var other => other is null && host.Functions.ContainsKey(name.Name),
        };

    private Bound Read(Symbol symbol, NameSyntax name, Place place) => symbol switch
    {
        { IsBroken: true } => Bound.Error,
        ValueSymbol { IsConstant: true, Source: null } constant => new Bound(PlaceholderExpr.Instance, StaticType.Of(constant.Kind)).At(name.Span),
        ValueSymbol { IsConstant: true } constant => Memoize(constant, name.Span, place)?.Value.At(name.Span) ?? Bound.Error,
        ValueSymbol { IsScope: true } or Instance => AsValue(ScopeOf(symbol, name.Span, place), name.Span, place),
        ValueSymbol { Kind: ParameterKind.Constraint or ParameterKind.Untyped } parameter => ReadArgument(parameter, name.Span, place),
        ConstraintSymbol constraint => Inline(constraint, name, [], name.Span, place),
        _ => Fail(place, Problems.NotAValue, name.Span, name.Text, Wording.Describe(symbol)),
    };

    /// <summary>Binds a constant or a set on first use, and charges each use with its size and depth.</summary>
    private Memo? Memoize(ValueSymbol symbol, SourceSpan span, Place user)
    {
        if (symbol.Memo is null)
        {
            if (Enter(symbol, symbol.Table, span, user with { Frame = new Frame { Reads = Reads.Anything } }) is not { } place)
            {
                return null;
            }

            var deepest = budget.Deepest;
            budget.Deepest = budget.Depth;
            var value = symbol.IsConstant ? BindValueOf(symbol, place) : Bound.Error;
            var scope = symbol.IsConstant ? null : BindScopeOf(symbol, place);
            symbol.Memo = new Memo(value, scope, symbol.IsConstant ? 0 : place.Frame.Parts, budget.Deepest - budget.Depth, place.Frame.DependsOnPlace);
            budget.Deepest = Math.Max(deepest, budget.Deepest);
        }

        budget.Reach(symbol.Memo.Depth, span, user);
        budget.Grow(symbol.Memo.DependsOnPlace ? 0 : symbol.Memo.Parts, span, user);
        return symbol.IsBroken ? null : symbol.Memo;
    }

    private Bound BindValueOf(ValueSymbol symbol, Place place)
    {
        if (symbol.AsExpression() is not { } syntax)
        {
            ReportWrongArgument(symbol, Wording.Describe(symbol.Kind), place);
            return Bound.Error;
        }

        var type = StaticType.Of(symbol.Kind);
        if (BindConstant(syntax, type, symbol.Name, place) is not { } value)
        {
            return new Bound(PlaceholderExpr.Instance, type);
        }

        return symbol.Kind == ParameterKind.Int && !decimal.IsInteger(value.Number)
            ? Fail(place, Problems.WrongKind, syntax.Span, symbol.Name, Wording.Describe(symbol.Kind), syntax.Span, "a fraction")
            : Bound.Of(value, syntax.Span);
    }

    /// <summary>A constraint or an untyped argument, bound where it is used so that it sees that policy's request.</summary>
    private Bound ReadArgument(ValueSymbol parameter, SourceSpan span, Place user)
    {
        if (parameter.Source is null || Enter(parameter, parameter.Table, span, user, seesPolicy: true) is not { } place)
        {
            return Bound.Error;
        }

        if (parameter.AsExpression() is not { } syntax)
        {
            ReportWrongArgument(parameter, Wording.Describe(parameter.Kind), place);
            return Bound.Error;
        }

        return Require(Bind(syntax, place), StaticType.Of(parameter.Kind), parameter.Name, place);
    }

    private Bound Inline(ConstraintSymbol constraint, NameSyntax name, IReadOnlyList<ExpressionSyntax> arguments, SourceSpan span, Place caller)
    {
        var parameters = constraint.Syntax.Parameters;
        if (!HasArguments(name, parameters.Count, arguments, caller) || Enter(constraint, constraint.Table, name.Span, caller) is not { } place)
        {
            return Bound.Error;
        }

        Local? locals = null;
        budget.Spend(parameters.Count, span, caller.Table);
        for (var i = 0; i < parameters.Count; i++)
        {
            var parameter = parameters[i].Name.Text;
            locals = new Local(parameter, Bound.Error) { Key = Names.Key(parameter), Argument = (parameters[i], arguments[i], caller), Next = locals };
        }

        var body = Bind(constraint.Syntax.Body, place with { Locals = locals });

        // An argument that the body ignores can still hold a mistake.
        for (; locals is not null; locals = locals.Next)
        {
            if (!locals.IsRead)
            {
                Read(locals, span, caller);
            }
        }

        return body.At(span);
    }
}
