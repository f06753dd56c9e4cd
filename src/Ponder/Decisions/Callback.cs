using System.Reflection;
using Ponder.Values;

namespace Ponder.Decisions;

/// <summary>
/// The code that <c>Invoke</c> runs. It takes its arguments by name, so it is known before the call whether it will see a filtered one,
/// and a lambda's parameter hides the caller's unfiltered variable of the same name.
/// </summary>
internal sealed class Callback
{
    private readonly Delegate _call;
    private readonly MethodInfo _invoke;
    private readonly (string Name, string Key, Type Type)[] _parameters;
    private readonly object?[] _values;

    public Callback(Delegate call)
    {
        ArgumentNullException.ThrowIfNull(call);
        _call = call;
        _invoke = call.GetType().GetMethod(nameof(Action.Invoke))!;
        var types = _invoke.GetParameters();

        // A delegate over an extension method has already bound the first parameter.
        var names = call.Method.GetParameters().TakeLast(types.Length).Select(parameter => parameter.Name ?? "").ToList();
        Require(names.Count == types.Length && !Array.Exists(types, type => type.ParameterType is { IsByRef: true } or { IsByRefLike: true }), "may use no ref, out or span");
        _parameters = [.. names.Select((name, i) => (name, Names.Key(name), types[i].ParameterType))];
        _values = new object?[types.Length];
    }

    public Type Returns => _invoke.ReturnType;

    public bool IsAsync => Returns.GetMethod(nameof(Task.GetAwaiter), []) is not null;

    public static void Require(bool holds, string complaint)
    {
        if (!holds)
        {
            throw new ArgumentException($"The callback {complaint}.");
        }
    }

    public void Bind(in Value arguments, ShapeCatalog shapes)
    {
        for (var i = 0; i < _values.Length; i++)
        {
            var (name, key, type) = _parameters[i];
            if (arguments.Kind != ValueKind.Record || !arguments.RecordShape.TryGetData(arguments.Instance, key, out var data))
            {
                throw new ArgumentException($"The callback takes '{name}', but the arguments do not hold exactly one value of that name.");
            }

            if (!type.IsInstanceOfType(data) && !ValueConversion.TryConvert(shapes.ValueOf(data), type, out data))
            {
                throw new ArgumentException($"The argument '{name}' does not fit the callback's parameter of type {type.Name}.");
            }

            _values[i] = data;
        }
    }

    public void Filter(CallFilters filters)
    {
        if (Array.Find(filters.ChangedArguments, key => !Array.Exists(_parameters, parameter => parameter.Key == key)) is { } ignored)
        {
            throw filters.Withhold($"A filter assigns to '{ignored}', which the callback does not take: give it a parameter of that name.");
        }

        for (var i = 0; i < _values.Length; i++)
        {
            var (_, key, type) = _parameters[i];
            _values[i] = filters.ChangedArguments.Contains(key) ? filters.FilterArgument(key, type, _values[i]) : _values[i];
        }
    }

    public object? Run() => _invoke.Invoke(_call, BindingFlags.DoNotWrapExceptions, binder: null, _values, culture: null);
}
