using System.Linq.Expressions;
using System.Text;
using Ponder.Model;
using Ponder.Values;
using static System.Linq.Expressions.Expression;

namespace Ponder.Decisions.Queries;

/// <summary>Spells the operations on text so that they are ordinal and count code points, whatever a column's collation is.</summary>
internal sealed class TextDialect(Dialect dialect)
{
    private static readonly Lazy<List<(string From, string To)>> Lowered = new(() => CaseChanges(Rune.ToLowerInvariant));
    private static readonly Lazy<List<(string From, string To)>> Raised = new(() => CaseChanges(Rune.ToUpperInvariant));

    public bool CanEquate => dialect.Backend != Backend.Other;

    /// <summary>Whether it can do more than test equality.</summary>
    public bool CanSearch => dialect.Backend is Backend.Memory or Backend.Sqlite or Backend.Postgres;

    private bool InMemory => dialect.Backend == Backend.Memory;

    public static Expression Concat(Expression left, Expression right) => Add(left, right, typeof(string).GetMethod(nameof(string.Concat), [typeof(string), typeof(string)]));

    public static string Slice(string text, int first, int last) => Texts.Substring(Value.Of(text), Value.OfInteger(first), Value.OfInteger(last)).Text;

    public Expression IsAmong(Column column, List<object> values)
    {
        var data = Cased(column, string.Concat(values));
        if (dialect.Backend == Backend.SqlServer)
        {
            // It pads with spaces when it compares, under any collation.
            return AndAlso(dialect.IsAmong(data, values), dialect.IsAmong(Binary(Concat(data, Constant("."))), values.ConvertAll(value => (object)(value + "."))));
        }

        // The test under the column's own collation is the one that can use its index.
        var exact = dialect.IsAmong(Binary(data), values);
        return InMemory || column.Casing != Casing.AsIs ? exact : AndAlso(dialect.IsAmong(data, values), exact);
    }

    public Expression AreEqual(Expression left, Expression right) => dialect.Backend == Backend.SqlServer
        ? Equal(Binary(Concat(left, Constant("."))), Concat(right, Constant(".")))
        : Equal(Binary(left), right);

    /// <summary>Negative, zero or positive. SQL orders by code point and .NET by UTF-16 unit, which agree if one side has nothing from U+D800 up.</summary>
    public Expression Compare(Expression left, Expression right) => InMemory
        ? Call(typeof(string).GetMethod(nameof(string.CompareOrdinal), [typeof(string), typeof(string)])!, left, right)
        : Call(typeof(string).GetMethod(nameof(string.Compare), [typeof(string), typeof(string)])!, Binary(left), right);

    public Expression Search(Builtin function, Expression text, Expression part, string? knownPart)
    {
        if (InMemory)
        {
            return Method(text, function.ToString(), part, Constant(StringComparison.Ordinal));
        }

        if (dialect.Backend != Backend.Sqlite || function == Builtin.Contains)
        {
            return Method(Binary(text), function.ToString(), part);
        }

        // The other two would become LIKE, which in SQLite ignores case.
        if (function == Builtin.StartsWith)
        {
            return Equal(Method(text, nameof(string.IndexOf), part), Constant(0));
        }

        var length = knownPart is null ? Length(part) : Dialect.Parameter(Texts.Length(knownPart));
        return AndAlso(GreaterThanOrEqual(Length(text), length), AreEqual(Method(text, nameof(string.Substring), Subtract(Length(text), length)), part));
    }

    public Expression Length(Expression text) => InMemory ? Call(typeof(Texts), nameof(Texts.Length), null, text) : Property(text, nameof(string.Length));

    public Expression Substring(Expression text, int first, int last) => InMemory
        ? Call(typeof(TextDialect), nameof(Slice), null, text, Dialect.Parameter(first), Dialect.Parameter(last))
        : Method(text, nameof(string.Substring), Dialect.Parameter(first - 1), Dialect.Parameter(last - first + 1));

    /// <summary>SQLite stops counting at a NUL, so text that holds one has no length there.</summary>
    public Predicate IsMeasurable(Expression text) =>
        dialect.Backend == Backend.Sqlite ? Predicate.Of(Method(text, nameof(string.Contains), Dialect.Parameter("\0"))).Not : Predicate.True;

    /// <summary>The column in its changed case, as far as a comparison with <paramref name="against"/> can tell.</summary>
    public Expression Cased(Column column, string against)
    {
        var (data, lower) = (column.Data, column.Casing == Casing.Lower);
        if (column.Casing == Casing.AsIs || InMemory)
        {
            return column.Casing == Casing.AsIs ? data : Method(data, lower ? nameof(string.ToLowerInvariant) : nameof(string.ToUpperInvariant));
        }

        // Under a binary collation the database changes only ASCII, so the other letters that matter are replaced one by one.
        data = Binary(data);
        foreach (var (from, to) in (lower ? Lowered : Raised).Value)
        {
            if (against.Contains(from, StringComparison.Ordinal) || against.Contains(to, StringComparison.Ordinal))
            {
                data = Method(data, nameof(string.Replace), Dialect.Parameter(from), Dialect.Parameter(to));
            }
        }

        return Method(data, lower ? nameof(string.ToLower) : nameof(string.ToUpper));
    }

    private static MethodCallExpression Method(Expression text, string name, params Expression[] arguments) =>
        Call(text, typeof(string).GetMethod(name, Array.ConvertAll(arguments, argument => argument.Type))!, arguments);

    private static List<(string From, string To)> CaseChanges(Func<Rune, Rune> change) =>
        [.. Enumerable.Range(0x80, 0x20000).Where(Rune.IsValid).Select(point => new Rune(point))
            .Where(letter => change(letter) != letter).Select(letter => (letter.ToString(), change(letter).ToString()))];

    private Expression Binary(Expression text)
    {
        var collation = dialect.Backend switch
        {
            Backend.Sqlite => "BINARY",
            Backend.Postgres => "C",
            Backend.SqlServer => "Latin1_General_100_BIN2",
            _ => null,
        };
        return collation is null ? text : Call(
            Dialect.EfType("RelationalDbFunctionsExtensions", ".Relational"), "Collate", [typeof(string)], Property(null, Dialect.EfType("EF"), "Functions"), text, Constant(collation));
    }
}
