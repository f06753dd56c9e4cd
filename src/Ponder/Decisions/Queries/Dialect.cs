using System.Linq.Expressions;
using System.Runtime.CompilerServices;

namespace Ponder.Decisions.Queries;

internal enum Backend
{
    Other,
    Memory,
    Sqlite,
    Postgres,
    SqlServer,
}

/// <summary>What will run the query. The same C# operator means different things to each, so an exact predicate has to know.</summary>
internal sealed class Dialect
{
    // EF Core gives each value of a list a parameter of its own, and databases limit their number.
    private const int MostSeparateParameters = 500;

    public Dialect(IQueryable query)
    {
        var root = query.Expression;
        while (root is MethodCallExpression call && (call.Object ?? call.Arguments.FirstOrDefault()) is { } source)
        {
            root = source;
        }

        Model = EfModel.Behind(root);
        Backend = Model?.Provider switch
        {
            "Microsoft.EntityFrameworkCore.Sqlite" => Backend.Sqlite,
            "Npgsql.EntityFrameworkCore.PostgreSQL" => Backend.Postgres,
            "Microsoft.EntityFrameworkCore.SqlServer" => Backend.SqlServer,
            "Microsoft.EntityFrameworkCore.InMemory" => Backend.Memory,
            _ => root is ConstantExpression { Value: EnumerableQuery } ? Backend.Memory : Backend.Other,
        };
        Text = new(this);
    }

    public Backend Backend { get; }

    public EfModel? Model { get; }

    public TextDialect Text { get; }

    /// <summary>A value in the form of a captured variable, which providers send as a parameter and keep out of their cached queries.</summary>
    public static Expression Parameter(object value, Type? type = null)
    {
        var box = (IStrongBox)Activator.CreateInstance(typeof(StrongBox<>).MakeGenericType(type ?? value.GetType()))!;
        box.Value = value;
        return Expression.Field(Expression.Constant(box), nameof(box.Value));
    }

    public static Type EfType(string name, string assembly = "") =>
        Type.GetType($"Microsoft.EntityFrameworkCore.{name}, Microsoft.EntityFrameworkCore{assembly}", throwOnError: true)!;

    public Expression IsAmong(Expression data, List<object> values)
    {
        if (values is [var only])
        {
            return Expression.Equal(data, Parameter(only, data.Type));
        }

        var array = Array.CreateInstance(data.Type, values.Count);
        Array.Copy(values.ToArray(), array, values.Count);
        var list = Backend == Backend.Memory ? Parameter(Activator.CreateInstance(typeof(HashSet<>).MakeGenericType(data.Type), array)!) : Parameter(array);
        if (values.Count > MostSeparateParameters && Backend is Backend.Sqlite or Backend.SqlServer)
        {
            list = Expression.Call(EfType("EF"), "Parameter", [list.Type], list);
        }

        return Expression.Call(typeof(Enumerable), nameof(Enumerable.Contains), [data.Type], list, data);
    }
}
