using Ponder.Model;
using Ponder.Syntax;
using UnaryOperator = Ponder.Model.UnaryOperator;

namespace Ponder.Binding;

// The operations that follow '->'.
internal sealed partial class TermBinder
{
    private const string KindTest = "oclIsKindOf";

    private static readonly string[] CollectionOperations =
    [
        "size", "isEmpty", "notEmpty", "includes", "excludes", "includesAll", "excludesAll", "exists", "forAll", "select", "reject", "collect",
        "union", "intersection", "sum",
    ];

    private Bound BindArrow(ArrowExpressionSyntax syntax, Place place)
    {
        var name = syntax.Name.Text;
        if (name == KindTest && syntax.Variables.Count == 0)
        {
            return BindKindTest(Bind(syntax.Receiver, place), syntax.Name, syntax.Arguments, syntax.Span, place);
        }

        if (Array.IndexOf(CollectionOperations, name) < 0)
        {
            Bind(syntax.Receiver, place);
            return TextOperations.Contains(name)
                ? Fail(place, Problems.WrongSeparator, syntax.Name.Span, name, ".", "text")
                : FailUnknown(place, Problems.UnknownOperation, syntax.Name, CollectionOperations, "a collection has " + Wording.List(CollectionOperations, "and"));
        }

        var source = BindCollection(syntax.Receiver, name, place);
        Iterator? iterator = name switch
        {
            "exists" => Iterator.Exists,
            "forAll" => Iterator.ForAll,
            "select" => Iterator.Select,
            "reject" => Iterator.Reject,
            "collect" => Iterator.Collect,
            _ => null,
        };
        if (iterator is null ? syntax.Variables.Count > 0 : syntax.Variables.Count is 0 or > 2)
        {
            return Fail(place, Problems.IteratorVariables, syntax.Name.Span, name, iterator is null ? "no variable" : "one or two variables");
        }

        return iterator is { } kind ? BindIterator(syntax, kind, source, place) : BindOperation(syntax, source, place);
    }

    private Bound BindCollection(ExpressionSyntax syntax, string user, Place place)
    {
        if (syntax is NameExpressionSyntax name)
        {
            var local = place.FindLocal(name.Name);
            if (local?.Parameter is { } parameter)
            {
                return AsValue(ScopeOf(parameter, name.Span, place), name.Span, place);
            }

            if (local is null && IsAmbiguous(name.Name, name.Span, place))
            {
                return Bound.Error;
            }
        }

        var source = Bind(syntax, place);
        return user == "size" && source.Type.Kind == TypeKind.Text ? source : Require(source, StaticType.Scope, user, place);
    }

    private Bound BindOperation(ArrowExpressionSyntax syntax, Bound source, Place place)
    {
        var name = syntax.Name.Text;
        var function = Enum.Parse<Builtin>(name, ignoreCase: true);
        var takesNone = function is Builtin.Size or Builtin.IsEmpty or Builtin.NotEmpty or Builtin.Sum;
        if (!HasArguments(syntax.Name, takesNone ? 0 : 1, syntax.Arguments, place))
        {
            return Bound.Error;
        }

        if (takesNone)
        {
            return function == Builtin.Sum && source.Type.Element?.MayBe(TypeKind.Number) == false
                ? Fail(place, Problems.WrongKind, source.Span, name, "numbers", source.Span, $"a collection that holds {source.Type.Element}")
                : Call(function, function is Builtin.Size or Builtin.Sum ? StaticType.Number : StaticType.Boolean, syntax.Span, place, source);
        }

        if (function is Builtin.Includes or Builtin.Excludes)
        {
            return Includes(source, Bind(syntax.Arguments[0], place), function, syntax.Span, place);
        }

        // A scope holds described objects too, which the list of its stored ones lacks, so each item is tested against the scope itself.
        if (function is Builtin.IncludesAll or Builtin.ExcludesAll && source.Expr is ScopeExpr && !place.Frame.Reads.HasFlag(Reads.Self))
        {
            var items = BindCollection(syntax.Arguments[0], name, place);
            var item = new Bound(new ElementExpr(place.Frame.Level) { Span = items.Span }, items.Type.Element ?? StaticType.Any);
            var test = Includes(source, item, function == Builtin.IncludesAll ? Builtin.Includes : Builtin.Excludes, syntax.Span, place);
            return new Bound(new IterateExpr(Iterator.ForAll, items.Expr, place.Frame.Level, 1, test.Expr, false) { Span = syntax.Span }, StaticType.Boolean);
        }

        var other = BindCollection(syntax.Arguments[0], name, place);
        var (mine, theirs) = (source.Type.Element ?? StaticType.Any, other.Type.Element ?? StaticType.Any);
        if (function != Builtin.Union && !MayEqual(mine, theirs))
        {
            return Fail(place, Problems.OperandMismatch, syntax.Name.Span, name, mine, theirs);
        }

        var type = function == Builtin.Union ? StaticType.CollectionOf(StaticType.Common(mine, theirs))
            : function == Builtin.Intersection ? StaticType.CollectionOf(mine)
            : StaticType.Boolean;
        return source.Expr is ScopeExpr left && other.Expr is ScopeExpr right && function is Builtin.Union or Builtin.Intersection
            ? AsValue(Combine(function == Builtin.Union ? ScopeOperator.Union : ScopeOperator.Intersection, left.Scope, right.Scope, syntax.Span, place), syntax.Span, place)
            : Call(function, type, syntax.Span, place, source, other);
    }

    private Bound Includes(Bound source, Bound item, Builtin function, SourceSpan span, Place place)
    {
        if (source.IsError || item.IsError)
        {
            return Bound.Error;
        }

        if (source.Type.Element is { } element && !MayEqual(element, item.Type))
        {
            return Fail(place, Problems.NeverAnElement, item.Span, item.Span, item.Type, source.Span, element);
        }

        CheckChoices(item.Type, source, place);
        CheckChoices(source.Type.Element ?? StaticType.Any, item, place);
        if (source.Expr is not ScopeExpr scope)
        {
            return Call(function, StaticType.Boolean, span, place, source, item);
        }

        CheckNarrowed(scope.Scope, place);
        var test = new InScopeExpr(item.Expr, scope.Scope) { Span = span };
        return new Bound(function == Builtin.Includes ? test : new UnaryExpr(UnaryOperator.Not, test) { Span = span }, StaticType.Boolean);
    }

    private Bound BindIterator(ArrowExpressionSyntax syntax, Iterator iterator, Bound source, Place place)
    {
        var (frame, variables) = (place.Frame, syntax.Variables);
        var selects = iterator is Iterator.Select or Iterator.Reject;
        if (selects && variables.Count == 1 && source.Expr is ScopeExpr scope && !frame.DropsUnknown)
        {
            var selection = Select(scope.Scope, variables[0], syntax.Arguments[0], syntax.Span, place);
            var negation = new UnaryExpr(UnaryOperator.Not, selection.Condition) { Span = selection.Condition.Span };
            return AsValue(iterator == Iterator.Select ? selection : selection with { Condition = negation }, syntax.Span, place);
        }

        if (variables is [var first, var second] && first.Text == second.Text)
        {
            reporter.ReportClash(place.Table, Problems.DuplicateName, second.Span, second.Text, first.Span);
        }

        var (level, inner) = (frame.Level, place);
        var element = source.IsError ? StaticType.Error : source.Type.Element ?? StaticType.Any;
        foreach (var variable in variables)
        {
            inner = inner.With(variable.Text, new Bound(new ElementExpr(frame.Level++), element));
        }

        var body = iterator == Iterator.Collect ? Bind(syntax.Arguments[0], inner) : new Bound(BindCondition(syntax.Arguments[0], syntax.Name.Text, inner), StaticType.Boolean);
        (frame.Level, frame.DependsOnPlace) = (level, true);
        var type = iterator == Iterator.Collect ? StaticType.CollectionOf(Innermost(body.Type))
            : !selects ? StaticType.Boolean
            : StaticType.CollectionOf(variables.Count == 1 ? element : StaticType.CollectionOf(element));
        var node = new IterateExpr(iterator, source.Expr, level, variables.Count, body.Expr, selects && frame.DropsUnknown) { Span = syntax.Span };
        return source.IsError ? Bound.Error : new Bound(node, type);

        static StaticType Innermost(StaticType type) => type.Element is { Kind: TypeKind.Collection } ? StaticType.Any : type.Element ?? type;
    }

    private Bound BindKindTest(Bound operand, NameSyntax name, IReadOnlyList<ExpressionSyntax> arguments, SourceSpan span, Place place)
    {
        if (!HasArguments(name, 1, arguments, place))
        {
            return Bound.Error;
        }

        if (arguments[0] is not NameExpressionSyntax type)
        {
            return Fail(place, Problems.WrongKind, arguments[0].Span, KindTest, "the bare name of a type", arguments[0].Span, "something else");
        }

        var isMetaScope = operand.Type.Element?.MayBe(TypeKind.Object) == true && place.Frame.Reads.HasFlag(Reads.Self);
        place.Frame.DependsOnPlace |= isMetaScope;
        operand = isMetaScope ? operand : Require(operand, StaticType.Object, KindTest, place);
        return operand.IsError ? operand : new Bound(new KindOfExpr(operand.Expr, type.Name) { Span = span }, StaticType.Boolean);
    }
}
