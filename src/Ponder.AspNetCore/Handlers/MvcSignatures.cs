using System.Reflection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Abstractions;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.Infrastructure;
using Microsoft.AspNetCore.Mvc.ModelBinding;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.Mvc.RazorPages.Infrastructure;
using Ponder.AspNetCore.Calls;
using Ponder.Values;

namespace Ponder.AspNetCore.Handlers;

/// <summary>What model binding gave a controller or a page.</summary>
/// <param name="Instance">The controller or the page model, which holds the bound properties.</param>
/// <param name="ByName">The method's arguments; one to which nothing was bound is absent.</param>
internal sealed record MvcArguments(object Instance, IDictionary<string, object?> ByName);

/// <summary>The signatures of controllers' actions and pages' handlers. Their slots read <see cref="MvcArguments"/>.</summary>
internal static class MvcSignatures
{
    public static Signature Of(Endpoint endpoint, ControllerActionDescriptor action) =>
        Of(endpoint, $"{action.ControllerName}.{action.ActionName}", action, [.. action.Parameters, .. action.BoundProperties]);

    public static Signature Of(Endpoint endpoint, CompiledPageActionDescriptor page, IEnumerable<HandlerMethodDescriptor> handlers) =>
        Of(endpoint, page.ViewEnginePath, page, [.. handlers.SelectMany(handler => handler.Parameters), .. page.BoundProperties]);

    // The same controller's name may be used in several areas.
    private static Signature Of(Endpoint endpoint, string name, ActionDescriptor action, ParameterDescriptor[] bound) => new(
        action.RouteValues.TryGetValue("area", out var area) && !string.IsNullOrEmpty(area) ? $"{area}:{name}" : name,
        [.. bound.Where(IsData).Select(SlotOf)],
        RouteValue.AllOf(endpoint),
        showsArguments: true)
    {
        ModelProperties = [.. bound.Where(each => IsData(each) && each.BindingInfo?.BindingSource is not { IsGreedy: true }).Select(SlotOf).SelectMany(PropertiesOf)],
    };

    private static IEnumerable<Slot> PropertiesOf(Slot model) =>
        from property in ClrValues.IsScalar(model.Type) ? [] : (Nullable.GetUnderlyingType(model.Type) ?? model.Type).GetProperties(BindingFlags.Public | BindingFlags.Instance)
        where property is { GetMethod.IsPublic: true, SetMethod.IsPublic: true } && property.GetIndexParameters().Length == 0
        let boundAs = property.GetCustomAttributes(inherit: true).OfType<IModelNameProvider>().FirstOrDefault()?.Name
        select new Slot(property.Name, boundAs ?? property.Name, property.PropertyType, call => model.Get(call) is { } given ? property.GetValue(given) : null, Set: null);

    private static bool IsData(ParameterDescriptor bound) =>
        bound.BindingInfo?.BindingSource is not { IsFromRequest: false } && Slot.IsData(bound.ParameterType, attributes: [], container: null);

    private static Slot SlotOf(ParameterDescriptor bound)
    {
        var (name, boundAs) = (bound.Name, bound.BindingInfo?.BinderModelName ?? bound.Name);
        if (bound is IPropertyInfoParameterDescriptor { PropertyInfo: var property })
        {
            return new(name, boundAs, bound.ParameterType, call => property.GetValue(Given(call).Instance), property.CanWrite ? (call, value) => property.SetValue(Given(call).Instance, value) : null);
        }

        var fallback = Slot.DefaultOf(((IParameterInfoParameterDescriptor)bound).ParameterInfo);
        return new(name, boundAs, bound.ParameterType, call => Given(call).ByName.TryGetValue(name, out var value) ? value : fallback, (call, value) => Given(call).ByName[name] = value);
    }

    private static MvcArguments Given(object call) => (MvcArguments)call;
}
