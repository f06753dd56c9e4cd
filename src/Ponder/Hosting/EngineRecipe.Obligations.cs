using Ponder.Obligations;
using Ponder.Values;

namespace Ponder.Hosting;

internal sealed partial class EngineRecipe
{
    public List<HandlerRegistration> Handlers => field ??= [];

    public Dictionary<DomainPath, Delegate> Scripts => field ??= [];

    /// <summary>Makes an engine's arbiter. It is called when a timer first fires.</summary>
    public Func<PonderEngine, ITimerArbiter>? TimerArbiter { get; set; }

    /// <summary>Whether policies load though nothing could carry out their actions, as when a tool only reads them. Obligations then never fire.</summary>
    public bool IgnoresMissingHandlers { get; set; }

    /// <summary>Takes the place of every handler, so that none is missing.</summary>
    public IStandIn? StandIn { get; set; }
}
