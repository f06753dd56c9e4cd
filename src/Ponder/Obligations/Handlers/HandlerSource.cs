using System.Reflection;
using Microsoft.Extensions.DependencyInjection;

namespace Ponder.Obligations;

/// <summary>Gives the instance on which a handler's method is called: a fixed one, the container's, or a new one for each action.</summary>
internal sealed class HandlerSource
{
    private readonly Func<IServiceProvider?, object> _get;
    private readonly bool _ownsInstances;

    /// <exception cref="InvalidOperationException">No instance could ever be made.</exception>
    public HandlerSource(Type type, object? instance, IServiceProvider? services)
    {
        Scopes = services?.GetService<IServiceScopeFactory>();
        var known = services?.GetService<IServiceProviderIsService>();
        if (instance is not null)
        {
            _get = _ => instance;
        }
        else if (Scopes is not null && known?.IsService(type) == true)
        {
            (_get, NeedsScope) = (scope => scope!.GetRequiredService(type), true);
        }
        else if (!type.IsAbstract && type.GetConstructor(Type.EmptyTypes) is { } plain && (Scopes is null || type.GetConstructors().Length == 1))
        {
            (_get, _ownsInstances) = (_ => plain.Invoke(BindingFlags.DoNotWrapExceptions, null, null, null), true);
        }
        else
        {
            RequireConstructor(type, known);
            (_get, NeedsScope, _ownsInstances) = (scope => ActivatorUtilities.GetServiceOrCreateInstance(scope!, type), true, known is not null);
        }
    }

    /// <summary>Null without a container.</summary>
    public IServiceScopeFactory? Scopes { get; }

    public bool NeedsScope { get; }

    public object Get(IServiceProvider? scope) => _get(scope);

    public async ValueTask ReleaseAsync(object? instance, AsyncServiceScope? scope)
    {
        try
        {
            if (_ownsInstances && instance is IAsyncDisposable asynchronous)
            {
                await asynchronous.DisposeAsync().ConfigureAwait(false);
            }
            else if (_ownsInstances)
            {
                (instance as IDisposable)?.Dispose();
            }
        }
        finally
        {
            if (scope is { } opened)
            {
                await opened.DisposeAsync().ConfigureAwait(false);
            }
        }
    }

    private static bool IsMissing(ParameterInfo parameter, IServiceProviderIsService known) =>
        !parameter.HasDefaultValue && !parameter.IsDefined(typeof(FromKeyedServicesAttribute)) && !known.IsService(parameter.ParameterType);

    private void RequireConstructor(Type type, IServiceProviderIsService? known)
    {
        if (Scopes is null)
        {
            throw new InvalidOperationException($"Without a container, the handler {type.Name} needs a public constructor with no parameters. Or give AddHandler an instance.");
        }

        // A container that cannot say what it has is taken on trust.
        if (known is null)
        {
            return;
        }

        var lacks = Array.ConvertAll(type.IsAbstract ? [] : type.GetConstructors(), constructor => Array.Find(constructor.GetParameters(), parameter => IsMissing(parameter, known)));
        if (!lacks.Contains(null))
        {
            throw new InvalidOperationException(lacks.Length == 0
                ? $"The handler {type.Name} is not registered in the container, and has no public constructor."
                : $"The handler {type.Name} needs a {lacks[0]!.ParameterType.Name}, which is not registered in the container.");
        }
    }
}
