using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Http;
using Ponder.AspNetCore.Pipeline;

namespace Ponder;

/// <summary>Lets a request through only if the policies permit an action to the signed-in user. Where there are several, all apply.</summary>
/// <remarks>It goes on a controller, a page model or a hub, or on their methods. Minimal APIs call <c>RequirePonder</c> instead.</remarks>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true)]
public sealed class RequirePonderAttribute : Attribute, IAuthorizeData
{
    /// <summary>Requires <paramref name="action"/> on <paramref name="target"/>.</summary>
    /// <param name="action">The action, as policies name it.</param>
    /// <param name="target">
    /// <c>Type:id</c>, or <c>Type:{name}</c> to take the id from a route value or a bound argument.
    /// Without one, the target is the endpoint itself, in <c>/endpoints</c>.
    /// </param>
    /// <param name="domain">A domain that the target is in, such as <c>/docs/{team}</c>. Each value is exactly one segment.</param>
    public RequirePonderAttribute(string action, string? target = null, string? domain = null)
    {
        ArgumentException.ThrowIfNullOrEmpty(action);
        Action = action;
        Target = target;
        Domain = domain;
    }

    /// <summary>The action, as policies name it.</summary>
    public string Action { get; }

    /// <summary>The target's template; null if the target is the endpoint, or comes from a resolver.</summary>
    public string? Target { get; }

    /// <summary>The template of a domain that the target is in.</summary>
    public string? Domain { get; }

    /// <summary>The schemes that authenticate the user, separated by commas. The default is the application's default scheme.</summary>
    public string? AuthenticationSchemes { get; set; }

    string? IAuthorizeData.Policy
    {
        get => EndpointRequirement.PolicyName;
        set => throw new NotSupportedException("Put [Authorize(Policy = ...)] beside this attribute.");
    }

    string? IAuthorizeData.Roles
    {
        get => null;
        set => throw new NotSupportedException("Put [Authorize(Roles = ...)] beside this attribute.");
    }

    internal Func<HttpContext, ValueTask<object?>>? Resolver { get; init; }

    /// <summary>It was added by <c>RequirePonder</c>, not written on a class or a method.</summary>
    internal bool IsConvention { get; init; }

    /// <summary>The requirement as it would be written.</summary>
    public override string ToString() => $"RequirePonder(\"{string.Join("\", \"", new[] { Action, Target, Domain }.OfType<string>())}\")";
}
