namespace Ponder.Testing;

/// <summary>A scenario cannot be read, or did not go as it expects. The message says where and why.</summary>
public sealed class ScenarioException : Exception
{
    internal ScenarioException(string message)
        : base(message)
    {
    }

    internal ScenarioException(PolicyException fault)
        : base(string.Join(Environment.NewLine, fault.Diagnostics.Select(diagnostic => diagnostic.Render())), fault)
    {
        Diagnostics = fault.Diagnostics;
    }

    internal IReadOnlyList<Diagnostic> Diagnostics { get; } = [];
}
