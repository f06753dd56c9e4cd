using Ponder.Model;
using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Binding;

/// <summary>Binds expressions and scopes, which contain each other. This part holds the entry points and the simplest forms.</summary>
internal sealed partial class TermBinder(DefinitionTree definitions, HostSchema host, Reporter reporter, Budget budget)
{
    public Bound Bind(ExpressionSyntax syntax, Place place)
    {
        budget.Enter(syntax.Span, place);
        var bound = syntax switch
        {
            LiteralExpressionSyntax literal => BindLiteral(literal),
            NameExpressionSyntax name => BindName(name, place),
            MemberExpressionSyntax member => BindMember(member, place),
            CallExpressionSyntax { Receiver: null } call => BindFunction(call, call.Name, place.Table, place),
            CallExpressionSyntax call => BindMethod(call, call.Receiver, place),
            ArrowExpressionSyntax arrow => BindArrow(arrow, place),
            UnaryExpressionSyntax unary => BindUnary(unary, place),
            BinaryExpressionSyntax binary => BindBinary(binary, place),
            IfExpressionSyntax choice => BindIf(choice, place),
            SetExpressionSyntax set => BindSet(set.Items, set.Span, place),
            ScopeExpressionSyntax scope => AsValue(BindScope(scope.Scope, place), scope.Span, place),
            _ => throw new ArgumentOutOfRangeException(nameof(syntax)),
        };
        budget.Leave();
        return bound;
    }

    /// <summary>Binds what must be true or false, as the operand of <paramref name="user"/>.</summary>
    public Expr BindCondition(ExpressionSyntax syntax, string user, Place place)
    {
        var dropsUnknown = place.Frame.DropsUnknown;
        place.Frame.DropsUnknown = false;
        var condition = Bind(syntax, place);
        place.Frame.DropsUnknown = dropsUnknown;
        return condition.Type.MayBe(TypeKind.Boolean) ? condition.Expr : Fail(place, Problems.NotACondition, syntax.Span, user, syntax.Span, condition.Type).Expr;
    }

    /// <summary>The value of what must be known at load. Null if it is not, which is reported unless it awaits a type's argument.</summary>
    public Value? BindConstant(ExpressionSyntax syntax, StaticType wanted, string user, Place place)
    {
        var bound = Require(Bind(syntax, place), wanted, user, place);
        if (bound.Expr is ConstantExpr constant)
        {
            return constant.Value;
        }

        if (!PlaceholderExpr.IsIn(bound.Expr))
        {
            Fail(place, Problems.NotConstant, syntax.Span, user, syntax.Span);
        }

        return null;
    }

    /// <summary>A count that is known at load, from 1 up.</summary>
    public int BindCount(ExpressionSyntax syntax, string user, Place place)
    {
        var count = BindConstant(syntax, StaticType.Number, user, place)?.Number ?? 1;
        if (count is >= 1 and <= int.MaxValue && decimal.IsInteger(count))
        {
            return (int)count;
        }

        Fail(place, Problems.BadCount, syntax.Span, user, count);
        return 1;
    }

    private static Bound BindLiteral(LiteralExpressionSyntax literal) => Bound.Of(
        literal.Value switch
        {
            bool truth => Value.Of(truth),
            decimal number => Value.Of(number),
            string text => Value.Of(text),
            _ => Value.Null,
        },
        literal.Span);

    private Bound BindIf(IfExpressionSyntax syntax, Place place)
    {
        var condition = BindCondition(syntax.Condition, "if", place);
        var (then, otherwise) = (Bind(syntax.Then, place), Bind(syntax.Else, place));
        return Make(new ConditionalExpr(condition, then.Expr, otherwise.Expr) { Span = syntax.Span }, StaticType.Common(then.Type, otherwise.Type), place);
    }

    private Bound BindSet(IReadOnlyList<ExpressionSyntax> syntax, SourceSpan span, Place place)
    {
        var items = new Expr[syntax.Count];
        var types = new StaticType[items.Length];
        budget.Spend(items.Length, span, place.Table);
        for (var i = 0; i < items.Length; i++)
        {
            // Literals end up in one constant, so they do not count as parts: a list of them may be of any length.
            (items[i], types[i]) = syntax[i] is LiteralExpressionSyntax literal ? BindLiteral(literal) : Bind(syntax[i], place);
        }

        return Make(new SetExpr(new(items)) { Span = span }, StaticType.CollectionOf(StaticType.Common(types)), place);
    }

    /// <summary>The node, or its value if that is known at load.</summary>
    private Bound Make(Expr node, StaticType type, Place place)
    {
        var value = Folding.Evaluate(node);
        if (!value.IsKnown)
        {
            return new Bound(node, type);
        }

        var length = value.Kind == ValueKind.Text ? value.Text.Length : value.Kind == ValueKind.List ? value.Count : 0;
        if (length > BindingLimits.MaxTextLength && value.Kind == ValueKind.Text)
        {
            throw reporter.Stop(place, Problems.TextTooLong.At(node.Span, BindingLimits.MaxTextLength));
        }

        budget.Spend(length / 8, node.Span, place.Table);
        return Bound.Of(value, node.Span);
    }

    private Bound Require(Bound value, StaticType wanted, string user, Place place) =>
        wanted.IsOpen || value.Type.MayBe(wanted.Kind) ? value : Fail(place, Problems.WrongKind, value.Span, user, wanted, value.Span, value.Type);

    private bool HasArguments(NameSyntax name, int wanted, IReadOnlyList<ExpressionSyntax> arguments, Place place)
    {
        if (arguments.Count != wanted)
        {
            Fail(place, Problems.ArgumentCount, name.Span, name.Text, Wording.Count(wanted, "argument"), arguments.Count);
        }

        return arguments.Count == wanted;
    }

    private Bound Fail(Place place, DiagnosticDescriptor problem, SourceSpan span, params ReadOnlySpan<object?> arguments)
    {
        reporter.Report(place, problem, span, arguments);
        return Bound.Error;
    }

    private Bound FailUnknown(Place place, DiagnosticDescriptor problem, NameSyntax name, IEnumerable<string> candidates, object? detail = null)
    {
        reporter.ReportUnknown(place, problem, name.Span, name.Text, candidates, detail);
        return Bound.Error;
    }
}
