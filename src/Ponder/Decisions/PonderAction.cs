using System.Runtime.CompilerServices;
using Ponder.Compilation;

namespace Ponder;

/// <summary>An action's name that is looked up once rather than on every check. Keep it in a static field; it follows changes to the policies.</summary>
public sealed class PonderAction
{
    private ActionEntry? _entry;

    /// <summary>The action called <paramref name="name"/>, which matches ignoring case, underscores and a trailing <c>Async</c>.</summary>
    /// <exception cref="ArgumentException">The name is null or empty.</exception>
    public PonderAction(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        Name = name;
    }

    /// <summary>The name as it was given.</summary>
    public string Name { get; }

    /// <summary>The name.</summary>
    public override string ToString() => Name;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal ActionEntry In(RuleIndex index) => _entry is { } entry && entry.IndexStamp == index.Stamp ? entry : Resolve(index);

    private ActionEntry Resolve(RuleIndex index) => _entry = index.Actions.Find(Name);
}
