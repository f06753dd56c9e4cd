using Microsoft.AspNetCore.Authorization;

namespace Ponder;

/// <summary>
/// Asks Ponder through <see cref="IAuthorizationService"/>: <c>AuthorizeAsync(user, resource, new PonderRequirement("read"))</c>.
/// The resource is the target. A permit that owes a filter fails, because nothing here can apply it.
/// </summary>
public sealed class PonderRequirement : IAuthorizationRequirement
{
    /// <summary>Requires <paramref name="action"/> on the resource.</summary>
    public PonderRequirement(string action)
    {
        ArgumentException.ThrowIfNullOrEmpty(action);
        Action = action;
    }

    /// <summary>The action, as policies name it.</summary>
    public string Action { get; }

    /// <summary>The values of the action's parameters, as for <see cref="IAuthorizer"/>.</summary>
    public object? Arguments { get; init; }

    /// <summary>What policies read as <c>context.name</c>.</summary>
    public object? Context { get; init; }

    /// <summary>The requirement, for the framework's log.</summary>
    public override string ToString() => $"{nameof(PonderRequirement)}: the policies must permit '{Action}'.";
}
