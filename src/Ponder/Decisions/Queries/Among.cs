using System.Linq.Expressions;

namespace Ponder.Decisions.Queries;

/// <summary>Whether a column holds one of some values, which are of the column's own type.</summary>
internal sealed class Among : Predicate
{
    private readonly Dialect _dialect;
    private readonly Column _column;
    private readonly List<object> _values;
    private readonly bool _isNegated;

    private Among(Dialect dialect, Column column, List<object> values, bool isNegated) =>
        (_dialect, _column, _values, _isNegated) = (dialect, column, values, isNegated);

    public static Predicate Of(Dialect dialect, Column column, List<object> values) => values.Count == 0 ? False : new Among(dialect, column, values, isNegated: false);

    /// <summary>Joins the tests of one column into one, where the first of them stood.</summary>
    public static List<Predicate> Merge(List<Predicate> parts, bool negated)
    {
        if (parts.Count(part => part is Among among && among._isNegated == negated) < 2)
        {
            return parts;
        }

        return [.. parts
            .GroupBy(part => part is Among among && among._isNegated == negated ? among._column : (object)part)
            .Select(alike => alike.Count() > 1 && alike.First() is Among first
                ? new Among(first._dialect, first._column, [.. alike.SelectMany(part => ((Among)part)._values)], negated)
                : alike.First())];
    }

    protected override Predicate Negate() => new Among(_dialect, _column, _values, !_isNegated);

    protected override Expression Build()
    {
        List<object> values = [.. _values.Distinct()];
        var test = _column.Type == typeof(string) ? _dialect.Text.IsAmong(_column, values) : _dialect.IsAmong(_column.Data, values);
        return _isNegated ? Expression.Not(test) : test;
    }
}
