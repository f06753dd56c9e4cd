using Ponder.Model;

namespace Ponder;

/// <summary>A policy in force whose scopes hold an object, or may hold it, depending on the request.</summary>
/// <param name="Policy">The policy.</param>
/// <param name="AsSubject">Whether the object is among its subjects, or a delegation's grantees.</param>
/// <param name="AsTarget">Whether the object is among its targets.</param>
public sealed record ApplicablePolicy(BasicPolicy Policy, bool AsSubject, bool AsTarget);
