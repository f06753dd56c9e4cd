using Ponder.Model;

namespace Ponder.Cli.Comparing;

/// <summary>The subjects or the targets of a finding.</summary>
/// <param name="Objects">The stored ones, in ordinal order.</param>
/// <param name="Others">Those that are not stored, in words, such as <c>any object in /interns</c>.</param>
internal sealed record Parties(IReadOnlyList<ObjectRef> Objects, IReadOnlyList<string> Others);

/// <summary>What a difference in access is, apart from whom and what it concerns.</summary>
/// <param name="IsGain">The new version allows more here; otherwise less.</param>
/// <param name="Kind">In what way.</param>
/// <param name="Policy">The policy behind it, as the version that has the deciding clause has it.</param>
/// <param name="Filter">The filter that it is about, if any.</param>
/// <param name="Condition">Null if it holds for every request; otherwise one for which it does, in words.</param>
internal sealed record Cause(bool IsGain, WideningKind Kind, BasicPolicy Policy, string? Filter, string? Condition);

/// <summary>Each of the subjects gains, or loses, each of the actions on each of the targets.</summary>
internal sealed record Finding(Cause Cause, Parties Subjects, IReadOnlyList<string> Actions, Parties Targets);
