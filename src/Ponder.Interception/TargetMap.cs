namespace Ponder;

/// <summary>Says what <see cref="TargetAttribute"/> would, for an interface that cannot be annotated.</summary>
public sealed class TargetMap
{
    internal TargetMap()
    {
    }

    internal List<(string Method, string Parameter, Type? ResolvesTo)> Entries { get; } = [];

    /// <summary>Makes an argument the target, in every overload that has the parameter.</summary>
    /// <param name="method">The method's name, which matches as an action's does.</param>
    /// <param name="parameter">The parameter's name in the interface.</param>
    public TargetMap Add(string method, string parameter) => Add(method, parameter, resolvesTo: null);

    /// <summary>Makes an argument the id of the target, a <typeparamref name="TTarget"/> that the resolver given to <c>AddTargetResolver</c> loads.</summary>
    /// <inheritdoc cref="Add(string, string)" path="/param"/>
    public TargetMap AddId<TTarget>(string method, string parameter) => Add(method, parameter, typeof(TTarget));

    private TargetMap Add(string method, string parameter, Type? resolvesTo)
    {
        ArgumentException.ThrowIfNullOrEmpty(method);
        ArgumentException.ThrowIfNullOrEmpty(parameter);
        Entries.Add((method, parameter, resolvesTo));
        return this;
    }
}
