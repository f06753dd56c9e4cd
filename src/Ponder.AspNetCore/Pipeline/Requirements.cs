using System.Reflection;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc.Abstractions;
using Microsoft.AspNetCore.Mvc.Controllers;
using Microsoft.AspNetCore.Mvc.RazorPages;
using Microsoft.AspNetCore.SignalR;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Finds the requirements that hold for an endpoint. The framework lets any <c>AllowAnonymous</c> beat them all, however wide it is.</summary>
internal static class Requirements
{
    /// <exception cref="InvalidOperationException">An <c>AllowAnonymous</c> is wider than a requirement that it would switch off.</exception>
    public static RequirePonderAttribute[] Of(Endpoint endpoint)
    {
        if (endpoint.Metadata.GetMetadata<IAllowAnonymous>() is null)
        {
            return [.. endpoint.Metadata.GetOrderedMetadata<RequirePonderAttribute>()];
        }

        // What MapControllers() is given comes last in the metadata, though it is wider than all that an action or a page has.
        var isOpenedByAction = endpoint.Metadata.GetMetadata<ActionDescriptor>()?.EndpointMetadata.Any(item => item is IAllowAnonymous) == true;
        var ignored = AfterLastAnonymous(CodeOf(endpoint).SelectMany(member => member?.GetCustomAttributes(inherit: true) ?? [])).FirstOrDefault()
            ?? AfterLastAnonymous(endpoint.Metadata).FirstOrDefault(requirement => !(isOpenedByAction && requirement.IsConvention));
        return ignored is null ? [] : throw Mistakes.BadRequirement(ignored, endpoint.DisplayName, "a wider AllowAnonymous would switch it off. Put that on the public endpoints only.");
    }

    private static IEnumerable<RequirePonderAttribute> AfterLastAnonymous(IEnumerable<object> widestFirst) =>
        widestFirst.Reverse().TakeWhile(item => item is not IAllowAnonymous).OfType<RequirePonderAttribute>();

    /// <summary>The classes and methods whose attributes are the endpoint's, the widest first.</summary>
    private static MemberInfo?[] CodeOf(Endpoint endpoint) => endpoint.Metadata.GetMetadata<ActionDescriptor>() switch
    {
        ControllerActionDescriptor action => [action.ControllerTypeInfo, action.MethodInfo],
        CompiledPageActionDescriptor page => [page.HandlerTypeInfo, page.PageTypeInfo],
        _ => [endpoint.Metadata.GetMetadata<HubMetadata>()?.HubType, endpoint.Metadata.GetMetadata<MethodInfo>()],
    };
}
