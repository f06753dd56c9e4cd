using Microsoft.AspNetCore.Authorization;

namespace Ponder.AspNetCore.Pipeline;

/// <summary>Stands in the framework's policy for all of an endpoint's <see cref="RequirePonderAttribute"/>s.</summary>
internal sealed class EndpointRequirement : IAuthorizationRequirement
{
    /// <summary>Without the adapter the framework fails the request and quotes this name, so it holds the remedy.</summary>
    public const string PolicyName = "Ponder, which AddPonder(...).AddAspNetCore() registers";

    public override string ToString() => "RequirePonder: the policies must permit the request.";
}
