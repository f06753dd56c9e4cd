using System.Linq.Expressions;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Compilation;

/// <summary>Calls a host function. It is not called with an argument that is unknown, missing or of the wrong type; that, or a throw, is unknown.</summary>
internal sealed class HostCall
{
    private readonly Type[] _types;
    private readonly Func<object?[], object?> _invoke;

    public HostCall(HostFunction function)
    {
        _types = [.. function.Code.Parameters.Select(parameter => parameter.Type)];
        var arguments = Expression.Parameter(typeof(object?[]));
        var call = Expression.Invoke(
            function.Code, _types.Select((type, i) => Expression.Convert(Expression.ArrayIndex(arguments, Expression.Constant(i)), type)));
        _invoke = Expression.Lambda<Func<object?[], object?>>(Expression.Convert(call, typeof(object)), arguments).Compile();
    }

    public Value Invoke(ref Request request, Value[] values)
    {
        try
        {
            var arguments = new object?[values.Length];
            for (var i = 0; i < values.Length; i++)
            {
                if (values[i].Kind == ValueKind.Missing || !ValueConversion.TryConvert(values[i], _types[i], out arguments[i]))
                {
                    return Value.Unknown;
                }
            }

            return request.World.Shapes.ValueOf(_invoke(arguments));
        }
        catch (Exception)
        {
            return Value.Unknown;
        }
    }
}
