using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;
using Ponder.Decisions;

namespace Ponder.Obligations;

/// <summary>What the obligations of one engine work with.</summary>
/// <param name="Authorizer">Holds the current snapshot.</param>
/// <param name="Options">The limits.</param>
/// <param name="Handlers">The application's code.</param>
/// <param name="Logger">Where problems go.</param>
/// <param name="Meters">The container's, if it has one.</param>
/// <param name="Arbiter">Set if replicas share their timers.</param>
/// <param name="StandIn">Set in a scenario, where it takes the place of every handler.</param>
internal sealed record ObligationSetup(
    Authorizer Authorizer,
    ObligationOptions Options,
    HandlerCatalog Handlers,
    ILogger Logger,
    IMeterFactory? Meters,
    Lazy<ITimerArbiter>? Arbiter,
    IStandIn? StandIn)
{
    public TimeProvider Time => Authorizer.Snapshot.Clock.Time;
}
