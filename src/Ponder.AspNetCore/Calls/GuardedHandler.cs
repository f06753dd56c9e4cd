using Ponder.AspNetCore.Targets;

namespace Ponder.AspNetCore.Calls;

/// <summary>A handler and what it requires, outermost first. It is worked out once.</summary>
internal sealed record GuardedHandler(Signature Signature, Guard[] Guards);

/// <summary>One requirement, as it applies to one handler.</summary>
internal sealed record Guard(PonderAction Action, TargetSource Target);
