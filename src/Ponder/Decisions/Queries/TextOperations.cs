using System.Linq.Expressions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Decisions.Queries;

/// <summary>The operations on text, which includes ids, Guids and the names of enums.</summary>
internal sealed class TextOperations(QueryContext context)
{
    private TextDialect Dialect => context.Dialect.Text;

    public static bool IsText(Operand value) => value is Fixed { Value.Kind: ValueKind.Text } or Column { IsNumber: false };

    /// <summary>Whether a column is spelt as one of the texts, letter for letter.</summary>
    public Predicate IsSpeltAs(Column column, IEnumerable<string> texts) => IsAmong(column with { IsSpelt = true }, texts, column);

    public Term Equal(Column column, Value known)
    {
        if (column.Type == typeof(string) && known.Form == ValueForm.Guid)
        {
            return context.Inexact("compares a column of text with a Guid, which has many spellings; make both Guids, or both text");
        }

        return Term.Of(IsAmong(column, [known.Text], column));
    }

    public Term Equal(Column left, Column right)
    {
        if (ClrValues.IsInteger(left.Type) && ClrValues.IsInteger(right.Type))
        {
            return Term.Of(Predicate.Of(Expression.Equal(Expression.Convert(left.Data, typeof(long)), Expression.Convert(right.Data, typeof(long)))));
        }

        if (left.Type != right.Type || left.Casing != Casing.AsIs || right.Casing != Casing.AsIs || left.Storage.ConvertedTo != right.Storage.ConvertedTo)
        {
            return context.Inexact("compares two columns whose types differ, or whose case it has changed");
        }

        return left.Type != typeof(string)
            ? Term.Of(Predicate.Of(Expression.Equal(left.Data, right.Data)))
            : Term.Of(Unequatable(left) ?? Unequatable(right) ?? Predicate.Of(Dialect.AreEqual(left.Data, right.Data)));
    }

    public Term Exceeds(Operand left, Operand right, bool orEquals)
    {
        var isPlain = (left as Fixed ?? right as Fixed)?.Value.Text.All(letter => letter < '\uD800') == true;
        return Unusable(left) ?? Unusable(right) ?? (isPlain
            ? Term.Of(Predicate.Of(Expression.MakeBinary(
                orEquals ? ExpressionType.GreaterThanOrEqual : ExpressionType.GreaterThan, Dialect.Compare(Data(left), Data(right)), Expression.Constant(0))))
            : context.Inexact("orders text that databases sort differently from .NET"));
    }

    public Term Search(Builtin function, Operand text, Operand part)
    {
        var known = (part as Fixed)?.Value.Text;
        if ((Unusable(text, mayBeCased: known is not null) ?? Unusable(part)) is { } unusable)
        {
            return unusable;
        }

        var data = text is Column column ? Dialect.Cased(column, known ?? "") : Data(text);
        var guard = function == Builtin.EndsWith ? Predicate.All(Dialect.IsMeasurable(Data(text)), Dialect.IsMeasurable(Data(part))) : Predicate.True;
        return Term.Of(Predicate.Of(Dialect.Search(function, data, Data(part), known))).Where(guard);
    }

    public Term Concat(Operand left, Operand right) => Unusable(left) ?? Unusable(right) ?? Term.Of(new Column(TextDialect.Concat(Data(left), Data(right))));

    public Term ChangeCase(Column column, Casing casing) => Unusable(column) ?? Term.Of(new Column(column.Data) { Casing = casing });

    public Term Size(Column column) =>
        Unusable(column, mayBeCased: true) ?? Term.Of(new Column(Dialect.Length(column.Data)) { Bound = int.MaxValue }).Where(Dialect.IsMeasurable(column.Data));

    public Term Substring(Operand text, Operand first, Operand last)
    {
        if (text is not Column column || first is not Fixed from || last is not Fixed to)
        {
            return context.Inexact("cuts text at a place that depends on the row");
        }

        if (NumberOperations.ToInteger(from.Value.Number, typeof(int)) is not (int start and >= 1) || NumberOperations.ToInteger(to.Value.Number, typeof(int)) is not int end || end < start)
        {
            return Term.Unknown;
        }

        return Unusable(column, mayBeCased: true) ?? Term.Of(new Column(Dialect.Substring(column.Data, start, end)) { Casing = column.Casing })
            .Where(Predicate.All(Dialect.IsMeasurable(column.Data), Predicate.Of(Expression.GreaterThanOrEqual(Dialect.Length(column.Data), Queries.Dialect.Parameter(end)))));
    }

    private static Expression Data(Operand text) => text is Column column ? column.Data : Queries.Dialect.Parameter(((Fixed)text).Value.Text);

    /// <summary>The value of the column's type that equals the text, or null if none does.</summary>
    private static object? Read(string text, Column column) => column.Type switch
    {
        var type when type == typeof(string) => text,
        var type when type == typeof(char) => text is [var letter] ? letter : null,
        var type when type == typeof(bool) => bool.TryParse(text, out var truth) && truth.ToString() == text ? truth : null,
        var type when type == typeof(Guid) => Guid.TryParse(text, out var guid) && (!column.IsSpelt || guid.ToString() == text) ? guid : null,
        { IsEnum: true } type => Enum.TryParse(type, text, out var member) && (Enum.GetName(type, member) ?? member.ToString()) == text ? member : null,
        var type => text.Length > 0 && Comparisons.TryReadInteger(text, out var integer) ? NumberOperations.ToInteger(integer, type) : null,
    };

    private Predicate IsAmong(Column reading, IEnumerable<string> texts, Column column)
    {
        List<object> values = [.. texts.Select(text => Read(text, reading)).OfType<object>()];
        return values.Count > 0 && Unequatable(column) is { } obstacle ? obstacle : Among.Of(context.Dialect, column, values);
    }

    private Obstacle? Unequatable(Column column) =>
        column.Type != typeof(string) ? null
        : !Dialect.CanEquate ? context.Obstacle("compares text, and Ponder does not know how to make this query provider do that exactly")
        : column.Storage.ConvertedTo is not null ? context.Obstacle("compares text that a value converter changes on its way to the database")
        : context.Dialect.Backend == Backend.Postgres && column.Storage.StoreType?.Split('(')[0] is "citext" or "char" or "character" or "bpchar" or "uuid" or "json" or "jsonb" or "xml"
            ? context.Obstacle($"compares a {column.Storage.StoreType} column, which is not compared letter for letter")
        : null;

    private Term? Unusable(Operand text, bool mayBeCased = false) => text switch
    {
        Column column when column.Type != typeof(string) => context.Inexact($"treats a {column.Type.Name} as text, where a query can only test it for equality"),
        Column { Casing: not Casing.AsIs } when !mayBeCased => context.Inexact("changes the case of a column, which is exact only where it is then matched with text that is known beforehand"),
        Column when !Dialect.CanSearch => context.Inexact("works on text, and Ponder does not know how to make this query provider do that exactly"),
        Column column when Unequatable(column) is { } obstacle => Term.Of(new Opaque(obstacle)),
        _ => null,
    };
}
