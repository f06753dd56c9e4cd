using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace Ponder.AspNetCore.Handlers;

/// <summary>Under long polling a hub gets a copy of the request, which has its items and lacks its route values. Targets and policies read those.</summary>
internal static class HubRoute
{
    private static readonly object Key = new();

    public static void Keep(HttpContext http) => http.Items[Key] = new RouteValueDictionary(http.Request.RouteValues);

    public static void Restore(HttpContext? http)
    {
        if (http?.Items[Key] is RouteValueDictionary kept && http.Request.RouteValues.Count == 0)
        {
            http.Request.RouteValues = kept;
        }
    }
}
