using System.Linq.Expressions;
using Ponder.Domains;
using Ponder.Values;

namespace Ponder.Decisions.Queries;

/// <summary>The ids and segments of rows, from the selectors that were given to <c>Describe</c>.</summary>
internal sealed class RowKeys(QueryContext context, RowClasses classes, TextOperations texts)
{
    private readonly Dictionary<(Expression, LambdaExpression), Key> _keys = [];

    public Term Id(Entity entity, Description description)
    {
        var key = KeyOf(entity, description.Id);
        return (Unreadable(key) is { } obstacle ? Term.Of(new Opaque(obstacle)) : Term.Of(key.Column)).Where(entity.IsValid ? Predicate.True : key.IsKnown);
    }

    /// <summary>Whether every id and segment can be read, without which a check denies.</summary>
    public Predicate AreKnown(Entity entity) => entity.IsValid ? Predicate.True : Predicate.All(
        classes.AnyDescription(entity, (_, _) => Predicate.True),
        classes.AnyDescription(entity, (own, description) => Predicate.All(
            description.Segments.Prepend(description.Id).Select(selector => KeyOf(own, selector).IsKnown).Append(IsOrdinary(own, description))).Not).Not);

    /// <summary>Whether a key, which must be known, is spelt as one of the texts.</summary>
    public Predicate IsAmong(Entity entity, LambdaExpression selector, IReadOnlyCollection<string> spellings)
    {
        var key = KeyOf(entity, selector);
        return spellings.Count == 0 ? Predicate.False : Unreadable(key) ?? texts.IsSpeltAs(key.Column, spellings);
    }

    private static bool IsPlain(Type type) => type == typeof(Guid) || type.IsEnum || ClrValues.IsInteger(type);

    /// <summary>What must not be null for the selector to run without throwing.</summary>
    private static Predicate Runs(Expression? node) => node switch
    {
        MemberExpression { Expression: { } owner } member => member.Member.Name == nameof(Nullable<>.HasValue) ? Runs(owner) : IsThere(owner),
        MethodCallExpression call => Predicate.All(call.Arguments.Select(Runs).Prepend(call.Object is null ? Predicate.True : IsThere(call.Object))),
        UnaryExpression unary => unary.Type.IsValueType && Nullable.GetUnderlyingType(unary.Type) is null ? IsThere(unary.Operand) : Runs(unary.Operand),
        BinaryExpression { NodeType: ExpressionType.Coalesce or ExpressionType.AndAlso or ExpressionType.OrElse } lazy => Runs(lazy.Left),
        BinaryExpression binary => Predicate.All(Runs(binary.Left), Runs(binary.Right)),
        ConditionalExpression choice when Predicate.Of(choice.Test) is var test =>
            Predicate.All(Runs(choice.Test), Predicate.Any(test.Not, Runs(choice.IfTrue)), Predicate.Any(test, Runs(choice.IfFalse))),
        _ => Predicate.True,
    };

    private static Predicate IsThere(Expression node) =>
        node is ParameterExpression or ConstantExpression ? Predicate.True : Predicate.All(Runs(node), Predicate.NotNull(node));

    // A class called Policy, Script or Domain whose id is a path stands for one of Ponder's own objects, which are never rows.
    private Predicate IsOrdinary(Entity entity, Description description) =>
        SystemObjects.IsSystemType(description.TypeName) && KeyOf(entity, description.Id).Column is var id && id.Type == typeof(string)
            ? Predicate.Of(context.Dialect.Text.Search(Model.Builtin.StartsWith, id.Data, Expression.Constant("/"), "/")).Not
            : Predicate.True;

    private Obstacle? Unreadable(Key key) => key.Column.Type is var type && (IsPlain(type) || type == typeof(string) || type == typeof(char) || type == typeof(bool))
        ? null
        : context.Obstacle($"needs an id or a segment that is a {type.Name}, where a query can match only text, a Guid, an integer or an enum");

    private Key KeyOf(Entity entity, LambdaExpression selector)
    {
        if (!_keys.TryGetValue((entity.Data, selector), out var key))
        {
            _keys[(entity.Data, selector)] = key = Read(new Inliner(selector.Parameters[0], entity.Data).Visit(selector.Body));
        }

        return key;
    }

    private Key Read(Expression data)
    {
        // Databases spell a Guid or an enum in their own way, so the value itself is compared.
        var isSpelt = false;
        if (data is MethodCallExpression { Method.Name: nameof(ToString), Arguments: [], Object: { } spelt } && IsPlain(Nullable.GetUnderlyingType(spelt.Type) ?? spelt.Type))
        {
            (data, isSpelt) = (spelt, true);
        }

        var storage = data is MemberExpression { Expression: { } owner } member ? context.Dialect.Model?.StorageOf(owner.Type, member.Member.Name) ?? default : default;
        var value = Nullable.GetUnderlyingType(data.Type) is { } underlying ? Expression.Convert(data, underlying) : data;
        var isSpeltOut = storage.IsUnmapped ? new Obstacle(null, default, $"it reads {((MemberExpression)data).Member.Name}, which the database does not have")
            : value.Type == typeof(string) ? storage is { ConvertedTo: not null } or { StoreType: "uuid" } ? Predicate.True : Predicate.Of(Expression.NotEqual(value, Expression.Constant("")))
            : Predicate.Of(value.Type.IsEnum || !value.Type.IsSealed || value.Type.GetMethod(nameof(ToString), [])!.DeclaringType is var home && home != typeof(object) && home != typeof(ValueType));
        return new(Predicate.All(Runs(data), Predicate.NotNull(data), isSpeltOut), new(value) { IsId = true, IsSpelt = isSpelt, Storage = storage });
    }

    private sealed record Key(Predicate IsKnown, Column Column);

    private sealed class Inliner(ParameterExpression parameter, Expression instance) : ExpressionVisitor
    {
        protected override Expression VisitParameter(ParameterExpression node) => node == parameter ? instance : node;

        protected override Expression VisitMember(MemberExpression node) =>
            node.Expression == parameter ? RowReader.Access(instance, node.Member) : base.VisitMember(node);
    }
}
