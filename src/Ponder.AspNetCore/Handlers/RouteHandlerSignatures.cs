using System.Reflection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.SignalR;
using Microsoft.Extensions.DependencyInjection;
using Ponder.AspNetCore.Calls;

namespace Ponder.AspNetCore.Handlers;

/// <summary>The signatures of minimal APIs and plain endpoints. Their slots read an <see cref="EndpointFilterInvocationContext"/>.</summary>
internal static class RouteHandlerSignatures
{
    public static Signature Of(Endpoint endpoint, IServiceProviderIsService? container)
    {
        var filter = endpoint.Metadata.GetMetadata<RouteHandlerFilter>();
        var parameters = (filter?.Method ?? endpoint.Metadata.GetMetadata<MethodInfo>())?.GetParameters() ?? [];
        return new(NameOf(endpoint), [.. parameters.SelectMany(parameter => SlotsOf(parameter, container))], RouteValue.AllOf(endpoint), showsArguments: filter is not null);
    }

    // A hub's two endpoints, for negotiating and for connecting, are one target.
    private static string NameOf(Endpoint endpoint) => endpoint.Metadata.GetMetadata<HubMetadata>()?.HubType.Name
        ?? (endpoint is RouteEndpoint { RoutePattern.RawText: { } pattern } ? "/" + pattern.Trim('/') : endpoint.DisplayName ?? "/");

    private static IEnumerable<Slot> SlotsOf(ParameterInfo parameter, IServiceProviderIsService? container)
    {
        var (position, attributes) = (parameter.Position, parameter.GetCustomAttributes(inherit: true));
        if (attributes.Any(attribute => attribute is AsParametersAttribute))
        {
            return parameter.ParameterType.GetProperties(BindingFlags.Public | BindingFlags.Instance)
                .Where(property => property.GetMethod is { IsPublic: true } && property.GetIndexParameters().Length == 0)
                .Select(property => SlotOf(position, property, container)).OfType<Slot>();
        }

        return parameter.Name is { } name && Slot.IsData(parameter.ParameterType, attributes, container)
            ? [new(name, BoundName(attributes) ?? name, parameter.ParameterType, call => ArgumentsOf(call)[position], (call, value) => ArgumentsOf(call)[position] = value)]
            : [];
    }

    private static Slot? SlotOf(int position, PropertyInfo property, IServiceProviderIsService? container)
    {
        object[] attributes =
        [
            .. property.GetCustomAttributes(inherit: true),
            .. property.DeclaringType!.GetConstructors().SelectMany(constructor => constructor.GetParameters())
                .Where(parameter => string.Equals(parameter.Name, property.Name, StringComparison.OrdinalIgnoreCase))
                .SelectMany(parameter => parameter.GetCustomAttributes(inherit: true)),
        ];
        return Slot.IsData(property.PropertyType, attributes, container)
            ? new(property.Name, BoundName(attributes) ?? property.Name, property.PropertyType, call => property.GetValue(ArgumentsOf(call)[position]), property.CanWrite ? Set : null)
            : null;

        // The holder may be a struct, so it is put back.
        void Set(object call, object? value)
        {
            var holder = ArgumentsOf(call)[position];
            property.SetValue(holder, value);
            ArgumentsOf(call)[position] = holder;
        }
    }

    private static IList<object?> ArgumentsOf(object call) => ((EndpointFilterInvocationContext)call).Arguments;

    private static string? BoundName(object[] attributes) => attributes
        .Select(attribute => (attribute as IFromRouteMetadata)?.Name ?? (attribute as IFromQueryMetadata)?.Name ?? (attribute as IFromFormMetadata)?.Name)
        .FirstOrDefault(name => name is not null);
}
