using System.Reflection;
using Ponder.Decisions;
using Ponder.Values;

namespace Ponder.Interception;

/// <summary>Reads an invocation's array of arguments in place, under the interface's parameter names.</summary>
internal sealed class ArgumentsShape(ParameterInfo[] parameters, ShapeCatalog shapes) : RecordShape
{
    private const int Absent = -1;
    private const int Ambiguous = -2;

    // An out parameter has no value yet, so it has no key.
    private readonly string?[] _keys = Array.ConvertAll(parameters, parameter => InterfaceMethods.IsOutOnly(parameter) ? null : Names.Key(parameter.Name ?? ""));
    private readonly Sequence?[] _sequences = Array.ConvertAll(parameters, parameter => Sequence.Of(InterfaceMethods.TypeOf(parameter)) is { IsAsync: false } sequence ? sequence : null);

    public override Value Read(object instance, string key)
    {
        var arguments = (object?[])instance;
        var position = PositionOf(key);
        return position == Absent ? Value.Missing
            : position == Ambiguous || (IsLazy(arguments, position) && !TryBuffer(arguments, position)) ? Value.Unknown
            : shapes.ValueOf(arguments[position]);
    }

    public override bool TryGetData(object instance, string key, out object? data)
    {
        var position = PositionOf(key);
        data = position < 0 ? null : ((object?[])instance)[position];
        return position >= 0;
    }

    /// <summary>A lazy sequence is left unread here: an audit must not consume it.</summary>
    public override IEnumerable<Field> Fields(object instance) =>
        from parameter in parameters
        let key = _keys[parameter.Position]
        where key is not null && Array.IndexOf(_keys, key) == parameter.Position
        select new Field(key, parameter.Name ?? "", IsLazy((object?[])instance, parameter.Position) ? Value.Unknown : Read(instance, key));

    /// <summary>Writes the values that <c>in</c> filters assigned over the caller's.</summary>
    public void Filter(object?[] arguments, CallFilters filters)
    {
        foreach (var key in filters.ChangedArguments)
        {
            var position = PositionOf(key);
            arguments[position] = filters.FilterArgument(key, InterfaceMethods.TypeOf(parameters[position]), arguments[position]);
        }
    }

    private int PositionOf(string key)
    {
        var found = Absent;
        for (var i = 0; i < _keys.Length; i++)
        {
            if (_keys[i] == key)
            {
                found = found == Absent ? i : Ambiguous;
            }
        }

        return found;
    }

    private bool IsLazy(object?[] arguments, int position) => _sequences[position]?.IsLazy(arguments[position]) == true;

    // The service must get the elements that the policy saw.
    private bool TryBuffer(object?[] arguments, int position)
    {
        try
        {
            arguments[position] = _sequences[position]!.Buffered(arguments[position]!);
            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }
}
