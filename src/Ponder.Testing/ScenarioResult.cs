using Ponder.Model;

namespace Ponder.Testing;

/// <summary>How a run of a scenario went.</summary>
public sealed class ScenarioResult
{
    private const int MostShown = 20;

    private readonly string _name;

    internal ScenarioResult(string name) => _name = name;

    /// <summary>Whether every step had the output that it expects.</summary>
    public bool Passed => Failures.Count == 0;

    /// <summary>The steps that did not, in order.</summary>
    public IReadOnlyList<StepFailure> Failures { get; internal init; } = [];

    /// <summary>The policies, other than composites, that had no part in any step's outcome, in ordinal order of name.</summary>
    public IReadOnlyList<Policy> Unexercised { get; internal init; } = [];

    /// <summary>What looks wrong without failing the run: the policies' warnings, and names in the steps that seem misspelt.</summary>
    public IReadOnlyList<Diagnostic> Warnings { get; internal init; } = [];

    internal int Steps { get; init; }

    /// <summary>Every policy other than the composites.</summary>
    internal IReadOnlyList<Policy> Policies { get; init; } = [];

    /// <summary>The verdict, and then the first failures in full.</summary>
    public override string ToString() => string.Join(Environment.NewLine, Details().Prepend(Passed ? $"{_name} passed." : $"{_name}: {Failures.Count} of {Steps} steps failed."));

    internal IEnumerable<string> Details() =>
        Failures.Take(MostShown).Select(failure => failure.ToString()).Concat(Failures.Count > MostShown ? [$"... and {Failures.Count - MostShown} more."] : []);
}
