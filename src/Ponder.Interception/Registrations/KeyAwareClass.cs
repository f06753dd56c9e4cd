using System.Reflection;
using Microsoft.Extensions.DependencyInjection;

namespace Ponder.Interception;

/// <summary>Builds a class whose constructor depends on its service key, and which therefore cannot be moved under another key.</summary>
internal static class KeyAwareClass
{
    /// <summary>Null if the class does not depend on its key.</summary>
    public static Func<IServiceProvider, object?, object?>? FactoryOf(Type type)
    {
        var constructors = type.GetConstructors();
        if (!Array.Exists(constructors, constructor => Array.Exists(constructor.GetParameters(), DependsOnKey)))
        {
            return null;
        }

        if (constructors is not [var only])
        {
            throw new InvalidOperationException($"{InterfaceMethods.NameOf(type)} uses its service key and has several constructors: register it with a factory.");
        }

        var parameters = only.GetParameters();
        return (provider, key) =>
            only.Invoke(BindingFlags.DoNotWrapExceptions, binder: null, Array.ConvertAll(parameters, parameter => Argument(parameter, provider, key)), culture: null);
    }

    private static bool DependsOnKey(ParameterInfo parameter) =>
        parameter.IsDefined(typeof(ServiceKeyAttribute)) || parameter.GetCustomAttribute<FromKeyedServicesAttribute>() is { LookupMode: ServiceKeyLookupMode.InheritKey };

    private static object? Argument(ParameterInfo parameter, IServiceProvider provider, object? key)
    {
        if (key is not null && parameter.IsDefined(typeof(ServiceKeyAttribute)))
        {
            return key;
        }

        var wanted = parameter.GetCustomAttribute<FromKeyedServicesAttribute>() is { } from ? from.LookupMode == ServiceKeyLookupMode.InheritKey ? key : from.Key : null;
        return parameter.HasDefaultValue
            ? provider.GetKeyedService(parameter.ParameterType, wanted) ?? parameter.DefaultValue
            : provider.GetRequiredKeyedService(parameter.ParameterType, wanted);
    }
}
