using System.Diagnostics.Metrics;
using Microsoft.Extensions.DependencyInjection;
using Ponder.Administration;
using Ponder.Hosting;
using Ponder.Model;
using Ponder.Obligations;

namespace Ponder;

public sealed partial class PonderEngine
{
    private readonly Events _events;
    private HandlerCatalog? _handlers;

    /// <summary>Raises the events that obligations wait for.</summary>
    public IEvents Events => _events;

    private HandlerCatalog HandlersOf(EngineRecipe recipe, HostSchema host) =>
        _handlers ??= new(recipe.StandIn is null ? recipe.Handlers : [], recipe.Scripts, Surroundings.Services, host.Shapes);

    private LoadCheck? HandlerCheck(EngineRecipe recipe, HostSchema host) => recipe.IgnoresMissingHandlers || recipe.StandIn is not null
        ? null
        : (policies, directory, files, diagnostics) =>
        {
            if (Obligations.Events.HasObligation(policies))
            {
                new HandlerChecks(HandlersOf(recipe, host), policies, directory, files, host.Shapes).Check(diagnostics);
            }
        };

    private Events ConnectEvents(EngineRecipe recipe)
    {
        var events = new Events(Keeper.Authorizer, () => new(
            Keeper.Authorizer,
            Surroundings.Options.Obligations,
            HandlersOf(recipe, Keeper.Settings.Host),
            Surroundings.Loggers.CreateLogger("Ponder.Obligations"),
            Surroundings.Services?.GetService<IMeterFactory>(),
            recipe.TimerArbiter is { } arbiter ? new(() => arbiter(this), LazyThreadSafetyMode.PublicationOnly) : null,
            recipe.StandIn));
        if (recipe.IgnoresMissingHandlers && recipe.StandIn is null)
        {
            events.TryStopUnstarted();
        }

        Keeper.Published += (_, _) => events.Follow();
        Keeper.EventRaised += events.RaiseValues;
        return events;
    }
}
