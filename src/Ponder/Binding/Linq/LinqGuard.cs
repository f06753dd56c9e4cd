using System.Linq.Expressions;
using System.Reflection;

namespace Ponder.Binding;

/// <summary>
/// Refuses every node of a parsed tree that is not on the allow-list. It also rewrites what would depend on the culture or the
/// machine's zone, and makes integer overflow throw rather than wrap round.
/// </summary>
internal sealed class LinqGuard(ParameterExpression[] names) : ExpressionVisitor
{
    // The parser repeats the operand of np(...), so a short text can stand for a huge tree.
    private const int MostNodes = 5000;
    private const int MostLoops = 4;

    private int _nodes;
    private int _lambdas;
    private int _flattenings;

    public static DateTimeOffset AsInstant(DateTime time) => new((time.Kind == DateTimeKind.Local ? time.ToUniversalTime() : time).Ticks, TimeSpan.Zero);

    public Expression Check(Expression body) => body is LambdaExpression ? throw LinqException.NotAllowed("a lambda as its value") : Visit(body)!;

    public override Expression? Visit(Expression? node)
    {
        if (node is null)
        {
            return null;
        }

        if (++_nodes > MostNodes)
        {
            throw LinqException.TooLarge(MostNodes, "part");
        }

        // The list of an 'in' becomes an array, which is no longer than the text.
        var visited = node is ConstantExpression or ParameterExpression or MemberExpression or MethodCallExpression or LambdaExpression
            or UnaryExpression or BinaryExpression or ConditionalExpression or { NodeType: ExpressionType.NewArrayInit }
            ? base.Visit(node)
            : throw LinqException.NotAllowed(node is NewExpression or NewArrayExpression ? "making objects" : $"the operation {node.NodeType}");
        return node is LambdaExpression or ConstantExpression { Value: null } || LinqTypes.IsAllowed(node.Type)
            ? visited
            : throw LinqException.NotAllowed($"a value of the type {HostType.NameOf(node.Type)}");
    }

    protected override Expression VisitConstant(ConstantExpression node) => node.Value switch
    {
        StringComparison and not (StringComparison.Ordinal or StringComparison.OrdinalIgnoreCase) => throw LinqException.NotAllowed("comparing text by a culture"),
        DateTime { Kind: not DateTimeKind.Utc } => throw LinqException.NotAllowed("a time in the machine's zone; compare with ==, not in"),
        { } value when !LinqTypes.IsPlain(value.GetType()) => throw LinqException.NotAllowed($"a value of the type {HostType.NameOf(node.Type)}"),
        _ => node,
    };

    protected override Expression VisitMember(MemberExpression node) => node.Expression is null || !LinqTypes.IsAllowed(node.Member)
        ? throw LinqException.NotAllowed($"the {(node.Expression is null ? "static " : "")}member {LinqTypes.NameOf(node.Member)}")
        : base.VisitMember(node);

    protected override Expression VisitLambda<T>(Expression<T> node)
    {
        // Inside it a bare name may be a member of the element, and which one is meant must not be a guess.
        if (Array.Find(names, name => node.Parameters.Any(item => item.Type.GetMember(name.Name!, MemberTypes.Property | MemberTypes.Field, BindingFlags.Public | BindingFlags.Instance).Length > 0)) is { } both)
        {
            throw LinqException.NotAllowed($"'{both.Name}', which is both a name of the policy and a member of the elements");
        }

        Loop(ref _lambdas);
        var visited = base.VisitLambda(node);
        _lambdas--;
        return visited;
    }

    protected override Expression VisitUnary(UnaryExpression node)
    {
        RequirePlain(node.Method);
        var operand = Visit(node.Operand)!;
        return node.NodeType switch
        {
            ExpressionType.Convert when HostType.Plain(node.Type) == typeof(DateTimeOffset) && HostType.Plain(operand.Type) == typeof(DateTime) =>
                Expression.Convert(operand, node.Type, typeof(LinqGuard).GetMethod(nameof(AsInstant))),
            ExpressionType.Convert or ExpressionType.ConvertChecked => Expression.ConvertChecked(operand, node.Type, node.Method),
            ExpressionType.Negate => Expression.NegateChecked(operand, node.Method),
            ExpressionType.Not or ExpressionType.UnaryPlus or ExpressionType.ArrayLength => node.Update(operand),
            _ => throw LinqException.NotAllowed($"the operation {node.NodeType}"),
        };
    }

    protected override Expression VisitBinary(BinaryExpression node)
    {
        // A record's own == is not needed to test it for null.
        if (node is { NodeType: ExpressionType.Equal or ExpressionType.NotEqual, Left.Type.IsValueType: false, Right: ConstantExpression { Value: null } })
        {
            return node.NodeType == ExpressionType.Equal ? Expression.ReferenceEqual(Visit(node.Left)!, node.Right) : Expression.ReferenceNotEqual(Visit(node.Left)!, node.Right);
        }

        RequirePlain(node.Method);
        RequireNoGrowth(node.Method);
        var operation = node.NodeType switch
        {
            ExpressionType.Add when node.Method is null => ExpressionType.AddChecked,
            ExpressionType.Subtract when node.Method is null => ExpressionType.SubtractChecked,
            ExpressionType.Multiply when node.Method is null => ExpressionType.MultiplyChecked,
            ExpressionType.Add or ExpressionType.Subtract or ExpressionType.Multiply or ExpressionType.Divide or ExpressionType.Modulo
                or ExpressionType.AndAlso or ExpressionType.OrElse or ExpressionType.And or ExpressionType.Or or ExpressionType.Coalesce or ExpressionType.ArrayIndex
                or ExpressionType.Equal or ExpressionType.NotEqual or ExpressionType.LessThan or ExpressionType.LessThanOrEqual
                or ExpressionType.GreaterThan or ExpressionType.GreaterThanOrEqual => node.NodeType,
            _ => throw LinqException.NotAllowed($"the operation {node.NodeType}"),
        };
        return Expression.MakeBinary(operation, Visit(node.Left)!, Visit(node.Right)!, node.IsLiftedToNull, node.Method);
    }

    protected override Expression VisitMethodCall(MethodCallExpression node)
    {
        var method = node.Method;
        var isText = method.DeclaringType == typeof(string);
        var isOperator = isText && method.Name is nameof(string.Compare) or nameof(string.Concat) && node.Arguments is [var first, var second] && first.Type == typeof(string) && second.Type == first.Type;
        if (!isOperator && !LinqTypes.IsAllowed(method))
        {
            throw LinqException.NotAllowed($"the method {LinqTypes.NameOf(method)}");
        }

        RequireNoGrowth(method);
        RequirePlainOrder(node);
        if (method.Name == nameof(Enumerable.SelectMany))
        {
            Loop(ref _flattenings);
        }

        var call = (MethodCallExpression)base.VisitMethodCall(node);
        return !isText ? call : (method.Name, call.Arguments) switch
        {
            (nameof(string.Compare), _) => Expression.Call(typeof(string), nameof(string.CompareOrdinal), null, [.. call.Arguments]),
            (nameof(string.ToLower) or nameof(string.ToUpper), []) => Expression.Call(call.Object!, method.Name + "Invariant", null),
            (nameof(string.StartsWith) or nameof(string.EndsWith) or nameof(string.IndexOf), [var part, ..]) when part.Type == typeof(string) && call.Arguments[^1].Type != typeof(StringComparison) =>
                Expression.Call(call.Object!, method.Name, null, [.. call.Arguments, Expression.Constant(StringComparison.Ordinal)]),
            _ when call.Arguments.Any(argument => argument.Type == typeof(StringComparison) && argument is not ConstantExpression) || call.Arguments.Any(argument => argument.Type.IsClass && argument.Type != typeof(string)) =>
                throw LinqException.NotAllowed("comparing text by a culture"),
            _ => call,
        };
    }

    private static void RequirePlain(MethodInfo? method)
    {
        if (method is not null && !(LinqTypes.IsPlain(method.DeclaringType!) && Array.TrueForAll(method.GetParameters(), parameter => LinqTypes.IsPlain(parameter.ParameterType))))
        {
            throw LinqException.NotAllowed($"the operator {LinqTypes.NameOf(method)}");
        }
    }

    // The default order of text is the culture's, and that of a class is its own code.
    private static void RequirePlainOrder(MethodCallExpression call)
    {
        var key = call.Method.Name is nameof(Enumerable.Min) or nameof(Enumerable.Max) ? call.Type
            : call.Method.Name.Contains("By", StringComparison.Ordinal) ? call.Method.GetGenericArguments()[^1]
            : typeof(int);
        if (key == typeof(string) || !LinqTypes.IsPlain(key))
        {
            throw LinqException.NotAllowed($"ordering by a {HostType.NameOf(key)}");
        }
    }

    // A chain of selections that each join text to itself would double it every time.
    private void RequireNoGrowth(MethodInfo? method)
    {
        if (_lambdas > 0 && method?.Name == nameof(string.Concat))
        {
            throw LinqException.NotAllowed("joining text inside a lambda");
        }
    }

    private void Loop(ref int count)
    {
        count++;
        if (_lambdas + _flattenings > MostLoops)
        {
            throw LinqException.TooLarge(MostLoops, "nested loop");
        }
    }
}
