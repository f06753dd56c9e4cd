using System.ComponentModel;
using System.IO.Pipelines;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Security.Claims;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.Extensions.DependencyInjection;
using Ponder.Values;

namespace Ponder.AspNetCore.Calls;

/// <summary>One bound argument or property of a handler.</summary>
/// <param name="Name">Its name in C#, which is its name in policies.</param>
/// <param name="BoundAs">Its name in the request.</param>
/// <param name="Type">Its declared type.</param>
/// <param name="Get">Reads it from whatever holds a call's arguments.</param>
/// <param name="Set">Replaces it; null if that cannot be done.</param>
internal sealed record Slot(string Name, string BoundAs, Type Type, Func<object, object?> Get, Action<object, object?>? Set)
{
    private static readonly Type[] Plumbing =
        [typeof(HttpContext), typeof(HttpRequest), typeof(HttpResponse), typeof(ClaimsPrincipal), typeof(CancellationToken), typeof(Stream), typeof(PipeReader)];

    public string Key { get; } = Names.Key(Name);

    /// <summary>Whether a parameter holds what the caller sent, rather than a service or a part of the framework.</summary>
    public static bool IsData(Type type, object[] attributes, IServiceProviderIsService? container) =>
        attributes.Any(a => a is IFromRouteMetadata or IFromQueryMetadata or IFromHeaderMetadata or IFromBodyMetadata or IFromFormMetadata)
        || !(Plumbing.Contains(type)
            || attributes.Any(attribute => attribute is IFromServiceMetadata or FromKeyedServicesAttribute)
            || (ValueConversion.ElementOf(type) ?? type) is var single && !ClrValues.IsScalar(single) && container?.IsService(single) == true);

    /// <summary>What a method receives for a parameter to which nothing was bound.</summary>
    public static object? DefaultOf(ParameterInfo parameter)
    {
        var type = Nullable.GetUnderlyingType(parameter.ParameterType) ?? parameter.ParameterType;
        return (parameter.HasDefaultValue ? parameter.DefaultValue : parameter.GetCustomAttribute<DefaultValueAttribute>()?.Value) switch
        {
            null => type.IsValueType && type == parameter.ParameterType ? RuntimeHelpers.GetUninitializedObject(type) : null,
            var number when type.IsEnum && ClrValues.IsInteger(number.GetType()) => Enum.ToObject(type, number),
            var given => given,
        };
    }
}
