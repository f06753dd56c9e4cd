using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Ponder.AspNetCore.Handlers;

internal static class Upgrades
{
    /// <summary>Whether a handler could take the connection over, and write past the response's body.</summary>
    public static bool IsPossible(HttpContext http) =>
        http.Features.Get<IHttpExtendedConnectFeature>() is { IsExtendedConnect: true }

        // Some clients offer HTTP/2 this way on every request, and no handler takes them up on it.
        || (http.Features.Get<IHttpUpgradeFeature>() is { IsUpgradableRequest: true } && http.Request.Headers.Upgrade != "h2c");
}
