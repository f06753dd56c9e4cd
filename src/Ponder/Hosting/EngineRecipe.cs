using Ponder.Binding;
using Ponder.Domains;
using Ponder.Model;
using Ponder.Values;

namespace Ponder.Hosting;

/// <summary>All that a builder has been told. The other packages add to it through their extension methods.</summary>
internal sealed partial class EngineRecipe
{
    /// <summary>A path here may still be relative.</summary>
    public List<PolicyInput> Policies { get; } = [];

    public List<string> DomainFiles { get; } = [];

    /// <summary>Directories that come from somewhere other than a file, by name. Each is asked for once, before the policies load.</summary>
    public List<(string Name, Func<EngineSurroundings, ObjectDirectory> Read)> Directories { get; } = [];

    public List<Action<PonderOptions>> Configurations { get; } = [];

    public List<Description> Descriptions { get; } = [];

    public Dictionary<string, HostFunction> Functions { get; } = [];

    /// <summary>Run before the policies load: each may add to what they are checked against, or throw if a registration is wrong.</summary>
    public List<Func<HostSchema, EngineSurroundings, HostSchema>> Preparations { get; } = [];

    /// <summary>Run once the policies have loaded. What they return lives as long as the engine; if one throws, the engine does not start.</summary>
    public List<Func<PonderEngine, IAsyncDisposable?>> Parts { get; } = [];
}
