using System.Text;
using System.Text.Json.Nodes;
using Ponder.Syntax;

namespace Ponder.Testing;

/// <summary>A step whose output was not what it expects.</summary>
public sealed class StepFailure
{
    private readonly SourceSpan _span;

    internal StepFailure(int number, SourceSpan span)
    {
        Number = number;
        _span = span;
    }

    /// <summary>The step's number, counted from 1.</summary>
    public int Number { get; }

    /// <summary>Where the step starts.</summary>
    public SourceLocation Location => _span.Location;

    internal JsonObject Expected { get; init; } = [];

    internal JsonObject Output { get; init; } = [];

    /// <summary>The names of the fields that differ.</summary>
    internal IReadOnlyList<string> Unmet { get; init; } = [];

    /// <summary>Why the engine did what it did, a line each.</summary>
    internal IReadOnlyList<string> Reasons { get; init; } = [];

    /// <summary>The step, what was expected and what came instead, and the explanation.</summary>
    public override string ToString()
    {
        var text = new StringBuilder($"{Location}: step {Number} failed: {MessageText.OneLine(_span.Text, 300)}");
        foreach (var field in Unmet)
        {
            text.AppendLine().Append("  expected ").Append(field).Append(' ').Append(ValueJson.Show(Expected[field]));
            text.AppendLine().Append("  but got  ").Append(Output.TryGetPropertyValue(field, out var actual) ? $"{field} {ValueJson.Show(actual)}" : $"no {field}");
        }

        foreach (var reason in Reasons)
        {
            text.AppendLine().Append("  ").Append(reason);
        }

        return text.ToString();
    }
}
