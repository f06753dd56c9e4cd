using Ponder.Administration.Storage;

namespace Ponder.Hosting;

internal sealed partial class EngineRecipe
{
    /// <summary>Makes an engine's store, not yet opened. With none, changes last as long as the process.</summary>
    public Func<EngineSurroundings, IStateStore>? Store { get; private set; }

    public void UseStore(Func<EngineSurroundings, IStateStore> create) =>
        Store = Store is null ? create : throw new InvalidOperationException("An engine has one store, and this one has been given one already.");
}
