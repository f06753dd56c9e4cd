using Ponder.Values;

namespace Ponder.Model;

/// <summary>Everything that one load produced, flat and immutable.</summary>
public sealed class PolicySet
{
    private readonly Dictionary<string, Policy> _byName;

    internal PolicySet(IEnumerable<Policy> policies, IEnumerable<Script> scripts)
    {
        Policy[] sorted = [.. policies];
        Array.Sort(sorted, static (a, b) => string.CompareOrdinal(a.Name, b.Name));
        All = Array.AsReadOnly(sorted);
        _byName = sorted.ToDictionary(policy => policy.Name);
        Scripts = scripts.ToDictionary(script => script.Name.Text);
    }

    /// <summary>Every policy, composites and what they hold alike, in ordinal order of full name.</summary>
    public IReadOnlyList<Policy> All { get; }

    internal static PolicySet Empty { get; } = new([], []);

    /// <summary>The declared scripts, by full name.</summary>
    internal IReadOnlyDictionary<string, Script> Scripts { get; }

    /// <summary>The policy with that full name, or null. The leading <c>/</c> may be left out.</summary>
    public Policy? Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return _byName.GetValueOrDefault(name)
            ?? (DomainPath.TryParse(name.StartsWith('/') ? name : "/" + name, out var path, out _) ? _byName.GetValueOrDefault(path.Text) : null);
    }
}
