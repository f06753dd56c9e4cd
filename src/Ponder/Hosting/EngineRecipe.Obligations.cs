using Ponder.Obligations;

namespace Ponder.Hosting;

internal sealed partial class EngineRecipe
{
    /// <summary>Makes an engine's arbiter. It is called once, after the first load, and only when an obligation has a timer.</summary>
    public Func<PonderEngine, ITimerArbiter>? TimerArbiter { get; set; }

    /// <summary>Whether policies load though nothing could carry out their actions, as when a tool only reads them.</summary>
    public bool IgnoresMissingHandlers { get; set; }
}
