using Ponder.Hosting;

namespace Ponder;

public sealed partial class PonderEngine
{
    internal EngineHealth Health { get; } = new();
}
