using System.Reflection;
using System.Runtime.CompilerServices;
using Castle.DynamicProxy;
using Ponder.Values;

namespace Ponder.Interception;

/// <summary>Which methods of an interface are guarded, and under what names.</summary>
internal static class InterfaceMethods
{
    private const string AsyncSuffix = "Async";

    /// <summary>Every method that a call can reach the service through, inherited ones included, except those of disposal.</summary>
    /// <exception cref="InvalidOperationException">A proxy cannot carry one of them.</exception>
    public static List<MethodInfo> Of(Type service)
    {
        if (!service.IsInterface)
        {
            throw new InvalidOperationException($"{NameOf(service)} is a class, and only calls through an interface can be guarded: register it under an interface, and name that.");
        }

        List<MethodInfo> methods = [];
        foreach (var owner in (Type[])[service, .. service.GetInterfaces()])
        {
            foreach (var method in owner.GetMethods(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance))
            {
                if (method.IsVirtual && !method.IsFinal && !IsDisposal(method))
                {
                    RequireCarriable(method);
                    methods.Add(method);
                }
            }
        }

        if (!service.IsVisible || methods.Exists(method => !method.IsPublic))
        {
            RequireVisible(service, methods);
        }

        return methods;
    }

    public static bool IsDisposal(MethodInfo method) => method.DeclaringType == typeof(IDisposable) || method.DeclaringType == typeof(IAsyncDisposable);

    /// <summary>The name as a policy would spell it: <c>withdraw</c> for <c>WithdrawAsync</c>, <c>getName</c> for a getter.</summary>
    public static string ActionOf(MethodInfo method)
    {
        var name = method.IsSpecialName && method.Name.IndexOf('_') is > 0 and var gap ? method.Name.Remove(gap, 1) : method.Name;
        var length = name.Length > AsyncSuffix.Length && name.EndsWith(AsyncSuffix, StringComparison.Ordinal) ? name.Length - AsyncSuffix.Length : name.Length;
        return char.ToLowerInvariant(name[0]) + name[1..length];
    }

    /// <summary>The parameter's type, without <c>ref</c>.</summary>
    public static Type TypeOf(ParameterInfo parameter) => parameter.ParameterType.IsByRef ? parameter.ParameterType.GetElementType()! : parameter.ParameterType;

    public static bool IsOutOnly(ParameterInfo parameter) => parameter is { ParameterType.IsByRef: true, IsOut: true, IsIn: false };

    /// <summary>Whether it is <c>out</c> or <c>ref</c>.</summary>
    public static bool IsWritten(ParameterInfo parameter) => parameter.ParameterType.IsByRef && (parameter.IsOut || !parameter.IsIn);

    public static string NameOf(Type type) =>
        type.IsGenericType ? $"{ClassShape.NameOf(type)}<{string.Join(", ", type.GetGenericArguments().Select(NameOf))}>" : type.Name;

    public static string NameOf(MethodInfo method) => $"{NameOf(method.DeclaringType!)}.{method.Name}";

    private static bool CannotBeBoxed(Type type) => type.IsByRefLike || type.IsPointer || type.IsFunctionPointer
        || (type.IsGenericParameter && type.GenericParameterAttributes.HasFlag(GenericParameterAttributes.AllowByRefLike));

    private static void RequireCarriable(MethodInfo method)
    {
        if (method.ReturnType.IsByRef || CannotBeBoxed(method.ReturnType) || Array.Exists(method.GetParameters(), parameter => CannotBeBoxed(TypeOf(parameter))))
        {
            throw new InvalidOperationException(
                $"{NameOf(method)} has a span, a pointer or a ref result, which a proxy cannot carry: "
                + "use Memory<T> or an array, or move the method to another interface and guard it with IAuthorizer.Demand.");
        }
    }

    // Out of line, so that the usual interface does not load the proxy library while the container is being set up.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void RequireVisible(Type service, List<MethodInfo> methods)
    {
        var hidden = !ProxyUtil.IsAccessible(service) ? NameOf(service) : methods.Where(method => !ProxyUtil.IsAccessible(method)).Select(NameOf).FirstOrDefault();
        if (hidden is not null)
        {
            throw new InvalidOperationException(
                $"A proxy cannot see {hidden}: make it public, or make it internal and add [assembly: InternalsVisibleTo(\"DynamicProxyGenAssembly2\")] to its project.");
        }
    }
}
