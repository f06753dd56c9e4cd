using Ponder.Administration;
using Ponder.Hosting;

namespace Ponder;

public sealed partial class PonderEngine
{
    private StoreFollower? _follower;

    /// <summary>Loads the first snapshot, from the files and the store together.</summary>
    private StateKeeper StartKeeper(EngineRecipe recipe, Foundation foundation, EngineSettings settings, PendingLoad pending)
    {
        if (recipe.Store?.Invoke(Surroundings) is not { } store)
        {
            return new(foundation, settings, store: null, pending);
        }

        try
        {
            var opened = Surroundings.Time.GetTimestamp();
            var keeper = new StateKeeper(foundation, settings, new(store), pending);
            _parts.Push(_follower = new(keeper, Surroundings, Health, store, opened));
            return keeper;
        }
        catch
        {
            Task.Run(() => store.DisposeAsync().AsTask()).GetAwaiter().GetResult();
            throw;
        }
    }
}
