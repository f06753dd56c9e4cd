namespace Ponder.Hosting;

/// <summary>Loads a target by its id; null if there is none.</summary>
internal delegate ValueTask<object?> TargetResolver(object id, IServiceProvider services, CancellationToken cancellationToken);

internal sealed partial class EngineRecipe
{
    /// <summary>Shared by the proxies and the web adapter.</summary>
    public Dictionary<(Type Target, Type Id), TargetResolver> TargetResolvers => field ??= [];
}
