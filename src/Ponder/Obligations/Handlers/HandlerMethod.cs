using System.Reflection;
using System.Runtime.CompilerServices;
using Microsoft.Extensions.DependencyInjection;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Obligations;

/// <summary>The circumstances of one call.</summary>
internal readonly record struct CallSite(Duty Duty, ObjectDirectory Directory);

/// <summary>A handler's method or a registered script. A policy's arguments go, by position, to the parameters that are not supplied by type.</summary>
internal sealed class HandlerMethod
{
    private readonly HandlerSource _source;
    private readonly MethodInfo _method;
    private readonly ParameterInfo[] _supplied;
    private readonly (ParameterInfo Info, string Name, string Key)[] _positional;
    private readonly HandlerResult _result;
    private readonly ShapeCatalog _shapes;
    private readonly bool _needsScope;
    private readonly bool _hasOutputs;

    /// <param name="source">Gives the instance.</param>
    /// <param name="method">What is invoked.</param>
    /// <param name="written">The method whose parameters' names and defaults count; it differs for a delegate.</param>
    /// <param name="title">Names it in messages.</param>
    /// <param name="shapes">The engine's view of C# types.</param>
    public HandlerMethod(HandlerSource source, MethodInfo method, MethodInfo written, string title, ShapeCatalog shapes)
    {
        var all = method.GetParameters();
        (_source, _method, _shapes, _result) = (source, method, shapes, new(method.ReturnType));
        _supplied = Array.FindAll(all, parameter => IsSupplied(parameter.ParameterType));
        var named = written.GetParameters() is var own && own.Length >= all.Length ? own[^all.Length..] : all;
        _positional = [.. all.Except(_supplied).Select(parameter => Named(parameter, named[parameter.Position].Name ?? parameter.Name ?? ""))];
        var wantsServices = Array.Exists(all, parameter => parameter.ParameterType == typeof(IServiceProvider));
        _needsScope = wantsServices || (source.NeedsScope && !method.IsStatic);
        _hasOutputs = _result.HasValue || Array.Exists(all, parameter => parameter.IsOut);
        Signature = $"{title}({string.Join(", ", _positional.Select(p => $"{(p.Info.IsOut ? "out " : "")}{ClassShape.NameOf(TypeOf(p.Info))} {p.Name}"))})";
        Flaw = method.ContainsGenericParameters ? "it is generic"
            : method.ReturnType == typeof(void) && written.IsDefined(typeof(AsyncStateMachineAttribute)) ? "it is async void, so nothing can wait for it; return a Task"
            : _result.IsLeftPending ? "nothing would wait for its result; return a Task or a ValueTask"
            : method.ReturnType.IsByRefLike || Array.Exists(all, p => TypeOf(p).IsByRefLike || (p.ParameterType.IsByRef && !p.IsOut && !p.IsIn)) ? "it uses ref or a span"
            : wantsServices && source.Scopes is null ? "it takes an IServiceProvider, and there is no container"
            : null;
    }

    public string Signature { get; }

    /// <summary>Why it can never be called, if so.</summary>
    public string? Flaw { get; }

    public string? KeyAt(int position) => position < _positional.Length ? _positional[position].Key : null;

    public bool IsOut(int position) => position < _positional.Length && _positional[position].Info.IsOut;

    /// <summary>An async method can have no <c>out</c> parameter, so its result serves as one, after the last parameter.</summary>
    public bool GivesResultAt(int position) => _result.HasValue && position == _positional.Length;

    /// <summary>Why a call that is written like this can never be made, or null if it can.</summary>
    public string? Misfit(Items<StepArgument> written)
    {
        if (Flaw is not null)
        {
            return Flaw;
        }

        for (var i = 0; i < Math.Max(written.Count, _positional.Length); i++)
        {
            if (MisfitAt(i, i < written.Count ? written[i] : null) is { } misfit)
            {
                return misfit;
            }
        }

        return null;
    }

    public bool Accepts(Value[] arguments, ObjectDirectory directory) =>
        _positional.Zip(arguments).All(pair => pair.First.Info.IsOut || HandlerValues.TryConvert(pair.Second, TypeOf(pair.First.Info), directory, out _));

    /// <summary>The arguments under its parameters' names, with the defaults of those that were left out.</summary>
    public AttributeBag Name(Value[] arguments)
    {
        var fields = new Field[_positional.Length];
        for (var i = 0; i < fields.Length; i++)
        {
            var (info, name, key) = _positional[i];
            fields[i] = new(key, name, i < arguments.Length ? arguments[i] : HandlerValues.From(info.HasDefaultValue ? info.DefaultValue : null, _shapes));
        }

        return new(fields);
    }

    /// <summary>The reverse of <see cref="Name"/>. One that was left out, and that no filter assigned, is missing.</summary>
    public Value[] Position(Value named, Value[] given, HashSet<string> assigned) =>
        [.. _positional.Select((parameter, i) => !assigned.Contains(parameter.Key) ? (i < given.Length ? given[i] : Value.Missing)
            : named.RecordShape.Read(named.Instance, parameter.Key) is { IsNullOrMissing: false } filtered ? filtered
            : Value.Null)];

    public async ValueTask<CallOutputs> InvokeAsync(Value[] arguments, CallSite site, CancellationToken cancellationToken)
    {
        using var acting = CurrentSubject.Use(site.Duty.Subject);
        AsyncServiceScope? scope = _needsScope ? _source.Scopes!.CreateAsyncScope() : null;
        object? instance = null;
        try
        {
            var values = Bind(arguments, site, scope?.ServiceProvider, cancellationToken);
            instance = _method.IsStatic ? null : _source.Get(scope?.ServiceProvider);
            var result = await _result.AwaitAsync(_method.Invoke(instance, BindingFlags.DoNotWrapExceptions, null, values, null)).ConfigureAwait(false);
            return Outputs(values, result);
        }
        finally
        {
            await _source.ReleaseAsync(instance, scope).ConfigureAwait(false);
        }
    }

    private static (ParameterInfo, string, string) Named(ParameterInfo parameter, string name) => (parameter, name, Names.Key(name));

    private static bool IsSupplied(Type type) => type == typeof(CancellationToken) || type == typeof(ObligationContext) || type == typeof(IServiceProvider);

    private static Type TypeOf(ParameterInfo parameter) => parameter.ParameterType.IsByRef ? parameter.ParameterType.GetElementType()! : parameter.ParameterType;

    private static bool CanTake(Type type, Expr argument) => argument switch
    {
        ConstantExpr constant => ValueConversion.TryConvert(constant.Value, type, out _),
        PartyExpr => type == typeof(object) || type == typeof(PonderObject) || (Nullable.GetUnderlyingType(type) ?? type) == typeof(ObjectRef),
        ScopeExpr => type == typeof(object) || (ValueConversion.ElementOf(type) is { } element && CanTake(element, new PartyExpr(Party.Target))),
        _ => true,
    };

    private string? MisfitAt(int position, StepArgument? argument)
    {
        if (position >= _positional.Length)
        {
            return argument!.Value is null && GivesResultAt(position) ? null : "it is given too many arguments";
        }

        var (info, name, _) = _positional[position];
        return argument switch
        {
            null => info.IsOut || info.HasDefaultValue ? null : $"nothing is given for '{name}'",
            { Value: null } => info.IsOut ? null : $"'{name}' is not an out parameter",
            _ when info.IsOut => $"'{name}' is an out parameter, and needs a new name",
            _ => CanTake(TypeOf(info), argument.Value) ? null : $"'{argument.Value.Span.Text}' does not fit '{name}'",
        };
    }

    private object?[] Bind(Value[] arguments, CallSite site, IServiceProvider? services, CancellationToken cancellationToken)
    {
        var values = new object?[_supplied.Length + _positional.Length];
        foreach (var parameter in _supplied)
        {
            values[parameter.Position] = parameter.ParameterType == typeof(CancellationToken) ? cancellationToken
                : parameter.ParameterType == typeof(ObligationContext) ? ObligationContext.Of(site.Duty, site.Directory)
                : services;
        }

        for (var i = 0; i < _positional.Length; i++)
        {
            values[_positional[i].Info.Position] = Convert(i, i < arguments.Length ? arguments[i] : Value.Missing, site.Directory);
        }

        return values;
    }

    private object? Convert(int position, Value argument, ObjectDirectory directory)
    {
        var (info, name, _) = _positional[position];
        return info.IsOut ? null
            : argument.Kind == ValueKind.Missing && info.HasDefaultValue ? Type.Missing
            : HandlerValues.TryConvert(argument, TypeOf(info), directory, out var converted) ? converted
            : throw new ArgumentMismatchException($"The argument for '{name}' ({argument.Kind}) does not fit {Signature}.");
    }

    // Inside the scope, so that a lazy result is read while its services are alive.
    private CallOutputs Outputs(object?[] values, object? result)
    {
        var outputs = _hasOutputs ? new Value[_positional.Length + (_result.HasValue ? 1 : 0)] : [];
        for (var i = 0; i < outputs.Length; i++)
        {
            outputs[i] = HandlerValues.From(GivesResultAt(i) ? result : IsOut(i) ? values[_positional[i].Info.Position] : null, _shapes);
        }

        return new(outputs, _result.HasValue ? outputs[^1] : Value.Null);
    }
}
