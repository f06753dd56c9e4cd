using Ponder.Syntax;
using Ponder.Values;

namespace Ponder.Model;

/// <summary>What an obligation or a script does.</summary>
internal abstract record Step;

/// <summary>A call on the target, or one that is local to the subject. <paramref name="Name"/> is spelt as in the policy.</summary>
internal sealed record CallStep(bool OnTarget, string Name, Items<StepArgument> Arguments, SourceSpan Span) : Step;

/// <summary>Runs the script of that full name, which the policies declare or the host registers.</summary>
internal sealed record ScriptStep(DomainPath Script, Items<StepArgument> Arguments, SourceSpan Span) : Step;

/// <summary><c>a -&gt; b</c>, and the statements of a script's block.</summary>
internal sealed record SequenceStep(Items<Step> Steps) : Step;

internal sealed record ParallelStep(Items<Step> Steps) : Step;

internal sealed record BranchStep(Expr Condition, Step Then, Step? Else) : Step;

/// <summary>Passes <paramref name="Value"/> or, if that is null, receives an <c>out</c> value into <paramref name="OutSlot"/>.</summary>
internal sealed record StepArgument(Expr? Value, int OutSlot = -1);

/// <summary>A declared script. Its parameters are the first slots of its frame.</summary>
internal sealed record Script(DomainPath Name, Items<string> Parameters, Step Body, int FrameSize, SourceSpan Span);
