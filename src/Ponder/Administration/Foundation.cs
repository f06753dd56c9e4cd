using Ponder.Binding;
using Ponder.Domains;

namespace Ponder.Administration;

/// <summary>What the host supplies, on top of which changes at run time are laid: policy files, and the directories of domains files and mirrors.</summary>
internal sealed class Foundation
{
    private readonly (string Name, ObjectDirectory Directory)[] _layers;

    private Foundation(IReadOnlyList<PolicyInput> policies, (string Name, ObjectDirectory Directory)[] layers, ObjectDirectory? joined)
    {
        Policies = policies;
        _layers = layers;
        Directory = joined ?? Join(layers);
    }

    public static Foundation Empty { get; } = new([], [], ObjectDirectory.Empty);

    public IReadOnlyList<PolicyInput> Policies { get; }

    /// <summary>The layers joined: an object has the domains of all, and a later layer's attributes win.</summary>
    public ObjectDirectory Directory { get; }

    /// <summary>With these policies, which are loaded afresh even if they are the same inputs.</summary>
    public Foundation WithPolicies(IEnumerable<PolicyInput> policies) => new([.. policies], _layers, Directory);

    /// <summary>With the layer of that name replaced, or added last.</summary>
    /// <exception cref="DomainCycleException">The layers together form a cycle.</exception>
    public Foundation WithLayer(string name, ObjectDirectory directory) => WithLayers([(name, directory)]);

    /// <summary>As <see cref="WithLayer"/>, for layers that may only fit once all of them are in place.</summary>
    public Foundation WithLayers(IEnumerable<(string Name, ObjectDirectory Directory)> changed)
    {
        var layers = _layers;
        foreach (var layer in changed)
        {
            var index = Array.FindIndex(layers, known => known.Name == layer.Name);
            layers = index < 0 ? [.. layers, layer] : [.. layers[..index], layer, .. layers[(index + 1)..]];
        }

        return layers == _layers ? this : new(Policies, layers, null);
    }

    private static ObjectDirectory Join((string Name, ObjectDirectory Directory)[] layers)
    {
        if (layers.Length == 1)
        {
            return layers[0].Directory;
        }

        var editor = layers[0].Directory.Edit();
        foreach (var layer in layers.AsSpan(1))
        {
            editor.Merge(layer.Directory);
        }

        return editor.Build();
    }
}
